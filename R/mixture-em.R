# The EM algorithm, on a pool of counts.

#' Take steps until the criterion stops falling. Smoothing and pruning can make it rise on the
#' way, so the best step is returned.
#' @param shares A matrix of each series' share in each cluster.
#' @param stop A list: the most `steps`, and the `patience`, which is how many in a row may fail to
#'   lower the criterion by the fraction `tolerance`.
#' @inheritParams fit_in_pool
#' @return A list: the best `shares`, the `criterion` of the mixture that is fitted to them, and
#'   whether the run `converged`.
#' @noRd
run_em <- function(pool, shares, stop, kept = NULL) {
  best <- list(criterion = Inf)
  idle <- 0
  for (count in seq_len(stop$steps)) {
    step <- em_step(pool, shares, kept)
    idle <- if (step$criterion < best$criterion * (1 - stop$tolerance)) 0 else idle + 1
    if (step$criterion < best$criterion) {
      best <- list(shares = shares, criterion = step$criterion)
    }
    if (idle == stop$patience || identical(step$shares, shares)) {
      return(c(best, converged = TRUE))
    }
    shares <- step$shares
  }
  c(best, converged = FALSE)
}

#' @return A list: the `criterion` of the mixture that is fitted to `shares`, and the next `shares`.
#' @noRd
em_step <- function(pool, shares, kept) {
  weights <- pool$weights * shares
  logs <- shares
  points <- 0
  for (cluster in seq_len(ncol(shares))) {
    fit <- fit_in_pool(pool, weights[, cluster], kept)
    logs[, cluster] <- fit$logs
    points <- points + sum(edge_lengths(renumber(pool$nodes, fit$kept)))
  }
  scores <- weigh_components(logs, proportions(colSums(weights)))
  list(
    criterion = pool$cost * points - 2 * sum(pool$weights * scores$loglik),
    shares = as_shares(scores$posterior, pool$weights)
  )
}

#' Round negligible probabilities to 0, which saves counting them and keeps them out of the models.
#' A cluster that would be left with nothing keeps a trace of every series, to be fitted to.
#' @noRd
as_shares <- function(posterior, weights, least = 1e-9) {
  posterior <- posterior * (posterior >= least)
  posterior[, crossprod(posterior, weights) == 0] <- least
  posterior
}

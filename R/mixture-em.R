# The EM algorithm, on a pool of counts. A *membership* is a matrix of the chance that each series
# belongs to each cluster.

#' Take steps until the criterion stops falling. Smoothing and pruning can make it rise on the
#' way, so the best step is returned.
#' @param stop A list: the most `steps`, and the `patience`, which is how many in a row may fail to
#'   lower the criterion by the fraction `tolerance`.
#' @inheritParams fit_in_pool
#' @return A *run*: the best result of `em_step()`, and whether the steps `converged`.
#' @noRd
run_em <- function(pool, membership, stop, fixed = NULL) {
  best <- list(criterion = Inf)
  idle <- 0
  for (count in seq_len(stop$steps)) {
    step <- em_step(pool, membership, fixed)
    idle <- if (step$criterion < best$criterion * (1 - stop$tolerance)) 0 else idle + 1
    if (step$criterion < best$criterion) {
      best <- step
    }
    if (idle == stop$patience || identical(step$posterior, membership)) {
      return(c(best, converged = TRUE))
    }
    membership <- step$posterior
  }
  c(best, converged = FALSE)
}

#' @return A list: the `membership`; the `fit` to it, with its `points` and its `criterion`; each
#'   series' `loglik`; and the `posterior`, which is the next membership.
#' @noRd
em_step <- function(pool, membership, fixed = NULL) {
  fit <- fit_in_pool(pool, pool$weights * membership, fixed)
  scores <- score_in_pool(pool, fit)
  points <- if (is.null(fixed)) pooled_points(pool, fit$trees) else 0
  criterion <- pool$cost * points - 2 * sum(pool$weights * scores$loglik)
  c(scores, list(membership = membership, fit = fit, points = points, criterion = criterion))
}

#' By cluster: whether it is the likeliest for no series that counts
#' @noRd
is_empty_cluster <- function(posterior, weights) {
  tabulate(max.col(posterior, "first")[weights > 0], ncol(posterior)) == 0
}

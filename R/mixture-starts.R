# Starts for EM. Each splits off more clusters than are wanted, and then merges or drops the least
# useful, so that a small group need not be lucky enough to win one of just `k` seeds.

#' When the steps of a start stop: while clusters part, and once they have their own trees
#' @noRd
parting_stop <- list(steps = 5, patience = 1, tolerance = 1e-5)
trial_stop <- list(steps = 10, patience = 1, tolerance = 1e-5)

#' Every other start goes on from the best so far, and the rest from one cluster
#' @param report A function of the fraction of the starts that is done.
#' @return The best run.
#' @noRd
try_starts <- function(pool, k, report) {
  whole <- em_step(pool, matrix(1, length(pool$weights)))
  if (k == 1) {
    return(whole)
  }
  best <- NULL
  for (start in seq_len(pool$settings$starts)) {
    # No one depth suits all data.
    run <- restart(pool, if (start %% 2 == 1) whole else best, k, (start - 1L) %% 3L + 1L)
    best <- if (is.null(best) || is_better_run(run, best, pool)) run else best
    report(start / pool$settings$starts)
  }
  best
}

#' A new run of `k` clusters, from one that has at most as many
#' @noRd
restart <- function(pool, run, k, depth) {
  # Clusters that are still alike would prune away the very nodes in which they differ, so they
  # first share a fixed tree: all that they have, and every node down to `depth`.
  fixed <- sort(union(unlist(run$fit$trees), which(parent_depths(pool$nodes) < depth)))
  ceilings <- call_core(ffi_pool_ceilings, pool$handle, fixed, arg = "x")
  most <- k + min(k, 3)
  while ((count <- ncol(run$posterior)) < most) {
    membership <- split_clusters(pool, run, ceilings, fixed, min(max(count, 2), most - count))
    run <- run_em(pool, membership, parting_stop, fixed)
  }
  while (ncol(run$posterior) > k) {
    dropped <- em_step(pool, drop_cluster(run$posterior, pool$weights), fixed)
    merged <- em_step(pool, merge_clusters(run$posterior, pool$weights), fixed)
    run <- if (merged$criterion < dropped$criterion) merged else dropped
  }
  run_em(pool, run$posterior, trial_stop)
}

#' Seed `count` clusters, each with a series that is explained badly and the cluster that holds it
#' @param ceilings A double vector by series: its highest possible log-likelihood.
#' @return A membership.
#' @noRd
split_clusters <- function(pool, run, ceilings, fixed, count) {
  weights <- pool$weights * run$posterior
  regret <- ceilings - run$loglik
  # All series have some regret by chance. The high power lets a few outliers outweigh that.
  chances <- pool$weights * (pmax(regret - stats::median(regret[pool$weights > 0]), 0)^6 + 1e-30)
  seeds <- sample.int(length(chances), count, sum(chances > 0) < count, chances)
  seeded <- weights[, max.col(run$posterior[seeds, , drop = FALSE], "first"), drop = FALSE]
  # A strong pull draws a few series like the seed; a weak one cuts its cluster in two.
  pull <- rep_len(sample(c(1, 1 / 8)), count)
  at <- cbind(seeds, seq_len(count))
  seeded[at] <- seeded[at] + pull * colSums(seeded)
  seeded <- seeded * rep(1 / (1 + pull), each = nrow(seeded))
  score_in_pool(pool, fit_in_pool(pool, cbind(weights, seeded), fixed))$posterior
}

#' The membership without the cluster whose series lose least by going to the others
#' @noRd
drop_cluster <- function(posterior, weights) {
  others <- posterior %*% (1 - diag(ncol(posterior)))
  kept_weight <- drop(crossprod(others, weights))
  least <- which.max(drop(crossprod(log(others), weights)) - sum(weights) * log(kept_weight))
  posterior[, -least, drop = FALSE] / others[, least]
}

#' The membership with the two clusters that overlap most as one
#' @noRd
merge_clusters <- function(posterior, weights) {
  overlap <- crossprod(posterior * sqrt(weights))
  # So scaled, it is 1 for two parts of one cluster, whatever their sizes.
  inverse_sizes <- 1 / rowSums(overlap)
  overlap <- overlap * outer(inverse_sizes, inverse_sizes, `+`)
  pair <- arrayInd(which.max(replace(overlap, !upper.tri(overlap), -1)), dim(overlap))
  cbind(posterior[, -pair, drop = FALSE], posterior[, pair[1]] + posterior[, pair[2]])
}

#' An empty cluster has next to no parameters, so the criterion alone would reward a run for finding
#' fewer clusters than it was asked for
#' @noRd
is_better_run <- function(run, rival, pool) {
  empty <- function(run) sum(is_empty_cluster(run$posterior, pool$weights))
  fewer <- empty(rival) - empty(run)
  if (fewer == 0) run$criterion < rival$criterion * (1 - trial_stop$tolerance) else fewer > 0
}

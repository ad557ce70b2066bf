# The search for clusters: over their number, and over random starts.

#' When a start stops, first with a fixed tree and then with pruned ones
#' @noRd
trial_stop <- list(steps = 10, patience = 1, tolerance = 1e-5)

#' @param counts An integer vector: the numbers of clusters to try.
#' @return A `ctxtree_mixture`.
#' @noRd
fit_clusters <- function(data, counts, settings) {
  candidates <- candidate_tree(data, settings)
  pool <- new_pool(candidates, data, settings)
  trial_pool <- new_pool(coarse_tree(candidates, pool$overall$kept), data, settings)
  progress <- new_progress()
  on.exit({
    ffi_release(pool$handle)
    ffi_release(trial_pool$handle)
    progress$close()
  })
  best <- results <- NULL
  for (k in counts) {
    report <- function(fraction) progress$report(paste("Finding", k, "clusters"), fraction)
    run <- finish_best(pool, try_starts(trial_pool, k, report))
    shares <- run$shares[, order(-colSums(pool$weights * run$shares)), drop = FALSE]
    mixture <- fit_mixture(data, as.character(seq_len(k)), function(i) shares[, i], settings)
    results <- rbind(results, cluster_result(mixture, run$converged))
    if (which.min(results$BIC) == nrow(results)) {
      best <- mixture
    }
  }
  best$results <- results
  warn_of_poor_clusters(best, pool$weights)
  best
}

#' @param report A function of the fraction of the starts that is done.
#' @return A list of the best few runs, in order.
#' @noRd
try_starts <- function(pool, k, report) {
  if (k == 1) {
    return(list(list(shares = matrix(1, length(pool$weights)))))
  }
  best <- list()
  for (start in seq_len(pool$settings$starts)) {
    # Clusters that are still alike would prune away the very nodes in which they differ, so they
    # first share a fixed tree. No one depth suits all data.
    fixed <- starting_nodes(pool, depth = (start - 1L) %% 3L + 1L)
    parted <- run_em(pool, seed_clusters(pool, k, fixed), trial_stop, fixed)
    best <- best_runs(c(best, list(run_em(pool, parted$shares, trial_stop))), pool, 3)
    report(start / pool$settings$starts)
  }
  best
}

#' Take the best run to its end, or the next best if that empties a cluster
#' @noRd
finish_best <- function(pool, runs) {
  stop <- list(steps = pool$settings$max_steps, patience = 3, tolerance = 1e-6)
  best <- list()
  for (run in runs) {
    finished <- run_em(pool, run$shares, stop)
    best <- best_runs(c(best, list(finished)), pool, 1)
    if (!any(is_empty_cluster(finished$shares, pool$weights))) {
      break
    }
  }
  best[[1]]
}

#' An empty cluster has next to no parameters, so the criterion alone would reward a run for finding
#' fewer clusters than it was asked for
#' @noRd
best_runs <- function(runs, pool, most) {
  empty <- vapply(runs, function(run) sum(is_empty_cluster(run$shares, pool$weights)), 0)
  utils::head(runs[order(empty, vapply(runs, `[[`, 0, "criterion"))], most)
}

#' By cluster: whether it is the likeliest for no series that counts
#' @noRd
is_empty_cluster <- function(shares, weights) {
  tabulate(max.col(shares, "first")[weights > 0], ncol(shares)) == 0
}

#' The nodes of the tree of all the series, and every node down to `depth`
#' @noRd
starting_nodes <- function(pool, depth) {
  sort(union(pool$overall$kept, which(parent_depths(pool$nodes) < depth)))
}

#' Seed each cluster with one series, preferring those that the earlier seeds explain badly
#' @return A matrix of each series' share in each cluster.
#' @noRd
seed_clusters <- function(pool, k, kept) {
  # As much of all the data as makes one series keeps a seed from fitting only itself.
  background <- proportions(pool$weights)
  logs <- matrix(0, length(background), k)
  explained <- -Inf
  chances <- background
  for (cluster in seq_len(k)) {
    seed <- sample.int(length(chances), 1, replace = TRUE, prob = chances)
    weights <- replace(background, seed, background[seed] + 1)
    logs[, cluster] <- fit_in_pool(pool, weights, kept)$logs
    explained <- pmax(explained, logs[, cluster])
    chances <- background * (pmax(pool$overall$logs - explained, 0) + 1e-6)
  }
  as_shares(weigh_components(logs, rep(1 / k, k))$posterior, pool$weights)
}

cluster_result <- function(mixture, converged) {
  new_table(list(
    k = length(mixture$components),
    loglikelihood = as.vector(mixture$loglik),
    df = attr(mixture$loglik, "df"),
    BIC = stats::BIC(mixture$loglik),
    converged = converged
  ))
}

warn_of_poor_clusters <- function(mixture, weights) {
  unfinished <- mixture$results$k[!mixture$results$converged]
  if (length(unfinished) > 0) {
    warn_ctxtree(
      "EM was still improving when it stopped, with `k` = {unfinished}.",
      "Raise {.arg max_steps}.",
      "convergence"
    )
  }
  empty <- which(is_empty_cluster(mixture$posterior, weights))
  if (length(empty) > 0) {
    warn_ctxtree(
      "No series is likeliest to belong to cluster {quote_labels(empty)}.",
      "Lower {.arg k}, or give several values of it to choose from.",
      "empty_cluster"
    )
  }
}

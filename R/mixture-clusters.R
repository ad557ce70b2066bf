# The search for clusters: over their number, and from a sample to all the series and contexts.

#' @param counts An integer vector: the numbers of clusters to try.
#' @return A `ctxtree_mixture`.
#' @noRd
fit_clusters <- function(data, counts, settings) {
  if (length(counts) == 1 || !is.null(settings$pruning$penalty)) {
    mixture <- search_clusters(data, counts, settings)
  } else {
    # Trees pruned by tests keep some noise, whose size would decide between the numbers.
    by_bic <- replace(settings, "pruning", list(check_pruning(NULL, NULL, data)))
    chosen <- search_clusters(data, counts, by_bic)
    run <- finish_clusters(data, chosen$posterior, settings)
    mixture <- mixture_of_run(data, run, settings)
    mixture$results <- chosen$results
    mixture$results$converged[counts == ncol(run$posterior)] <- run$converged
  }
  warn_of_poor_clusters(mixture, counted_weights(data))
  mixture
}

search_clusters <- function(data, counts, settings) {
  tree <- coarse_tree(data, settings)
  pool <- trial_pool <- pool_series(tree, data, settings)
  progress <- new_progress()
  on.exit({
    ffi_release(pool$handle)
    ffi_release(trial_pool$handle)
    progress$close()
  })
  size <- max(2000, 200 * max(counts))
  if (sum(pool$weights > 0) > 2 * size) {
    trial_pool <- pool_series(tree, sample_series(data, size), settings)
  }
  best <- results <- NULL
  for (k in counts) {
    report <- function(fraction) progress$report(paste("Finding", k, "clusters"), fraction)
    run <- try_starts(trial_pool, k, report)
    run <- run_em(pool, score_in_pool(pool, run$fit)$posterior, final_stop(settings))
    if (k > 1 && length(trial_pool$weights) < length(pool$weights)) {
      run <- add_rare_clusters(pool, run)
    }
    mixture <- mixture_of_run(data, run, settings)
    # Components that grew beyond the commonest contexts need steps among all of them.
    if (k > 1 && sum(vapply(mixture$components, point_count, 0)) > run$points) {
      run <- finish_clusters(data, mixture$posterior, settings)
      mixture <- mixture_of_run(data, run, settings)
    }
    results <- rbind(results, cluster_result(mixture, run$converged))
    if (which.min(results$BIC) == nrow(results)) {
      best <- mixture
    }
  }
  best$results <- results
  best
}

final_stop <- function(settings) {
  list(steps = settings$max_steps, patience = 3, tolerance = 1e-6)
}

#' A sample can miss a rare cluster, so restart on all the series for as long as that helps
#' @noRd
add_rare_clusters <- function(pool, run) {
  for (start in seq_len(pool$settings$starts)) {
    rival <- restart(pool, run, ncol(run$posterior), 1L)
    # A new cluster explains the series better. Noise clusters only trade parameters.
    gains <- c(run$criterion - rival$criterion, 2 * sum(pool$weights * (rival$loglik - run$loglik)))
    if (min(gains) <= trial_stop$tolerance * run$criterion) {
      break
    }
    run <- run_em(pool, rival$membership, final_stop(pool$settings))
  }
  run
}

#' Run EM to its end among all the candidates
#' @noRd
finish_clusters <- function(data, membership, settings) {
  pool <- pool_series(candidate_tree(data, settings), data, settings)
  on.exit(ffi_release(pool$handle))
  run_em(pool, unname(membership), final_stop(settings))
}

#' Negligible chances are rounded to 0, which keeps them out of the models. A cluster that would be
#' left with nothing keeps a trace of every series, to be fitted to.
#' @noRd
mixture_of_run <- function(data, run, settings, least = 1e-9) {
  membership <- run$membership[, order(-run$fit$proportions), drop = FALSE]
  membership <- membership * (membership >= least)
  membership[, crossprod(membership, counted_weights(data)) == 0] <- least
  labels <- as.character(seq_len(ncol(membership)))
  fit_mixture(data, labels, function(cluster) membership[, cluster], settings)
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

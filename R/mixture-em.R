# The steps of EM. The core counts and scores in one tree of candidates; R chooses the nodes.

#' Grow the candidates, and count each series in them
#' @return A list: the core's `handle`, which the caller must release; the candidates' `nodes`; the
#'   `weights` of the series; the `cost` of a point in the criterion, which is the BIC or else the
#'   deviance; the `settings`; and `overall`, the result of `fit_in_pool()` for all the series.
#' @noRd
new_pool <- function(data, settings) {
  tree <- candidate_tree(data, settings$growth, settings$pruning$cutoff)
  pool <- list(
    handle = call_core(ffi_pool, tree, drop_weightless(data), arg = "x"),
    nodes = tree$nodes,
    weights = counted_weights(data),
    cost = (settings$pruning$penalty %||% 0) * (length(data$states) - 1),
    settings = settings
  )
  c(pool, list(overall = fit_in_pool(pool, pool$weights)))
}

#' The nodes that some part of the series could keep
#'
#' A part has no more counts than the whole, so the bounds on growth hold for it too. And all that
#' the nodes below a node can gain is what that node loses to certainty.
#' @noRd
candidate_tree <- function(data, growth, cutoff) {
  tree <- grow_tree(data, c(growth, growth_bounds(cutoff)))
  node <- cell_nodes(tree)
  counts <- tree$cells$count
  loss <- sum_by(counts * log(tree$nodes$total[node] / counts), node, node_count(tree))
  parent <- tree$nodes$parent
  subset_tree(tree, with_ancestors(which(c(TRUE, loss[parent] >= cutoff)), parent))
}

#' Fit one component, and score every series with it
#' @param weights A double vector by series.
#' @param kept An increasing integer vector of nodes, or `NULL` to prune.
#' @return A list: the `kept` nodes, and the series' log-likelihoods `logs`.
#' @noRd
fit_in_pool <- function(pool, weights, kept = NULL) {
  settings <- pool$settings
  # A fixed tree needs no statistics.
  min_size <- if (is.null(kept)) settings$growth$min_size else Inf
  least <- settings$pruning$cutoff
  counted <- call_core(ffi_pool_count, pool$handle, weights, min_size, least, arg = "x")
  kept <- kept %||% component_nodes(pool$nodes, counted$statistic, settings$pruning)
  smoothing <- settings$pseudo_count
  logs <- call_core(ffi_pool_score, pool$handle, counted$counts, kept, smoothing, arg = "x")
  list(kept = kept, logs = logs)
}

#' The candidates that stay, given one component's statistics
#' @noRd
component_nodes <- function(nodes, statistic, pruning) {
  nodes$statistic <- statistic
  # Nodes that are too rare in this component have a statistic of 0, and must go at any cutoff.
  kept <- kept_nodes(nodes, max(pruning$cutoff, .Machine$double.xmin))
  if (is.null(pruning$penalty)) {
    kept
  } else {
    kept[best_subtree(renumber(nodes, kept), 2 * pruning$cutoff)]
  }
}

#' The shape and the statistics of the nodes `kept`, as a tree of their own
#' @noRd
renumber <- function(nodes, kept) {
  parent <- match(nodes$parent[kept], kept, nomatch = 0L)
  list(
    parent = parent,
    depth = shorten_leaves(parent, nodes$depth[kept]),
    last = findInterval(nodes$last[kept], kept),
    statistic = nodes$statistic[kept]
  )
}

#' Take steps until the criterion stops falling. Smoothing and pruning can make it rise on the
#' way, so one bad step does not end the run, and the best one is returned.
#' @param shares A matrix of each series' share in each cluster.
#' @inheritParams fit_in_pool
#' @return A list: the best `shares`, the `criterion` of the mixture that is fitted to them, and
#'   whether the run `converged`.
#' @noRd
run_em <- function(pool, shares, max_steps, kept = NULL) {
  best <- list(criterion = Inf)
  idle <- 0
  for (count in seq_len(max_steps)) {
    step <- em_step(pool, shares, kept)
    idle <- if (step$criterion < best$criterion * (1 - 1e-6)) 0 else idle + 1
    if (step$criterion < best$criterion) {
      best <- list(shares = shares, criterion = step$criterion)
    }
    if (idle == 3 || identical(step$shares, shares)) {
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
#' A cluster that would be left with nothing keeps a trace of every series, so that it can be fitted.
#' @noRd
as_shares <- function(posterior, weights, least = 1e-9) {
  posterior[posterior < least] <- 0
  posterior[, crossprod(posterior, weights) == 0] <- least
  posterior
}

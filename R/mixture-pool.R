# Fitting components to the same series again and again. The core counts and scores in one tree of
# candidates; R chooses the nodes.

#' Count each series in a `tree` of candidates
#' @return A list: the core's `handle`, which the caller must release; the candidates' `nodes`; the
#'   `weights` of the series; the `cost` of a point in the criterion, which is the BIC or else the
#'   deviance; the `settings`; and `overall`, the result of `fit_in_pool()` for all the series.
#' @noRd
new_pool <- function(tree, data, settings) {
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
candidate_tree <- function(data, settings) {
  cutoff <- settings$pruning$cutoff
  growth <- c(settings$growth, growth_bounds(cutoff), positions = FALSE)
  tree <- fill_gaps(grow_once(drop_weightless(data), growth))
  node <- cell_nodes(tree)
  counts <- tree$cells$count
  loss <- sum_by(counts * log(tree$nodes$total[node] / counts), node, node_count(tree))
  parent <- tree$nodes$parent
  subset_tree(tree, with_ancestors(which(c(TRUE, loss[parent] >= cutoff)), parent))
}

#' The commonest candidates, and the nodes `also`. Steps on these stay within the processor's cache.
#' @noRd
coarse_tree <- function(tree, also, most = 2000) {
  common <- utils::head(order(-tree$nodes$total), most)
  subset_tree(tree, with_ancestors(sort(union(common, also)), tree$nodes$parent))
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

# Fitting components to the same series again and again. The core counts and scores in one tree of
# candidates; R chooses the nodes.

#' Count each series in a `tree` of candidates
#' @return A list: the core's `handle`, which the caller must release; the candidates' `nodes`; the
#'   `weights` of the series; the `cost` of a point in the criterion, which is the BIC or else the
#'   deviance; and the `settings`.
#' @noRd
pool_series <- function(tree, data, settings) {
  list(
    handle = call_core(ffi_pool, tree, drop_weightless(data), arg = "x"),
    nodes = tree$nodes,
    weights = counted_weights(data),
    cost = (settings$pruning$penalty %||% 0) * (length(data$states) - 1),
    settings = settings
  )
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

#' The commonest candidates. Steps on these stay within the processor's cache.
#' @noRd
coarse_tree <- function(data, settings, most = 1000) {
  rare <- weight_beyond(NULL, data, 0) / (2 * most)
  settings$growth$min_size <- max(settings$growth$min_size, floor(rare))
  tree <- candidate_tree(data, settings)
  common <- utils::head(order(-tree$nodes$total), most)
  subset_tree(tree, with_ancestors(common, tree$nodes$parent))
}

#' About `size` series, drawn by weight, with only the fields that a pool reads
#' @noRd
sample_series <- function(data, size) {
  weights <- counted_weights(data)
  shuffled <- sample.int(length(weights))
  marks <- floor(size * cumsum(proportions(weights[shuffled])) + stats::runif(1))
  draws <- replace(weights, shuffled, diff(c(0, marks))) * min(sum(weights) / size, 1)
  drawn <- which(draws > 0)
  segments <- take_rows(data$segments, draws[data$segments$series] > 0)
  segments$weight <- draws[segments$series]
  segments$series <- match(segments$series, drawn)
  list(codes = data$codes, states = data$states, lengths = data$lengths[drawn], segments = segments)
}

#' Fit a component to each column of `weights`, a matrix by series
#' @param fixed An increasing integer vector of nodes for every component, or `NULL` to prune each.
#' @return A list: the `counts` by cell and component, a list of the `trees`, which are vectors of
#'   nodes, and the `proportions`.
#' @noRd
fit_in_pool <- function(pool, weights, fixed = NULL) {
  pruning <- pool$settings$pruning
  # A fixed tree needs no statistics.
  min_size <- if (is.null(fixed)) pool$settings$growth$min_size else Inf
  counted <- call_core(ffi_pool_count, pool$handle, weights, min_size, pruning$cutoff, arg = "x")
  size <- length(pool$nodes$parent)
  tree_of <- function(column) {
    fixed %||% component_nodes(pool$nodes, counted$statistic[(column - 1) * size + 1:size], pruning)
  }
  totals <- colSums(weights)
  trees <- lapply(seq_along(totals), tree_of)
  list(counts = counted$counts, trees = trees, proportions = totals / sum(totals))
}

#' @param fit A list from `fit_in_pool()`, perhaps of another pool with the same candidates.
#' @return A list: each series' `loglik`, and the `posterior`, by series and component.
#' @noRd
score_in_pool <- function(pool, fit) {
  trees <- list(kept = unlist(fit$trees), sizes = lengths(fit$trees))
  mixture <- c(fit, trees, pool$settings["pseudo_count"])
  scores <- call_core(ffi_pool_score, pool$handle, mixture, arg = "x")
  dim(scores$posterior) <- c(length(pool$weights), length(fit$trees))
  scores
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

#' The number of points in all of some `trees`
#' @noRd
pooled_points <- function(pool, trees) {
  sum(vapply(trees, function(kept) sum(edge_lengths(renumber(pool$nodes, kept))), 0))
}

# The pruning path: every model that a cutoff can make from one tree, all at once. A node is in a
# model while its survival reaches the cutoff, so each figure is a running sum over sorted nodes.

#' @return A list of the nodes' `order` from the last to be dropped, and their `survival`,
#'   increasing.
#' @noRd
new_path <- function(tree) {
  survival_path(survival(tree$nodes))
}

#' The same from the survival of each node
#' @noRd
survival_path <- function(by_node) {
  increasing <- order(by_node, decreasing = FALSE, method = "radix")
  list(order = rev(increasing), survival = by_node[increasing])
}

#' The cutoff of the tree itself, then one for each smaller model
#' @noRd
path_cutoffs <- function(tree, path, first) {
  c(first, just_beyond(distinct_thresholds(tree$nodes, path$survival)))
}

#' By cutoff: how many nodes stay
#' @noRd
path_sizes <- function(path, cutoffs) {
  length(path$survival) - findInterval(cutoffs, path$survival, left.open = TRUE)
}

#' By cutoff: the sum of `values`, which are by node, over the nodes that stay
#' @param sizes An integer vector from `path_sizes()`.
#' @noRd
path_sums <- function(path, values, sizes) {
  cumsum(as.double(values[path$order]))[sizes]
}

#' The indices of the least of some sums along a path. Sums that differ only by rounding are equal:
#' `cumsum()` has a long double on some platforms and none on others, and both must choose alike.
#' @noRd
which_least <- function(sums) {
  least <- min(sums)
  which(sums == least | sums < least + 1e-13 * abs(least))
}

#' @return A list of vectors by cutoff: `depth`, and the numbers of `points` and `contexts`.
#' @noRd
path_shapes <- function(tree, path, cutoffs, sizes) {
  nodes <- tree$nodes
  # An edge is whole while its longest-lived child stays, and complete while its shortest-lived
  # does.
  child <- path$order[path$order != 1L]
  child_of <- function(children) {
    replace(integer(node_count(tree)), nodes$parent[children], children)
  }
  credit <- function(children, values) {
    replace(numeric(node_count(tree)), children, values[children > 0])
  }
  beyond_first <- credit(child_of(rev(child)), edge_lengths(nodes) - 1L)
  complete <- credit(child_of(child), is_complete(tree))

  points <- sizes + path_sums(path, beyond_first, sizes)
  depth <- cummax(parent_depths(nodes)[path$order])[sizes] + 1L
  # At a cutoff of 0 the leaves keep their whole edges too.
  points[cutoffs == 0] <- point_count(tree)
  depth[cutoffs == 0] <- max(nodes$depth)
  list(depth = depth, points = points, contexts = points - path_sums(path, complete, sizes))
}

#' The columns that the results of every search start with
#' @noRd
path_table <- function(tree, cutoffs, shapes) {
  c(
    new_threshold(cutoffs, tree$states),
    list(depth = shapes$depth, nb_contexts = as_count(shapes$contexts))
  )
}

#' By node: what it adds to the log-likelihood of the training data. The root's figure is its own.
#' @noRd
training_gains <- function(tree) {
  counts <- tree$cells$count[seq_len(tree$nodes$cell_end[1])]
  replace(tree$nodes$statistic, 1L, sum(counts * log(counts / tree$nodes$total[1])))
}

#' The same for other values
#' @param observations A list of `node`, `state` and `weight`.
#' @noRd
gains_on <- function(tree, observations) {
  call_core(ffi_gains, tree, observations, arg = "x")
}

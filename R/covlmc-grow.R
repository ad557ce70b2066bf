# Growing the tree of a covariate model, and choosing its rules.

#' Check the arguments, and grow the tree
#' @param max_depth A number for each of the rules, by name.
#' @return A `ctxtree_tree` with its series, `covariates`, `covariate_values` and settings. Each of
#'   its edges is one value long.
#' @noRd
grow_covlmc <- function(x, covariate, min_size, max_depth, control, rules, pseudo_count) {
  if (!is_number(min_size) || min_size < 1 || min_size == Inf) {
    abort_argument(min_size, "min_size", "a finite number of 1 or more")
  }
  if (!is.list(control) || !identical(names(control), "pseudo_obs")) {
    abort_argument(control, "control", "a list from `covlmc_control()`")
  }
  settings <- c(
    covlmc_control(control$pseudo_obs),
    min_size = min_size,
    pseudo_count = check_pseudo_count(pseudo_count)
  )
  data <- as_training_data(x)
  size <- sum(data$segments$weight * data$segments$length)
  settings <- c(settings, training_covariates(covariate, data, size / 2 / min_size))
  least <- least_count(c(settings, list(states = data$states)), 1)
  growth <- list(min_size = least, max_depth = max(max_depth), engine = "auto")
  tree <- grow_tree(data, growth, keep_positions = TRUE)
  tree[names(settings)] <- settings
  tree$rules <- choose_rules(tree, rules, max(max_depth) > 0)
  if (is_flexible(tree)) flexible_tree(tree, max_depth[["flexible"]]) else strict_tree(tree)
}

#' The count that a context of some length needs
#' @noRd
least_count <- function(tree, depth) {
  tree$min_size * (length(tree$states) - 1) * (1 + lag_width(tree$covariates) * depth)
}

#' The greatest length of a context that each count is enough for, or -1 if it is for none
#' @noRd
afforded_depth <- function(tree, count) {
  spare <- count / least_count(tree, 0) - 1
  ifelse(spare < 0, -1, floor(spare / max(lag_width(tree$covariates), 1) + 1e-9))
}

is_flexible <- function(tree) {
  identical(tree$rules, "flexible")
}

#' Each node keeps all its children or none
#' @noRd
strict_tree <- function(tree) {
  nodes <- tree$nodes
  is_frequent <- nodes$total >= least_count(tree, parent_depths(nodes) + 1)
  splits <- child_counts(nodes$parent * is_frequent) == length(tree$states)
  subset_tree(tree, outside_subtrees(nodes, !splits | edge_lengths(nodes) > 1))
}

#' Each node keeps the children that have enough rows, unless one state always follows it
#' @noRd
flexible_tree <- function(tree, max_depth) {
  nodes <- tree$nodes
  first <- parent_depths(nodes) + 1L
  is_certain <- diff(c(0L, nodes$cell_end)) == 1
  reached <- pmin(nodes$depth, afforded_depth(tree, nodes$total), max_depth)
  reached <- replace(ifelse(is_certain, pmin(reached, first), reached), 1, 0)
  kept <- intersect(outside_subtrees(nodes, is_certain), which(reached >= first))
  tree$rare <- rare_states(tree)
  expand_edges(subset_tree(tree, kept, function(parent, depth) as.integer(reached[kept])))
}

#' The nodes that descend from none that `is_last`
#' @noRd
outside_subtrees <- function(nodes, is_last) {
  # In preorder, the descendants of a node are those after it, up to its `last`.
  which(seq_along(is_last) > cummax(c(0L, utils::head(nodes$last * is_last, -1))))
}

#' Make a node of each string along an edge, since each can have a regression
#' @noRd
expand_edges <- function(tree) {
  points <- preorder_points(tree)
  end <- cumsum(edge_lengths(tree$nodes))
  cells <- cells_of(tree, points$node)
  nodes <- take_rows(tree$nodes, points$node)
  nodes[c("parent", "depth")] <- points[c("parent", "depth")]
  nodes$last <- end[nodes$last]
  nodes$statistic[duplicated(points$node)] <- 0
  nodes$cell_end <- cumsum(tabulate(cells$row))
  tree$ends$node <- (end - tree$nodes$depth)[tree$ends$node] + tree$ends$depth
  tree$head$node <- end[tree$head$node]
  tree$occurrences$before <- tree$occurrences$before[points$node]
  tree[c("nodes", "cells")] <- list(nodes, take_rows(tree$cells, cells$cell))
  tree
}

#' By node: the code by which it leaves its parent
#' @noRd
branch_states <- function(tree, nodes) {
  tree$text[tree$nodes$word_end[nodes] - tree$nodes$depth[tree$nodes$parent[nodes]]]
}

#' The states that occur and do not end their series, but are too rare to be a context
#' @noRd
rare_states <- function(tree) {
  with_context <- branch_states(tree, children_of(tree, 1L))
  setdiff(which(count_matrix(tree, 1L) > 0), c(with_context, final_states(tree)))
}

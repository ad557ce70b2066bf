# Reading the node table. A stored node stands for its whole edge; a *point* is one string on that
# edge, given by the `node` and a `depth`.

node_count <- function(tree) {
  length(tree$nodes$parent)
}

#' By node: the depth at which its edge starts; -1 for the root, which is then one point
#' @noRd
parent_depths <- function(nodes) {
  c(-1L, nodes$depth[nodes$parent])
}

edge_lengths <- function(nodes) {
  nodes$depth - parent_depths(nodes)
}

child_counts <- function(parent) {
  tabulate(parent, length(parent))
}

#' The nodes other than the root, each before its parent
#' @noRd
children_first <- function(parent) {
  seq.int(length(parent), by = -1L, length.out = length(parent) - 1L)
}

#' By node: whether the end of its edge has a child for every state, and so is no context
#' @noRd
is_complete <- function(tree) {
  child_counts(tree$nodes$parent) == length(tree$states)
}

children_of <- function(tree, node) {
  descendants <- node + seq_len(tree$nodes$last[node] - node)
  descendants[tree$nodes$parent[descendants] == node]
}

#' The points that are contexts, each after its descendants
#' @noRd
context_points <- function(tree) {
  nodes <- tree$nodes
  complete <- is_complete(tree)
  postorder <- order(nodes$last, -seq_along(nodes$last))
  count <- (edge_lengths(nodes) - complete)[postorder]
  list(
    node = rep(postorder, count),
    depth = sequence(count, (nodes$depth - complete)[postorder], by = -1L)
  )
}

#' The first `most` points, each before its descendants
#' @return A list of `node`, `depth`, `parent` (an index into the points, or 0), and `state` (the
#'   code by which the point leaves its parent).
#' @noRd
preorder_points <- function(tree, most = Inf) {
  lengths <- edge_lengths(tree$nodes)
  end <- cumsum(as.double(lengths))
  count <- as.integer(pmax(pmin(end, most) - (end - lengths), 0))
  first_depth <- parent_depths(tree$nodes) + 1L
  node <- rep(seq_along(count), count)
  depth <- sequence(count, first_depth)
  parent <- ifelse(
    depth == first_depth[node],
    c(0, end)[tree$nodes$parent[node] + 1L],
    seq_along(node) - 1L
  )
  state <- c(NA, tree$text[tree$nodes$word_end[node[-1]] - depth[-1] + 1L])
  list(node = node, depth = depth, parent = as.integer(parent), state = state)
}

#' The codes that spell the points, end to end
#' @param reverse A flag: whether the most recent value comes first.
#' @noRd
spell <- function(tree, points, reverse = FALSE) {
  end <- tree$nodes$word_end[points$node]
  from <- if (reverse) end else end - points$depth + 1L
  tree$text[sequence(points$depth, from, by = if (reverse) -1L else 1L)]
}

#' The points as strings
#' @noRd
point_labels <- function(tree, points, reverse = FALSE, sep = ", ") {
  paste_pieces(display_labels(tree$states)[spell(tree, points, reverse)], points$depth, sep)
}

#' The cells of some nodes
#' @return A list of `cell`, their indices, and `row`, the place of the node of each in `nodes`.
#' @noRd
cells_of <- function(tree, nodes) {
  end <- tree$nodes$cell_end[nodes]
  count <- end - tree$nodes$cell_end[pmax(nodes - 1L, 1L)] * (nodes > 1L)
  list(cell = sequence(count, end - count + 1L), row = rep(seq_along(nodes), count))
}

#' By cell: its node
#' @noRd
cell_nodes <- function(tree) {
  rep(seq_len(node_count(tree)), diff(c(0L, tree$nodes$cell_end)))
}

#' By cell: its count less those of the node's children
#' @noRd
local_counts <- function(tree, arg) {
  call_core(ffi_local_counts, tree, arg = arg)
}

#' Counts with a row for each of `nodes` and a column for each state
#' @param counts A double vector by cell.
#' @noRd
count_matrix <- function(tree, nodes, counts = tree$cells$count) {
  cells <- cells_of(tree, nodes)
  out <- matrix(0, length(nodes), length(tree$states))
  out[cbind(cells$row, tree$cells$state[cells$cell])] <- counts[cells$cell]
  out
}

#' The same for probabilities. A node that is `NA` gives a row of `NA`.
#' @noRd
probability_matrix <- function(tree, nodes, arg) {
  size <- c(length(nodes), length(tree$states))
  check_limit(prod(size), 2e9, "probabilities", arg, "Work on a part of it at a time.")
  out <- call_core(ffi_distributions, tree, nodes, arg = arg)
  attributes(out) <- list(dim = size, dimnames = list(NULL, state_labels(tree$states)))
  out
}

#' The code of the most frequent state after each of `nodes`, the first of equals
#' @noRd
likeliest_states <- function(tree, nodes = seq_len(node_count(tree))) {
  call_core(ffi_likeliest, tree, nodes, arg = "x")
}

#' A table with a column for each state between two sets of fixed columns. A state that is named
#' like a fixed column gets a suffix, so that `$freq` is always the frequency.
#' @param before,after Named lists.
#' @param values A matrix with a column for each state.
#' @noRd
table_with_states <- function(before, values, states, after = list()) {
  fixed <- c(names(before), names(after))
  columns <- split_columns(values)
  names(columns) <- make.unique(c(fixed, state_labels(states)))[-seq_along(fixed)]
  new_table(c(before, columns, after))
}

#' Counts of the values that follow a node
#'
#' @param node A [node][find_sequence()].
#' @param frequency A string: `"detailed"` or `"total"`.
#' @param local A flag: whether to leave out the occurrences that a child of the node counts.
#' @return For `"total"`, a number. For `"detailed"`, a data frame of one row, with the `total` and
#'   a column for each state. Counts are integers unless weights make them fractional or too large.
#' @examples
#' tree <- ctx_tree(sunspot.year > 50, max_depth = 3)
#' counts(find_sequence(tree, c(FALSE, TRUE)))
#' @export
counts <- function(node, frequency = c("detailed", "total"), local = FALSE) {
  frequency <- check_choice(frequency)
  node <- open_node(node, "node")
  check_counted(node$tree, "node", "Print it for its probabilities.")
  values <- node_counts(node, check_flag(local))
  total <- as_count(sum(values))
  if (frequency == "total") {
    total
  } else {
    table_with_states(list(total = total), as_count(values), node$tree$states)
  }
}

#' @return A matrix of one row.
#' @noRd
node_counts <- function(node, local) {
  tree <- node$tree
  values <- count_matrix(tree, node$node)
  if (local) {
    below <- take_rows(tree$cells, cells_of(tree, nodes_below(node))$cell)
    values <- values - sum_by(below$count, below$state, length(values))
  }
  values
}

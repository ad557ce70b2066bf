#' Positions of a node in the series
#'
#' A position is the index at which an occurrence of the node ends. An occurrence that ends a series
#' or comes just before a gap has a position but no next value, so [counts()] leave it out. The root
#' has the position before each value: `0` to `n - 1`.
#'
#' @param node A [node][find_sequence()] of a tree built with `keep_position = TRUE`, or of a VLMC
#'   fitted with `keep_match = TRUE`, or with covariates and `keep_data = TRUE`.
#' @return An increasing integer vector. With several series, a data frame of `series` (its name, or
#'   its number if there are no names) and `position` within it.
#' @examples
#' tree <- ctx_tree(c(0, 1, 1, 1, 0, 0, 1, 0, 1, 0))
#' positions(find_sequence(tree, c(1, 0)))
#'
#' tree <- ctx_tree(list(first = c(0, 1, 1, 0), second = c(1, 0, 1)))
#' positions(find_sequence(tree, 1))
#' @export
positions <- function(node) {
  node <- open_node(node, "node")
  check_counted(node$tree, "node", "Fit a model to a series, with `keep_match = TRUE`.")
  point_positions(node$tree, node, "node")[[1]]
}

#' @return A list with the positions of each point.
#' @noRd
point_positions <- function(tree, points, arg) {
  if (is.null(tree$data)) {
    abort_ctxtree(
      "{.arg {arg}} has no positions.",
      if (is_covlmc(tree)) {
        "Fit with `keep_data = TRUE`, and do not `trim()` the model."
      } else {
        "Build the tree with `keep_position = TRUE`, or fit with `keep_match = TRUE`."
      }
    )
  }
  counted <- counted_occurrences(tree, points, arg)
  final <- final_occurrences(tree, points)
  point <- rep(rep(seq_along(points$node), 2), c(counted$size, final$size))
  index <- c(counted$index, final$index)
  index <- index[order(point, index)]
  sizes <- counted$size + final$size
  if (length(tree$data$lengths) == 1) {
    return(split_lengths(index, sizes))
  }
  first <- series_starts(tree$data$lengths)
  # The root's position comes before the value that it counts, maybe before the series.
  series <- findInterval(index + rep(points$depth == 0, sizes), first)
  columns <- list(
    series = tree$data$names[series] %||% series,
    position = index - first[series] + 1L
  )
  .mapply(function(...) new_table(list(...)), lapply(columns, split_lengths, sizes), NULL)
}

#' Occurrences are stored by node in preorder, so those of a subtree are one range
#' @return A list of `index`, into the codes, and `size`, by point.
#' @noRd
counted_occurrences <- function(tree, points, arg) {
  position <- tree$occurrences$position
  skipped <- tree$occurrences$before[points$node]
  end <- tree$occurrences$before[tree$nodes$last[points$node] + 1L]
  size <- replace(end, is.na(end), length(position)) - skipped
  if (length(size) > 1) {
    check_listing(sum(as.double(size)), "positions", arg)
  }
  list(index = position[sequence(size, skipped + 1L)], size = size)
}

#' The same for the occurrences that end a segment: those that match a point or go on below it
#' @noRd
final_occurrences <- function(tree, points) {
  segments <- drop_weightless(tree$data)$segments
  ends <- length(segments$start)
  # Ranking the bounds of each point's subtree among the ends counts the ends before each bound.
  node <- c(points$node, tree$nodes$last[points$node] + 1L, tree$ends$node)
  depth <- c(points$depth, integer(length(points$node)), tree$ends$depth)
  sorted <- order(node, depth)
  is_end <- sorted > length(node) - ends
  bounds <- matrix(cumsum(is_end)[order(sorted)][seq_len(length(node) - ends)], ncol = 2)
  size <- (bounds[, 2] - bounds[, 1]) * (points$depth > 0)
  segment <- (sorted[is_end] - (length(node) - ends))[sequence(size, bounds[, 1] + 1L)]
  list(index = segments$start[segment] + segments$length[segment] - 1L, size = size)
}

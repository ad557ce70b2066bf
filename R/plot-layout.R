# The geometry of a plotted context tree, for base graphics and ggplot2 alike. The root is on the
# left and depth is `x`. Each context has a row, with a bar on the right.

#' @param max_depth The user's argument.
#' @return A list of data frames `edges`, `rows` and `bars`, whose column `state` is a code,
#'   and of the `depth` shown, the `bar_end`, the `labels` of the states and a `note` or `NULL`.
#' @noRd
tree_layout <- function(tree, max_depth, arg) {
  whole <- tree
  max_depth <- if (is.null(max_depth)) {
    depth_that_fits(tree, 500)
  } else {
    check_whole(max_depth, max = Inf)
  }
  tree <- cut_tree(tree, max_depth)
  check_limit(context_number(tree), 5000, "rows in a plot", arg, "Lower `max_depth`.")
  points <- preorder_points(tree)
  has_row <- child_counts(points$parent) < length(tree$states)
  x <- points$depth
  y <- row_heights(points$parent, has_row)
  width <- max(x, 2)
  bar_start <- max(x) + width / 20

  contexts <- take_rows(points, has_row)
  rows <- list(x = x[has_row], y = y[has_row], xend = rep(bar_start, sum(has_row)))
  rows$label <- replace(point_labels(tree, contexts, sep = " "), contexts$depth == 0, "(root)")
  edges <- list(
    x = x[-1] - 1,
    xend = x[-1],
    y = y[-1],
    yend = y[points$parent],
    state = points$state[-1]
  )
  list(
    edges = new_table(edges),
    rows = new_table(rows),
    bars = bar_table(probability_matrix(tree, contexts$node, arg), rows$y, bar_start, width / 2),
    depth = max(x),
    bar_start = bar_start,
    bar_end = bar_start + width / 2,
    labels = display_labels(tree$states),
    note = if (depth(whole) > max_depth) paste("Cut at depth", max_depth, "of", depth(whole))
  )
}

#' The greatest depth down to which the tree has at most `most` points
#' @noRd
depth_that_fits <- function(tree, most) {
  starts <- tabulate(parent_depths(tree$nodes) + 2L, most + 1L)
  ends <- tabulate(tree$nodes$depth + 2L, most + 1L)
  max(sum(cumsum(as.double(cumsum(starts - ends))) <= most) - 1L, 1L)
}

bar_table <- function(probabilities, y, start, width) {
  shares <- t(probabilities)
  end <- apply(shares, 2, cumsum)
  shown <- shares > 0
  middle <- y[col(shares)[shown]]
  half_height <- if (length(y) > 100) 0.5 else 0.4
  new_table(list(
    xmin = start + width * (end - shares)[shown],
    xmax = start + width * end[shown],
    ymin = middle - half_height,
    ymax = middle + half_height,
    state = row(shares)[shown]
  ))
}

#' Ticks for the depths and for the probabilities
#' @noRd
layout_ticks <- function(layout) {
  depths <- pretty(c(0, layout$depth))
  depths <- depths[depths == trunc(depths) & depths <= layout$depth]
  list(
    depths = depths,
    shares = c(0, 0.5, 1),
    at = layout$bar_start + c(0, 0.5, 1) * (layout$bar_end - layout$bar_start)
  )
}

#' The most recent end of long labels
#' @noRd
shorten_labels <- function(labels, most = 28) {
  long <- nchar(labels) > most
  replace(labels, long, paste0("...", substring(labels[long], nchar(labels[long]) - most + 4)))
}

most_legend_states <- 20

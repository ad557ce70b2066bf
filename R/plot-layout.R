# The geometry of a plotted context tree, for base graphics and ggplot2 alike. The root is on the
# left and depth is `x`. Each context has a row, with a bar on the right.

#' @param max_depth The user's argument.
#' @return A list of data frames `edges`, `rows` and `bars`, whose column `state` is a code; of the
#'   `tree` as it is cut, which the `node` of each row indexes, and its `depth`; of where the bars
#'   lie, from `bar_start` to `bar_end`; of the states' `keys` and `naming`; and a `note` or `NULL`.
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
  width <- max(x, 1)
  # Many states need room to be named within their bars.
  bar_width <- width * if (length(tree$states) > 8) 3 else 0.6
  bar_start <- max(x) + (width + bar_width) / 25
  naming <- state_keys(tree$states, max(x))

  contexts <- take_rows(points, has_row)
  words <- paste_pieces(naming$keys[spell(tree, contexts)], contexts$depth, " ")
  rows <- list(
    node = contexts$node,
    x = x[has_row],
    y = y[has_row],
    xend = rep(bar_start, sum(has_row)),
    total = tree$nodes$total[contexts$node],
    label = replace(words, contexts$depth == 0, "(root)")
  )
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
    bars = bar_table(probability_matrix(tree, contexts$node, arg), rows$y, bar_start, bar_width),
    tree = tree,
    depth = max(x),
    bar_start = bar_start,
    bar_end = bar_start + bar_width,
    keys = naming$keys,
    naming = naming,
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

#' The keys of the states, for the parts of bars that can hold them
#' @param letter A number: the width of one character, along `x`.
#' @return A data frame of `x`, `y`, `label` and `colour`.
#' @noRd
bar_labels <- function(layout, letter) {
  bars <- layout$bars
  bars <- bars[bars$xmax - bars$xmin >= letter * nchar(layout$keys, "width")[bars$state], ]
  lightness <- colSums(grDevices::col2rgb(state_colours(length(layout$keys))) * c(0.3, 0.59, 0.11))
  new_table(list(
    x = (bars$xmin + bars$xmax) / 2,
    y = (bars$ymin + bars$ymax) / 2,
    label = layout$keys[bars$state],
    colour = ifelse(lightness > 135, "black", "white")[bars$state]
  ))
}

#' How many values each bar rests on, as text; `NULL` for a stated model
#' @noRd
row_totals <- function(layout) {
  total <- layout$rows$total
  if (!is_stated(layout$tree)) {
    ifelse(total < 10, format_number(total, 2), format_count(round(total)))
  }
}

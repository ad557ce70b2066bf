# The geometry of a plotted suffix tree. Each leaf has a row, and each edge is long enough for its
# label, so that nothing overlaps. Widths are in inches, at a text size of 1.

number_size <- 0.85

#' The fullest layout whose text is legible on the open device, or else the one closest to that
#' @param subject A list of the `tree` and of its `labels` and `links` settings.
#' @param inches A numeric vector: the width and height to fill.
#' @return A list from `suffix_layout()`.
#' @noRd
fit_suffix_layout <- function(subject, inches) {
  best <- list(score = -Inf)
  for (letters in c(12, 8, 5, 3, 2, 1)) {
    nodes <- suffix_outline(subject, Inf, max_label = letters)
    if (has_short_letters(subject$tree)) {
      nodes$label <- gsub("\" \"", "\u00b7", nodes$label, fixed = TRUE)
    }
    for (numbered in c(TRUE, FALSE)) {
      for (columns in 1:4) {
        layout <- suffix_layout(nodes, columns, numbered, inches)
        # What is given up must be paid for in size, and size beyond 0.8 buys nothing.
        layout$score <- min(layout$cex, 0.8) * 0.98^columns * letters^0.08 * (1 + 0.3 * numbered)
        if (layout$score > best$score) best <- layout
      }
    }
  }
  best
}

#' @param nodes A list from `suffix_outline()`.
#' @param columns A whole number: among how many columns to share the branches of the root.
#' @param numbered A flag: whether nodes have room for their numbers.
#' @return A list of `nodes`, a data frame with their `x` and `y`; the `width` and `rows` that they
#'   take; the text size `cex` at which they fit; the `node_width`; and `numbered`.
#' @noRd
suffix_layout <- function(nodes, columns, numbered, inches) {
  measure <- function(text, cex = 1) graphics::strwidth(text, "inches", cex)
  space <- measure("n")
  node_width <- 0.7 *
    space +
    numbered * measure(strrep("0", max(nchar(max(nodes$node)), 2)), number_size)
  nodes <- new_table(nodes[c("node", "parent", "label", "suffix_link")])
  nodes$x <- reach(
    nodes$parent,
    1.05 * measure(nodes$label) + node_width + (0.4 + numbered) * space
  )

  width <- 0
  placed <- NULL
  for (rows in share_branches(nodes$parent, columns)) {
    part <- nodes[rows, ]
    part$parent <- match(part$parent, rows, nomatch = 0L)
    part$y <- row_heights(part$parent, child_counts(part$parent) == 0)
    part$parent[-1] <- part$parent[-1] + NROW(placed)
    part$x <- part$x + width + node_width / 2 + space / 2
    width <- max(part$x) + node_width / 2 + space / 2
    placed <- rbind(placed, part)
  }
  rows <- -min(placed$y)
  row_height <- (1.35 + 0.45 * numbered) * graphics::strheight("M", "inches")
  list(
    nodes = placed,
    width = width,
    rows = rows,
    cex = min(1, inches / c(width, rows * row_height)),
    node_width = node_width,
    numbered = numbered
  )
}

#' By node in preorder: the sum of `lengths` over the edges from the root
#' @noRd
reach <- function(parent, lengths) {
  lengths[1] <- 0
  for (node in seq_along(parent)[-1]) {
    lengths[node] <- lengths[node] + lengths[parent[node]]
  }
  lengths
}

#' Share whole branches of the root among columns with about as many leaves each
#' @return A list of integer vectors: the nodes of each column, in preorder from the root.
#' @noRd
share_branches <- function(parent, columns) {
  if (length(parent) == 1) {
    return(list(1L))
  }
  branch <- cumsum(parent == 1)[-1]
  leaves <- tabulate(branch[child_counts(parent)[-1] == 0])
  column <- ceiling((cumsum(leaves) - leaves / 2) / sum(leaves) * columns)
  lapply(split(seq_along(parent)[-1], column[branch]), function(nodes) c(1L, nodes))
}

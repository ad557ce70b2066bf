#' Plot a suffix tree or trie
#'
#' The root is on the left, and the nodes that end a suffix are shaded. Suffix links are dashed
#' arrows. At most 500 nodes can be plotted.
#'
#' @param x A [suffix_tree()] or a [suffix_trie()].
#' @param labels A string: `"words"` labels an edge by its first 12 letters, `"indices"` by their
#'   positions.
#' @param links A flag: whether to show suffix links.
#' @param main A string: the title, or `NULL`.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' plot(suffix_tree("cacao"), links = TRUE)
#' @export
plot.ctxtree_suffix_index <- function(
  x,
  labels = c("words", "indices"),
  links = FALSE,
  main = NULL,
  ...
) {
  check_no_dots(...)
  t <- open_suffix_index(x, "x")
  check_limit(
    index_summary(t)$nodes,
    500,
    "nodes in a plot",
    "x",
    "Use `draw()` or a shorter word."
  )
  subject <- list(tree = t, labels = check_choice(labels), links = check_flag(links))
  nodes <- suffix_outline(subject, Inf, max_label = 12)
  is_leaf <- child_counts(nodes$parent) == 0
  at <- list(x = nodes$level, y = row_heights(nodes$parent, is_leaf))

  old <- graphics::par(mar = c(0.5, 0.5, if (is.null(main)) 0.5 else 2.5, 0.5))
  on.exit(graphics::par(old))
  new_canvas(c(-0.3, max(at$x, 1) + 0.3), sum(is_leaf), main)
  cex <- min(1, text_size_for_rows() / 2, graphics::par("pin")[1] / (max(at$x) + 1) / 0.6)
  from <- take_rows(at, nodes$parent)
  to <- take_rows(at, -1)
  graphics::segments(from$x, from$y, to$x, to$y, col = "grey40")
  if (links) {
    draw_links(at, match(nodes$suffix_link, nodes$node), 0.16 * cex)
  }
  fill <- ifelse(nodes$node %in% final_nodes(t), "#BFE0F5", "white")
  graphics::points(at, pch = 21, bg = fill, cex = 3.6 * cex)
  graphics::text(at, labels = as.character(nodes$node), cex = 0.8 * cex)
  draw_boxed_text((from$x + to$x) / 2, (from$y + to$y) / 2, nodes$label[-1], cex)
  invisible(x)
}

#' Curved arrows that stop `gap` inches short of their targets
#' @noRd
draw_links <- function(at, target, gap) {
  inches <- complex(
    real = graphics::grconvertX(at$x, to = "in"),
    imaginary = graphics::grconvertY(at$y, to = "in")
  )
  step <- seq(0, 1, length.out = 60)
  for (node in which(!is.na(target))) {
    span <- inches[target[node]] - inches[node]
    curve <- inches[node] + span * (step + 0.6i * step * (1 - step))
    curve <- curve[Mod(curve - inches[target[node]]) > min(gap, Mod(span) / 2)]
    x <- graphics::grconvertX(Re(curve), from = "in")
    y <- graphics::grconvertY(Im(curve), from = "in")
    tip <- length(curve) - c(3, 0)
    graphics::lines(x, y, lty = 2, col = "#D55E00")
    graphics::arrows(x[tip[1]], y[tip[1]], x[tip[2]], y[tip[2]], length = gap / 2, col = "#D55E00")
  }
}

draw_boxed_text <- function(x, y, labels, cex) {
  if (length(labels) > 0) {
    half_width <- graphics::strwidth(paste0(labels, " "), cex = cex) / 2
    half_height <- 0.7 * graphics::strheight("M", cex = cex)
    graphics::rect(
      x - half_width,
      y - half_height,
      x + half_width,
      y + half_height,
      col = "white",
      border = NA
    )
    graphics::text(x, y, labels, cex = cex)
  }
}

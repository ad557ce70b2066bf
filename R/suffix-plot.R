#' Plot a suffix tree or trie
#'
#' The root is on the left, and the nodes that end a suffix are shaded. Suffix links are dashed
#' arrows. At most 500 nodes can be plotted.
#'
#' To keep the text legible, the branches of a tall tree are shared among up to four columns, each
#' of which repeats the root. If that is not enough, labels are cut shorter, and then nodes lose
#' their numbers.
#'
#' @param x A [suffix_tree()] or a [suffix_trie()].
#' @param labels A string: `"words"` labels an edge by up to 12 letters, with a dot for a space;
#'   `"indices"` by their positions, as `text[start:end]` if there are many texts.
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

  old <- graphics::par(mar = c(0.5, 0.5, if (is.null(main)) 0.5 else 2.5, 0.5))
  on.exit(graphics::par(old))
  new_canvas(c(0, 1), 1, main)
  layout <- fit_suffix_layout(subject, graphics::par("pin"))
  graphics::plot.window(c(0, layout$width), c(-layout$rows - 0.5, -0.5), xaxs = "i", yaxs = "i")
  nodes <- layout$nodes
  cex <- layout$cex
  half_width <- graphics::xinch(layout$node_width * cex / 2)
  half_height <- min(
    graphics::yinch(layout$node_width * cex / 2),
    0.85 * graphics::strheight("M", cex = cex)
  )

  to <- nodes[nodes$parent > 0, ]
  from <- nodes[to$parent, ]
  graphics::segments(from$x, from$y, from$x, to$y, col = "grey55")
  graphics::segments(from$x, to$y, to$x, to$y, col = "grey55")
  if (links) {
    draw_links(nodes, link_targets(nodes), 0.14 * cex)
  }
  draw_boxed_text((from$x + to$x) / 2, to$y, to$label, cex)
  graphics::rect(
    nodes$x - half_width,
    nodes$y - half_height,
    nodes$x + half_width,
    nodes$y + half_height,
    col = ifelse(nodes$node %in% final_nodes(t), "#BFE0F5", "white"),
    border = "grey30"
  )
  if (layout$numbered) {
    graphics::text(nodes$x, nodes$y, as.character(nodes$node), cex = number_size * cex)
  }
  invisible(x)
}

#' By row: that of its suffix link. A link to the root stays within its column.
#' @noRd
link_targets <- function(nodes) {
  own_root <- which(nodes$parent == 0)[cumsum(nodes$parent == 0)]
  ifelse(nodes$suffix_link == 1, own_root, match(nodes$suffix_link, nodes$node))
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
    half_width <- graphics::strwidth(labels, cex = cex) / 2 + graphics::strwidth(" ", cex = cex) / 3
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

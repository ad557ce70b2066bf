#' Plot a context tree or a VLMC
#'
#' The root is on the left, and each step to the right goes one value further into the past. An edge
#' has the colour of that value. Each context has a row, in which a bar shows the distribution of
#' the next state. Beside it stand `n`, the number of values that the bar rests on (unless the model
#' is stated), and the context, oldest value first. When rows are too thin for text, only some are
#' labelled.
#'
#' States with long names get a letter, which the legend explains. Beyond 8 states, colours are hard
#' to tell apart, so states are also named within the bars, where they fit.
#'
#' `ggplot2::autoplot(x, max_depth)` draws the same with ggplot2, sized for the open device. There
#' is a legend for up to 60 states, and a plot has at most 5,000 rows.
#'
#' @param x A context tree or a VLMC.
#' @param max_depth A whole number, or `Inf`: the depth at which the plot stops. By default it stops
#'   before it has over 500 nodes. A note says where the tree was cut.
#' @param main A string: the title, or `NULL`.
#' @param ... Not used.
#' @return `plot()` returns `x` invisibly; `autoplot()` returns a ggplot.
#' @examples
#' activity <- cut(sunspot.year, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' model <- vlmc(activity, alpha = 0.01)
#' plot(model)
#' if (requireNamespace("ggplot2", quietly = TRUE)) ggplot2::autoplot(model, max_depth = 2)
#' @export
plot.ctxtree_tree <- function(x, max_depth = NULL, main = NULL, ...) {
  check_no_dots(...)
  layout <- tree_layout(open_tree(x, "x"), max_depth, "x")
  draw_tree(layout, main, draw_bars)
  invisible(x)
}

#' Draw the branches, labels and legend of a layout
#' @param draw_panel A function of the layout and of the `cex` at which text fits a row, or `NULL`
#'   if none does. It draws the rows between `bar_start` and `bar_end`, and their axis.
#' @noRd
draw_tree <- function(layout, main, draw_panel) {
  rows <- layout$rows
  size <- graphics::par("fin")
  line <- graphics::par("cin")[2] * graphics::par("cex")
  legend <- legend_plan(layout$naming, size[1])
  above <- min(legend_height(legend), size[2] / 3) + line * if (is.null(main)) 0.3 else 1.8
  height <- size[2] - 3.2 * line - above
  text <- row_labelling(rows$y, height)
  cex <- font_cex(text$font)
  totals <- row_totals(layout)
  totals <- if (is.null(totals)) "  " else paste0("  ", c("n", totals[text$shown]))
  most <- max(min(size[1] * 22 / (0.5 * text$font), 40), 8)
  labels <- paste0("  ", c("Context", shorten_labels(rows$label[text$shown], most)))
  widths <- vapply(list(totals, labels), function(x) max(graphics::strwidth(x, "inches", cex)), 0)

  old <- graphics::par(mai = c(3.2 * line, line, above, sum(widths) + line / 2), mgp = c(2, 0.6, 0))
  on.exit(graphics::par(old))
  new_canvas(c(-0.02, 1) * layout$bar_end, nrow(rows), NULL)
  if (!is.null(main)) {
    graphics::title(main = check_string(main), line = above / line - 1.3)
  }
  colours <- state_colours(length(layout$keys))
  draw_branches(layout, colours, lwd = min(3, max(1, 30 * height / nrow(rows))))
  draw_panel(layout, if (all(text$shown)) cex)
  x <- layout$bar_end + graphics::xinch(widths[1])
  y <- c(-nrow(rows) - 0.5 - graphics::yinch(1.1 * line), rows$y[text$shown])
  graphics::text(x, y, totals, adj = 1, cex = cex, col = "grey35", xpd = NA)
  graphics::text(x, y, labels, adj = 0, cex = cex, xpd = NA)
  draw_depth_axis(layout)
  draw_legend(legend, colours)
}

draw_bars <- function(layout, cex) {
  bars <- layout$bars
  colours <- state_colours(length(layout$keys))
  graphics::rect(bars$xmin, bars$ymin, bars$xmax, bars$ymax, col = colours[bars$state], border = NA)
  if (length(colours) > 8 && !is.null(cex)) {
    cex <- min(cex, font_cex(9))
    named <- bar_labels(layout, graphics::strwidth("n", cex = cex))
    if (nrow(named) > 0) graphics::text(named, labels = named$label, col = named$colour, cex = cex)
  }
  ticks <- layout_ticks(layout)
  graphics::axis(1, ticks$at, ticks$shares, cex.axis = 0.8)
  draw_axis_title("Next state", ticks$at[2])
}

draw_branches <- function(layout, colours, lwd) {
  rows <- layout$rows
  edges <- layout$edges
  if (nrow(rows) <= 100) {
    graphics::segments(rows$x, rows$y, rows$xend, rows$y, lty = 3, col = "grey70")
    graphics::points(rows$x, rows$y, pch = 20, col = "grey30", cex = lwd / 3)
  }
  graphics::segments(edges$x, edges$y, edges$x, edges$yend, col = "grey50")
  graphics::segments(
    edges$x,
    edges$y,
    edges$xend,
    edges$y,
    col = colours[edges$state],
    lwd = lwd,
    lend = 1
  )
}

draw_depth_axis <- function(layout) {
  if (layout$depth > 0) {
    graphics::axis(1, layout_ticks(layout)$depths, cex.axis = 0.8)
  }
  title <- layout$note %||% if (layout$depth > 0) "Steps into the past" else ""
  draw_axis_title(title, max(layout$depth, graphics::strwidth(title, cex = 0.9)) / 2)
}

draw_axis_title <- function(title, at) {
  graphics::mtext(title, 1, line = 2, at = at, cex = 0.9 * graphics::par("cex"))
}

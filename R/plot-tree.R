#' Plot a context tree or a VLMC
#'
#' The root is on the left, and each step to the right goes one value further into the past. An edge
#' has the colour of that value. Each context has a row, in which a bar shows the distribution of
#' the next state. Contexts are written out, oldest value first, when the rows leave room.
#'
#' `ggplot2::autoplot(x, max_depth)` draws the same with ggplot2. The colours suit colour-blind
#' readers. There is a legend for up to 20 states, and a plot has at most 5,000 rows.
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
  rows <- layout$rows
  colours <- state_colours(length(layout$labels))
  line_height <- graphics::par("cin")[2] * graphics::par("cex")
  margins <- c(3.5, 1, if (is.null(main)) 2 else 5, 1)
  row_height <- (graphics::par("fin")[2] - sum(margins[c(1, 3)]) * line_height) / nrow(rows)
  cex <- min(0.9, 1.2 * row_height / line_height)
  labels <- if (cex >= 0.45) paste0(" ", shorten_labels(rows$label))
  margins[4] <- 1 + max(0, graphics::strwidth(labels, "inches", cex = cex)) / line_height

  old <- graphics::par(mar = margins, mgp = c(2, 0.6, 0))
  on.exit(graphics::par(old))
  new_canvas(c(-0.02, 1) * layout$bar_end, nrow(rows), main)
  draw_branches(layout, colours, lwd = min(3, max(1, 30 * row_height)))
  bars <- layout$bars
  graphics::rect(bars$xmin, bars$ymin, bars$xmax, bars$ymax, col = colours[bars$state], border = NA)
  if (!is.null(labels)) {
    graphics::text(layout$bar_end, rows$y, labels, adj = 0, cex = cex, xpd = NA)
  }
  draw_tree_guides(layout, colours)
  invisible(x)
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

draw_tree_guides <- function(layout, colours) {
  ticks <- layout_ticks(layout)
  graphics::axis(1, ticks$depths, cex.axis = 0.8)
  graphics::axis(1, ticks$at, ticks$shares, cex.axis = 0.8)
  titles <- c(layout$note %||% "Steps into the past", "Next state")
  graphics::mtext(
    titles,
    1,
    line = 2,
    at = c(layout$depth / 2, ticks$at[2]),
    cex = 0.9 * graphics::par("cex")
  )
  if (length(colours) <= most_legend_states) {
    legend <- function(...) {
      graphics::legend(
        graphics::grconvertX(0.5, "nfc"),
        -0.5,
        paste0(shorten_labels(layout$labels), " "),
        fill = colours,
        border = NA,
        horiz = TRUE,
        bty = "n",
        xjust = 0.5,
        yjust = 0,
        xpd = NA,
        ...
      )
    }
    room <- diff(graphics::grconvertX(c(0.02, 0.98), "nfc"))
    legend(cex = min(0.9, room / legend(plot = FALSE)$rect$w))
  }
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_tree, autoplot_tree)
autoplot_tree <- function(object, max_depth = NULL, ...) {
  check_no_dots(...)
  layout <- tree_layout(open_tree(object, "object"), max_depth, "object")
  codes <- seq_along(layout$labels)
  layout$edges$state <- factor(layout$edges$state, codes)
  layout$bars$state <- factor(layout$bars$state, codes)
  rows <- layout$rows
  is_sparse <- nrow(rows) <= 60
  ticks <- layout_ticks(layout)
  segment <- function(data, xend, yend, ...) {
    ggplot2::geom_segment(aes_of(x = "x", y = "y", xend = xend, yend = yend), data, ...)
  }

  ggplot2::ggplot() +
    segment(rows[is_sparse, ], "xend", "y", linetype = 3, colour = "grey70") +
    segment(layout$edges, "x", "yend", colour = "grey50", linewidth = 0.3) +
    ggplot2::geom_segment(
      aes_of(x = "x", y = "y", xend = "xend", yend = "y", colour = "state"),
      layout$edges,
      linewidth = if (is_sparse) 1 else 0.4,
      show.legend = FALSE
    ) +
    ggplot2::geom_rect(
      aes_of(xmin = "xmin", xmax = "xmax", ymin = "ymin", ymax = "ymax", fill = "state"),
      layout$bars,
      show.legend = length(codes) <= most_legend_states
    ) +
    ggplot2::scale_discrete_manual(
      c("colour", "fill"),
      values = state_colours(length(codes)),
      limits = as.character(codes),
      labels = layout$labels
    ) +
    ggplot2::scale_x_continuous(
      "Steps into the past, then the distribution of the next state",
      breaks = c(ticks$depths, ticks$at[-1]),
      labels = c(ticks$depths, "50%", "100%")
    ) +
    ggplot2::scale_y_continuous(
      NULL,
      breaks = if (is_sparse) rows$y,
      labels = if (is_sparse) shorten_labels(rows$label),
      position = "right",
      expand = ggplot2::expansion(add = 0.2)
    ) +
    ggplot2::labs(fill = NULL, colour = NULL, caption = layout$note) +
    ggplot2::theme_minimal() +
    ggplot2::theme(panel.grid = ggplot2::element_blank(), legend.position = "top")
}

# The plot of a context tree, with ggplot2.

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_tree, autoplot_tree)
autoplot_tree <- function(object, max_depth = NULL, ...) {
  check_no_dots(...)
  layout <- tree_layout(open_tree(object, "object"), max_depth, "object")
  sizing <- ggplot_sizing(layout)
  bars <- layout$bars
  bars$state <- factor(bars$state, seq_along(layout$keys))
  ticks <- layout_ticks(layout)
  ggplot_branches(layout, sizing) +
    ggplot2::geom_rect(
      aes_of(xmin = "xmin", xmax = "xmax", ymin = "ymin", ymax = "ymax", fill = "state"),
      bars,
      show.legend = !is.null(sizing$legend)
    ) +
    ggplot_bar_labels(layout, sizing) +
    ggplot2::scale_x_continuous(
      "Steps into the past, then the distribution of the next state",
      breaks = c(ticks$depths, ticks$at[-1]),
      labels = c(ticks$depths, "50%", "100%"),
      expand = ggplot2::expansion(0.01)
    )
}

#' A ggplot is built before it knows its size, so text is fitted to the open device, if any
#' @return A list of the `width` in inches, the `legend` plan, and the rows' `font` and `shown`.
#' @noRd
ggplot_sizing <- function(layout) {
  size <- if (grDevices::dev.cur() > 1) grDevices::dev.size() else c(7, 5)
  legend <- legend_plan(layout$naming, 0.9 * size[1])
  height <- size[2] - 0.85 - 1.2 * legend_height(legend)
  c(list(width = size[1], legend = legend), row_labelling(layout$rows$y, height))
}

#' The branches, labels and legend of a layout, without its bars
#' @noRd
ggplot_branches <- function(layout, sizing) {
  rows <- layout$rows
  codes <- seq_along(layout$keys)
  edges <- layout$edges
  edges$state <- factor(edges$state, codes)
  is_sparse <- all(sizing$shown)
  segment <- function(data, xend, yend, ...) {
    ggplot2::geom_segment(aes_of(x = "x", y = "y", xend = xend, yend = yend), data, ...)
  }
  labels <- paste0(shorten_labels(rows$label, 36), sprintf("  (n = %s)", row_totals(layout)))
  key_size <- ggplot2::unit(sizing$legend$font %||% 0, "pt")

  ggplot2::ggplot() +
    segment(rows[is_sparse, ], "xend", "y", linetype = 3, colour = "grey70") +
    segment(edges, "x", "yend", colour = "grey50", linewidth = 0.3) +
    ggplot2::geom_segment(
      aes_of(x = "x", y = "y", xend = "xend", yend = "y", colour = "state"),
      edges,
      linewidth = if (is_sparse) 1 else 0.4,
      show.legend = FALSE
    ) +
    ggplot2::scale_discrete_manual(
      c("colour", "fill"),
      values = state_colours(length(codes)),
      limits = as.character(codes),
      labels = sizing$legend$labels %||% layout$keys,
      guide = ggplot2::guide_legend(ncol = sizing$legend$columns)
    ) +
    ggplot2::scale_y_continuous(
      NULL,
      breaks = rows$y[sizing$shown],
      labels = labels[sizing$shown],
      position = "right",
      expand = ggplot2::expansion(add = 0.2)
    ) +
    ggplot2::labs(fill = NULL, colour = NULL, caption = layout$note) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = sizing$font),
      legend.position = "top",
      legend.justification = "left",
      legend.margin = ggplot2::margin(),
      legend.key.size = key_size,
      legend.text = ggplot2::element_text(size = sizing$legend$font)
    )
}

ggplot_bar_labels <- function(layout, sizing) {
  if (length(layout$keys) <= 8 || !all(sizing$shown)) {
    return(NULL)
  }
  font <- min(sizing$font, 9)
  named <- bar_labels(layout, layout$bar_end * 0.56 * font / (72 * 0.8 * sizing$width))
  mapping <- aes_of(x = "x", y = "y", label = "label")
  ggplot2::geom_text(mapping, named, colour = named$colour, size = font / ggplot2::.pt)
}

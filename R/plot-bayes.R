# Plots of a posterior.

#' @rdname summary.ctxtree_bayes
#' @export
plot.ctxtree_bayes <- function(x, threshold = 0.1, main = NULL, ...) {
  check_no_dots(...)
  layout <- posterior_layout(open_bayes(x, "x"), threshold)
  legend <- if (layout$has_keys) legend_plan(layout$naming, graphics::par("din")[1])
  old <- start_panels(t(1:2), main, legend, widths = c(3, 2))
  on.exit(graphics::par(old))
  draw_leaf_chances(layout$chances, layout$labels, layout$title)
  draw_chances(layout$depths$depth, layout$depths$probability, "Depth of the model")
  finish_panels(main, legend)
  invisible(x)
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_bayes, autoplot_bayes)
autoplot_bayes <- function(object, threshold = 0.1, ...) {
  check_no_dots(...)
  layout <- posterior_layout(open_bayes(object, "object"), threshold)
  titles <- c(layout$title, "Posterior of the depth")
  labels <- c(layout$labels, layout$depths$depth)
  bars <- data.frame(
    row = factor(seq_along(labels), rev(seq_along(labels))),
    probability = c(layout$chances, layout$depths$probability),
    panel = factor(rep(titles, c(length(layout$labels), nrow(layout$depths))), titles)
  )
  key <- if (layout$has_keys) strwrap(toString(legend_plan(layout$naming, 7)$labels), 100)
  ggplot2::ggplot(bars, aes_of(x = "probability", y = "row")) +
    ggplot2::geom_col(fill = state_colours(1), width = 0.8) +
    ggplot2::facet_wrap("panel", scales = "free_y") +
    ggplot2::scale_y_discrete(NULL, labels = stats::setNames(labels, bars$row)) +
    ggplot2::labs(x = "Probability", caption = if (layout$has_keys) paste(key, collapse = "\n")) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid.major.y = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = row_labelling(-seq_along(layout$labels), 4)$font)
    )
}

#' @return A list: the `chances` and `labels` of the likeliest leaves, and their `title`; the
#'   `naming` of the states, and whether it `has_keys` to explain; and the `depths`.
#' @noRd
posterior_layout <- function(posterior, threshold) {
  about <- summary(posterior, threshold)
  leaves <- utils::head(about$contexts, 40)
  naming <- state_keys(about$state_space, max(lengths(leaves$context), 0))
  note <- if (nrow(about$contexts) > 40) paste0(" (top 40 of ", nrow(about$contexts), ")")
  list(
    chances = leaves$probability,
    labels = shorten_labels(sequence_labels(leaves$context, naming$keys, about$state_space, " ")),
    title = paste0("Chance of being a leaf", note),
    naming = naming,
    has_keys = any(nzchar(naming$prefixes)),
    depths = about$depths
  )
}

draw_leaf_chances <- function(chances, labels, title) {
  y <- -seq_along(chances)
  cex <- font_cex(row_labelling(c(y, 0), graphics::par("pin")[2])$font)
  margins <- graphics::par("mai")
  width <- max(graphics::strwidth(labels, "inches", cex), 0) + 0.3
  old <- graphics::par(mai = replace(margins, 2, width))
  on.exit(graphics::par(old))
  new_canvas(0:1, max(length(y), 1), NULL)
  graphics::rect(0 * y, y - 0.4, chances, y + 0.4, col = state_colours(1), border = NA)
  if (length(y) > 0) {
    graphics::text(0, y, paste0(labels, " "), adj = 1, cex = cex, xpd = NA)
  }
  graphics::axis(1)
  graphics::title(xlab = title)
}

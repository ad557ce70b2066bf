#' Plot the contexts in which groups differ
#'
#' Each context, oldest value first, stands on the left with its adjusted p-value. It has a row for
#' each of the next states that differ most, up to three, with a point for each group's probability.
#' The axis is stretched near 0 and 1, so that a distance is equally significant anywhere along it.
#' `ggplot2::autoplot(x, alpha, n)` draws the same.
#'
#' The strongest context is at the top, and redundant ones are left out. If none is significant, the
#' strongest are shown with a note.
#'
#' @param x The result of [groups_test()].
#' @param alpha A number between 0 and 1: the largest adjusted p-value to show.
#' @param n A whole number of 1 or more: the most contexts to show.
#' @inheritParams plot.ctxtree_tree
#' @return `plot()` returns `x` invisibly; `autoplot()` returns a ggplot.
#' @examples
#' gains <- lapply(split(ChickWeight$weight, ChickWeight$Chick), function(x) diff(x) > 10)
#' diet <- with(ChickWeight, tapply(as.character(Diet), Chick, unique))
#' plot(groups_test(gains, diet, seed = 1))
#' @export
plot.ctxtree_groups_test <- function(x, alpha = 0.05, n = 6L, main = NULL, ...) {
  check_no_dots(...)
  layout <- groups_layout(x, alpha, n, "x")
  rows <- layout$rows
  size <- graphics::par("fin")
  line <- graphics::par("cin")[2] * graphics::par("cex")
  legend <- legend_plan(layout$naming, size[1])
  above <- min(legend_height(legend), size[2] / 3) + line * if (is.null(main)) 0.3 else 1.8
  below <- 3.6 * line
  cex <- font_cex(min(row_labelling(-seq_len(layout$height), size[2] - below - above)$font, 10))
  margin <- function(labels) min(max(graphics::strwidth(labels, "inches", cex)) + line, size[1] / 3)

  old <- graphics::par(mai = c(below, margin(layout$contexts$label), above, margin(rows$label)))
  on.exit(graphics::par(old))
  new_canvas(c(-0.03, 1.03), layout$height, NULL)
  if (!is.null(main)) {
    graphics::title(main = check_string(main), line = above / line - 1.3)
  }
  graphics::segments(0, rows$y, 1, col = "grey85")
  colours <- state_colours(nlevels(layout$points$group))
  graphics::points(layout$points, pch = 19, col = colours[layout$points$group])
  graphics::text(-0.02, layout$contexts$y, layout$contexts$label, pos = 2, cex = cex, xpd = NA)
  graphics::text(1.02, rows$y, rows$label, pos = 4, cex = cex, xpd = NA)
  ticks <- stretch(probability_ticks)
  graphics::axis(1, ticks, names(ticks), cex.axis = 0.8, mgp = c(3, 0.6, 0), gap.axis = 0.25)
  middle <- graphics::grconvertX(0.5, "nfc")
  graphics::mtext(layout$caption, 1, line = 2.2, at = middle, cex = 0.8 * graphics::par("cex"))
  draw_legend(legend, colours)
  invisible(x)
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_groups_test, autoplot_groups_test)
autoplot_groups_test <- function(object, alpha = 0.05, n = 6L, ...) {
  check_no_dots(...)
  layout <- groups_layout(object, alpha, n, "object")
  legend <- ggplot_sizing(layout)$legend
  ticks <- stretch(probability_ticks)
  ggplot2::ggplot(layout$points, aes_of(x = "x", y = "y", colour = "group")) +
    ggplot2::geom_hline(yintercept = layout$rows$y, colour = "grey85") +
    ggplot2::geom_point(size = 2.5, show.legend = !is.null(legend)) +
    ggplot2::scale_colour_manual(
      NULL,
      values = state_colours(nlevels(layout$points$group)),
      limits = levels(layout$points$group),
      labels = legend$labels %||% layout$naming$labels,
      guide = ggplot2::guide_legend(ncol = legend$columns)
    ) +
    ggplot2::scale_x_continuous(
      layout$caption,
      unname(ticks),
      labels = names(ticks),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_y_continuous(
      NULL,
      breaks = layout$contexts$y,
      labels = layout$contexts$label,
      sec.axis = ggplot2::dup_axis(breaks = layout$rows$y, labels = layout$rows$label)
    ) +
    ggplot2::coord_cartesian(c(-0.03, 1.03), c(-layout$height - 0.5, -0.5), expand = FALSE) +
    ggplot2::theme_minimal() +
    ggplot2::theme(
      panel.grid.major.y = ggplot2::element_blank(),
      panel.grid.minor = ggplot2::element_blank(),
      axis.title.x = ggplot2::element_text(size = 9),
      legend.position = "top",
      legend.key.size = ggplot2::unit(legend$font %||% 0, "pt"),
      legend.text = ggplot2::element_text(size = legend$font)
    )
}

probability_ticks <- c(`0` = 0, `1%` = 0.01, `10%` = 0.1, `50%` = 0.5, `90%` = 0.9, `100%` = 1)

#' The scale from 0 to 1 on which the error of a frequency does not depend on its size
#' @noRd
stretch <- function(probability) {
  asin(sqrt(pmin(probability, 1))) / (pi / 2)
}

#' @param test,alpha,n The user's arguments, the first of them named `arg`.
#' @return A list: data frames of the `y` and `label` of the `contexts` and of their `rows`, and of
#'   the `x`, `y` and `group` of the `points`; the `height` in rows; the `caption`; and the groups'
#'   `naming`, for `legend_plan()`.
#' @noRd
groups_layout <- function(test, alpha, n, arg) {
  cells <- open_test(test, arg)$probabilities
  if (!is_column_list(cells, c("count", "probability")) || !is.factor(cells$group)) {
    abort_damaged(arg, "it has lost its probabilities")
  }
  notable <- notable_contexts(test, check_level(alpha))
  shown <- if (length(notable) > 0) notable else utils::head(notable_contexts(test, 1), 3)
  contexts <- test$contexts[utils::head(shown, check_whole(n, min = 1, max = 50)), ]
  places <- lapply(contexts$context, function(name) group_places(cells[cells$context == name, ]))

  sizes <- vapply(places, nrow, 0L)
  context <- rep(seq_along(sizes), sizes)
  y <- -seq_along(context) - (context - 1)
  x <- do.call(rbind, places)
  groups <- levels(cells$group)
  # Points that coincide would hide each other.
  nudge <- (seq_along(groups) / (length(groups) + 1) - 0.5) * 0.6
  group <- factor(groups[col(x)], groups)
  points <- list(x = as.vector(x), y = y - nudge[group], group = group)
  titles <- paste0(short_contexts(contexts, 28), "\np = ", format_number(contexts$p_adjusted, 2))
  list(
    contexts = new_table(list(y = as.vector(tapply(y, context, mean)), label = titles)),
    rows = new_table(list(y = y, label = paste("then", shorten_labels(rownames(x), 20)))),
    points = new_table(take_rows(points, !is.na(points$x))),
    height = -min(y),
    caption = groups_caption(nrow(contexts), length(notable), alpha),
    naming = list(labels = display_labels(groups), prefixes = "")
  )
}

#' @param cells The rows of a test's `probabilities` for one context.
#' @return A matrix of stretched probabilities, with a named row for each state that differs most
#'   and a column for each group. It is `NA` for a group that never meets the context.
#' @noRd
group_places <- function(cells) {
  states <- unique(cells$state)
  totals <- sum_by(cells$count, as.integer(cells$group), nlevels(cells$group))
  places <- matrix(0, length(states), length(totals), dimnames = list(display_labels(states), NULL))
  places[cbind(match(cells$state, states), as.integer(cells$group))] <- stretch(cells$probability)
  spread <- drop((places - drop(places %*% proportions(totals)))^2 %*% totals)
  places[, totals == 0] <- NA
  # The last state only mirrors the others.
  count <- min(max(length(states) - 1, 1), 3)
  places[order(-round(spread, 9))[seq_len(count)], , drop = FALSE]
}

groups_caption <- function(shown, notable, alpha) {
  what <- if (notable == 0) {
    "No context differs"
  } else if (shown < notable) {
    paste("The strongest", shown, "of", notable, "contexts that differ")
  } else {
    "Contexts that differ"
  }
  paste0("Probability of the next state. ", what, " at a level of ", format_number(alpha, 3))
}

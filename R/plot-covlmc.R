#' Plot a VLMC with covariates, or its tuning
#'
#' A model is plotted as a [plain one][plot.ctxtree_tree] is, with the observed distribution of the
#' next state in each context. A last panel has a column for each term and lag that some context
#' uses. There, a bar in the colour of a state shows its effect: the change in its log-odds, against
#' the [reference state][coef.ctxtree_covlmc], for one standard deviation of a number or for a level
#' of a factor. Bars to the right make the state likelier. The panel has at most 24 columns, those
#' of the latest lags. Where `max_depth` cuts the tree, a row that is no context shows no effect.
#'
#' Effects above 5, and the diverging ones of a separated fit, do not set the scale. A bar that
#' would pass the edge of its column stops there, marked `<` or `>`, and a diverging one is pale.
#'
#' A tuning is plotted as [that of a plain VLMC][plot.ctxtree_tune] is, against `alpha`.
#'
#' `ggplot2::autoplot()` draws the same. For a tuning, each column of the results has a facet.
#'
#' @inheritParams plot.ctxtree_tree
#' @param x A VLMC with covariates, or the result of [tune_covlmc()].
#' @param value A string: `"criterion"` or `"likelihood"`.
#' @param cutoff A string, which must be `"quantile"`: these models have no native scale.
#' @param ... For a tuning, arguments for [plot.default()]. Otherwise not used.
#' @return `plot()` returns `x` invisibly; `autoplot()` returns a ggplot.
#' @examples
#' tuned <- tune_covlmc(airquality$Temp > 80, airquality["Wind"], criterion = "AIC")
#' plot(tuned)
#' plot(as_covlmc(tuned))
#' @export
plot.ctxtree_covlmc <- function(x, max_depth = NULL, main = NULL, ...) {
  check_no_dots(...)
  layout <- effects_layout(open_covlmc(x, "x"), max_depth, "x")
  draw_tree(replace(layout, "bar_end", layout$effects_end), main, function(whole, cex) {
    draw_bars(layout, cex)
    draw_effects(layout)
  })
  invisible(x)
}

draw_effects <- function(layout) {
  columns <- layout$columns
  effects <- layout$effects
  edges <- graphics::par("usr")[3:4]
  if (nrow(columns) > 0) {
    graphics::rect(columns$xmin, edges[1], columns$xmax, edges[2], col = "grey94", border = NA)
    graphics::segments(columns$x, edges[1], columns$x, edges[2], col = "grey65")
    colours <- state_colours(length(layout$keys))[effects$state]
    colours <- ifelse(effects$is_pale, grDevices::adjustcolor(colours, pale_alpha), colours)
    graphics::rect(
      effects$xmin,
      effects$ymin,
      effects$xmax,
      effects$ymax,
      col = colours,
      border = NA
    )
    for (marks in split(layout$marks, layout$marks$hjust)) {
      graphics::text(marks, labels = marks$label, adj = c(marks$hjust[1], 0.5), cex = 0.7, font = 2)
    }
    cex <- 0.8 * graphics::par("cex")
    terms <- term_labels(columns, graphics::strwidth("n", cex = 0.8))
    graphics::mtext(columns$lag, 1, line = 0.1, at = columns$x, cex = cex)
    graphics::mtext(terms$label, 1, line = 1, at = terms$x, cex = cex)
  }
  draw_axis_title(layout$effects_title, (layout$effects_start + layout$effects_end) / 2)
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_covlmc, autoplot_covlmc)
autoplot_covlmc <- function(object, max_depth = NULL, ...) {
  check_no_dots(...)
  layout <- effects_layout(open_covlmc(object, "object"), max_depth, "object")
  sizing <- ggplot_sizing(layout)
  columns <- layout$columns
  bars <- rbind(cbind(layout$bars, is_pale = FALSE), layout$effects)
  bars$state <- factor(bars$state, seq_along(layout$keys))
  ticks <- layout_ticks(layout)
  terms <- term_labels(columns, layout$effects_end * 0.1 / sizing$width)
  sizing$width <- sizing$width * layout$bar_end / layout$effects_end
  ggplot_branches(layout, sizing) +
    ggplot2::geom_rect(
      aes_of(xmin = "xmin", xmax = "xmax"),
      columns,
      ymin = -Inf,
      ymax = Inf,
      fill = "grey94"
    ) +
    ggplot2::geom_vline(xintercept = columns$x, colour = "grey65", linewidth = 0.3) +
    ggplot2::geom_rect(
      aes_of(xmin = "xmin", xmax = "xmax", ymin = "ymin", ymax = "ymax", fill = "state"),
      bars,
      alpha = ifelse(bars$is_pale, pale_alpha, 1),
      show.legend = !is.null(sizing$legend)
    ) +
    ggplot2::geom_text(
      aes_of(x = "x", y = "y", label = "label", hjust = "hjust"),
      layout$marks,
      size = 2.8,
      fontface = "bold"
    ) +
    ggplot_bar_labels(layout, sizing) +
    ggplot2::scale_x_continuous(
      paste0("Steps into the past; next state; ", tolower(layout$effects_title)),
      breaks = c(ticks$depths, ticks$at[2], columns$x, terms$x),
      labels = c(ticks$depths, "50%", columns$lag, paste0("\n", terms$label, recycle0 = TRUE)),
      expand = ggplot2::expansion(0.01)
    )
}

#' @rdname plot.ctxtree_covlmc
#' @export
plot.ctxtree_covlmc_tune <- function(
  x,
  value = c("criterion", "likelihood"),
  cutoff = c("quantile", "native"),
  ...
) {
  check_quantile_scale(check_choice(cutoff))
  NextMethod()
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_covlmc_tune, autoplot_covlmc_tune)
autoplot_covlmc_tune <- function(object, ...) {
  check_no_dots(...)
  axis <- cutoff_axis(open_search(object, "object"), "quantile")
  titles <- c("Depth", "Contexts", "Log likelihood", "Covariate depth", "AIC", "BIC")
  ggplot_search(axis, object$results[-1], titles)
}

check_quantile_scale <- function(cutoff) {
  if (cutoff == "native") {
    abort_ctxtree(
      "{.arg cutoff} cannot be \"native\": a model with covariates has no such scale.",
      "Leave it out."
    )
  }
}

#' Plot a model search or a ROC curve
#'
#' For [tune_vlmc()], `plot()` shows one figure against the cutoff, and
#' `ggplot2::autoplot(x, cutoff, zoom)` shows the criterion, the log-likelihood, the depth and the
#' number of contexts. For [cv_vlmc()], both show the held-out loss against the cutoff, with a band
#' of one standard error. Dashed lines mark the choices. For the `roc` of [metrics()], `plot()`
#' draws a curve for each state.
#'
#' Cutoffs are on a log axis. Levels can span hundreds of powers of ten, so their axis is
#' logarithmic in `-log(alpha)`, which grows as the cutoff does. With `log` or `xlim` in `...`,
#' `plot()` uses an ordinary axis in the units of the cutoff.
#'
#' @param x The result of [tune_vlmc()] or [cv_vlmc()], or the `roc` of [metrics()].
#' @param value A string: `"criterion"` or `"likelihood"`.
#' @param cutoff A string: the scale of the cutoff, `"quantile"` or `"native"`.
#' @param ... Arguments for [plot.default()], such as `main` or `xlab`.
#' @param zoom A flag: whether to show only the models near the best. The curve then leaves the
#'   plot where they are far worse.
#' @return `plot()` returns `x` invisibly; `autoplot()` returns a ggplot.
#' @examples
#' x <- sunspot.month > median(sunspot.month)
#' plot(tune_vlmc(x))
#' plot(cv_vlmc(x))
#' plot(metrics(vlmc(x))$roc)
#' @export
plot.ctxtree_tune <- function(
  x,
  value = c("criterion", "likelihood"),
  cutoff = c("quantile", "native"),
  ...,
  zoom = TRUE
) {
  is_criterion <- check_choice(value) == "criterion"
  axis <- cutoff_axis(open_search(x, "x"), check_choice(cutoff), check_flag(zoom))
  figure <- x$results[[if (is_criterion) x$criterion else "loglikelihood"]]
  is_plain <- any(c("log", "xlim") %in% names(list(...)))
  defaults <- list(
    x = if (is_plain) axis$values else axis$at,
    y = figure,
    xlim = if (!is_plain) axis$limits,
    ylim = range_in_view(figure, axis$in_view),
    type = if (nrow(x$results) > 1) "l" else "p",
    xaxt = if (is_plain) "s" else "n",
    xlab = axis$title,
    ylab = if (is_criterion) x$criterion else "Log likelihood"
  )
  plot_with(defaults, ...)
  if (!is_plain) {
    graphics::axis(1, axis$breaks, axis$labels)
  }
  graphics::abline(v = defaults$x[axis$best], lty = 2, col = "grey40")
  graphics::points(defaults$x[axis$best], defaults$y[axis$best], pch = 19)
  invisible(x)
}

#' The range of the `values` that are `in_view`, or of all if those do not vary
#' @noRd
range_in_view <- function(values, in_view) {
  near <- range(values[in_view])
  if (near[1] < near[2]) near else range(values)
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_tune, autoplot_tune)
autoplot_tune <- function(object, cutoff = c("quantile", "native"), zoom = TRUE, ...) {
  check_no_dots(...)
  axis <- cutoff_axis(open_search(object, "object"), check_choice(cutoff), check_flag(zoom))
  shown <- object$results[c(object$criterion, "loglikelihood", "depth", "nb_contexts")]
  ggplot_search(axis, shown, c(object$criterion, "Log likelihood", "Depth", "Contexts"))
}

#' A facet for each column of the data frame `shown`, along a `cutoff_axis()`
#' @noRd
ggplot_search <- function(axis, shown, titles = names(shown)) {
  data <- data.frame(
    cutoff = axis$at,
    value = unlist(shown, use.names = FALSE),
    figure = factor(rep(titles, each = nrow(shown)), titles)
  )
  # ggplot2 tells the facets apart here only by their ranges.
  facet_limits <- function(whole) {
    figure <- Find(function(figure) isTRUE(all(range(figure) == whole)), shown)
    if (is.null(figure)) whole else range_in_view(figure, axis$in_view)
  }
  ggplot2::ggplot(data, aes_of(x = "cutoff", y = "value")) +
    (if (nrow(shown) > 1) ggplot2::geom_line() else ggplot2::geom_point()) +
    ggplot2::geom_vline(xintercept = axis$at[axis$best], linetype = 2, colour = "grey40") +
    ggplot2::facet_wrap("figure", scales = "free_y") +
    ggplot2::scale_y_continuous(limits = facet_limits, oob = function(values, range) values) +
    ggplot2::scale_x_continuous(
      breaks = axis$breaks,
      labels = axis$labels,
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::coord_cartesian(axis$limits) +
    ggplot2::labs(x = axis$title, y = NULL)
}

#' @rdname plot.ctxtree_tune
#' @export
plot.ctxtree_cv <- function(x, ..., zoom = TRUE) {
  curve <- loss_curve(open_search(x, "x"))
  defaults <- list(
    x = range(curve$cutoff),
    y = loss_range(curve, check_flag(zoom)),
    type = "n",
    log = "x",
    xlab = "Cut off (native scale)",
    ylab = "Held-out log-loss"
  )
  plot_with(defaults, ...)
  band <- list(x = c(curve$cutoff, rev(curve$cutoff)), y = c(curve$lower, rev(curve$upper)))
  graphics::polygon(band, col = "grey85", border = NA)
  graphics::lines(curve$cutoff, curve$loss, type = if (nrow(curve) > 1) "l" else "p")
  graphics::abline(v = c(x$cutoff_min, x$cutoff_1se), lty = 2, col = state_colours(2))
  graphics::legend(
    "top",
    c("min", "1se"),
    lty = 2,
    col = state_colours(2),
    bg = "white",
    inset = 0.02
  )
  invisible(x)
}

loss_curve <- function(x) {
  curve <- x$results
  curve$cutoff <- within_log_scale(curve$cutoff)
  cbind(curve, lower = curve$loss - curve$se, upper = curve$loss + curve$se)
}

#' The range of the band: with `zoom`, where it meets that of the best model
#' @noRd
loss_range <- function(curve, zoom) {
  in_view <- !zoom | curve$lower <= curve$upper[which.min(curve$loss)]
  range_in_view(c(curve$lower, curve$upper), in_view)
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_cv, autoplot_cv)
autoplot_cv <- function(object, zoom = TRUE, ...) {
  check_no_dots(...)
  curve <- loss_curve(open_search(object, "object"))
  chosen <- curve[match(c(object$cutoff_min, object$cutoff_1se), object$results$cutoff), ]
  chosen$rule <- factor(c("min", "1se"), c("min", "1se"))
  ggplot2::ggplot(curve, aes_of(x = "cutoff", y = "loss")) +
    ggplot2::geom_ribbon(aes_of(ymin = "lower", ymax = "upper"), fill = "grey80") +
    ggplot2::geom_line() +
    ggplot2::geom_vline(aes_of(xintercept = "cutoff", colour = "rule"), chosen, linetype = 2) +
    ggplot2::scale_colour_manual(values = state_colours(2)) +
    ggplot2::scale_x_log10() +
    ggplot2::coord_cartesian(ylim = loss_range(curve, check_flag(zoom))) +
    ggplot2::labs(x = "Cut off (native scale)", y = "Held-out log-loss")
}

#' @rdname plot.ctxtree_tune
#' @export
plot.ctxtree_roc <- function(x, ...) {
  defaults <- list(x = 0:1, y = 0:1, type = "n", xlab = "1 - specificity", ylab = "Sensitivity")
  plot_with(defaults, ...)
  graphics::abline(0, 1, lty = 3, col = "grey50")
  states <- unique(x$state)
  colours <- state_colours(length(states))
  for (index in seq_along(states)) {
    rows <- x$state == states[index]
    graphics::lines(1 - x$specificities[rows], x$sensitivities[rows], col = colours[index], lwd = 2)
  }
  columns <- ceiling(length(states) / 16)
  graphics::legend(
    "bottomright",
    distinct_labels(display_labels(states), 44 %/% columns),
    col = colours,
    lwd = 2,
    bty = "n",
    cex = if (length(states) > 8) 0.8 else 1,
    ncol = columns
  )
  invisible(x)
}

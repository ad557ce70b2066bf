# The loss of a smoothed model against the depth allowed. The axis is logarithmic in `depth + 1`,
# since the first few depths hold most of the gain.

#' @rdname summary.ctxtree_smooth
#' @export
plot.ctxtree_smooth <- function(x, ...) {
  about <- describe_smooth(open_smooth(x, "x"))
  curve <- depth_curve(about)
  is_plain <- any(c("log", "xlim") %in% ...names())
  at <- if (is_plain) curve$depth else curve$at
  defaults <- list(
    x = range(at),
    y = depth_range(curve, about$memory),
    type = "n",
    xaxt = if (is_plain) "s" else "n",
    xlab = depth_titles$x,
    ylab = depth_titles$y
  )
  plot_with(defaults, ...)
  if (!is_plain) {
    marked <- marked_depths(about$max_depth)
    graphics::axis(1, at[marked + 1], marked)
  }
  graphics::polygon(c(at, rev(at)), c(curve$lower, rev(curve$upper)), col = "grey85", border = NA)
  graphics::lines(at, curve$loss)
  graphics::abline(v = at[about$memory + 1], lty = 2, col = "grey40")
  graphics::points(at[about$memory + 1], curve$loss[about$memory + 1], pch = 19)
  invisible(x)
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_smooth, autoplot_smooth)
autoplot_smooth <- function(object, ...) {
  check_no_dots(...)
  about <- describe_smooth(open_smooth(object, "object"))
  curve <- depth_curve(about)
  marked <- marked_depths(about$max_depth)
  ggplot2::ggplot(curve, aes_of(x = "at", y = "loss")) +
    ggplot2::geom_ribbon(aes_of(ymin = "lower", ymax = "upper"), fill = "grey80") +
    (if (nrow(curve) > 1) ggplot2::geom_line()) +
    ggplot2::geom_vline(xintercept = curve$at[about$memory + 1], linetype = 2, colour = "grey40") +
    ggplot2::geom_point(data = curve[about$memory + 1, ]) +
    ggplot2::scale_x_continuous(
      breaks = curve$at[marked + 1],
      labels = marked,
      minor_breaks = NULL
    ) +
    ggplot2::coord_cartesian(ylim = depth_range(curve, about$memory)) +
    ggplot2::labs(x = depth_titles$x, y = depth_titles$y)
}

depth_titles <- list(x = "Depth allowed", y = "Held-out log-loss (nats a value)")

#' @param about A list from `describe_smooth()`.
#' @noRd
depth_curve <- function(about) {
  curve <- about$depths
  se <- replace(curve$se, is.na(curve$se), 0)
  cbind(curve, at = log1p(curve$depth), lower = pmax(curve$loss - se, 0), upper = curve$loss + se)
}

#' In a series of long runs the first step would flatten all the others, so depth 0 leaves the plot
#' @param memory A number: the depth that is marked.
#' @noRd
depth_range <- function(curve, memory) {
  excess <- curve$loss - min(curve$loss)
  shown <- if (memory > 1 && excess[1] > 5 * excess[2]) curve[-1, ] else curve
  range(shown$lower, shown$upper)
}

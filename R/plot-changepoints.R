#' Plot change points over their series
#'
#' The upper panel has the running share of each state, with its share in each piece as a level
#' line. Change points are dashed, and their credible intervals shaded. Of more than eight states,
#' those that differ most between the pieces are shown. The lower panel has the posterior of each
#' position, relative to its peak. `plot()` adds that of their number, and
#' `ggplot2::autoplot(object, window)` returns a ggplot of the two panels. The axis is in the times
#' of the series, if it has any.
#'
#' A change in how values depend on their past need not move the shares: compare the pieces' trees
#' with [as_vlmc()][summary.ctxtree_changepoints].
#'
#' @param x The result of [changepoints()].
#' @param main A string: the title, or `NULL`.
#' @param window A whole number: how many values each share is taken over. `NULL` stands for a
#'   twenty-fifth of the series, or more if that holds too few of each state.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' plot(changepoints(Nile > 1000, number = 0:1, max_depth = 1))
#' @export
plot.ctxtree_changepoints <- function(x, main = NULL, window = NULL, ...) {
  check_no_dots(...)
  layout <- changes_layout(open_changepoints(x, "x"), window)
  legend <- plain_legend(layout$labels, graphics::par("din")[1])
  colours <- state_colours(length(layout$labels))
  old <- start_panels(cbind(1:2, 3), main, legend, widths = c(7, 2), heights = c(2, 1))
  on.exit(graphics::par(old))

  graphics::par(mar = c(0.5, 3.5, 2, 1))
  start_changes(layout, range(layout$running$y, layout$levels$y, na.rm = TRUE), 1, xaxt = "n")
  graphics::axis(3, layout$changes$x, layout$changes$label, cex.axis = 0.9)
  for (line in split(layout$running, layout$running$state, drop = TRUE)) {
    graphics::lines(line$x, line$y, col = colours[line$state[1]])
  }
  levels <- layout$levels
  graphics::segments(levels$x, levels$y, levels$xend, col = colours[levels$state], lwd = 3)

  graphics::par(mar = c(3.5, 3.5, 0.5, 1))
  start_changes(layout, 0:1, 2, xlab = layout$axis, yaxp = c(0, 1, 1))
  graphics::lines(layout$peaks$x, layout$peaks$y, type = "h", col = "grey20")

  graphics::par(mar = c(3.5, 3.5, 2, 0.5))
  draw_chances(x$number$number, x$number$probability, "Change points")
  finish_panels(main, legend, colours)
  invisible(x)
}

start_changes <- function(layout, ylim, panel, xlab = "", ...) {
  graphics::plot.default(layout$xlim, ylim, "n", xlab = xlab, ylab = layout$titles[panel], ...)
  changes <- layout$changes
  if (nrow(changes) > 0) {
    edges <- graphics::par("usr")
    graphics::rect(changes$xmin, edges[3], changes$xmax, edges[4], col = "grey88", border = NA)
    graphics::abline(v = changes$x, lty = 2, col = "grey40")
    graphics::box()
  }
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_changepoints, autoplot_changepoints)
autoplot_changepoints <- function(object, window = NULL, ...) {
  check_no_dots(...)
  x <- open_changepoints(object, "object")
  layout <- changes_layout(x, window)
  in_panel <- function(table, panel) {
    cbind(table, panel = factor(rep(layout$titles[panel], nrow(table)), layout$titles))
  }
  intervals <- aes_of(xmin = "xmin", xmax = "xmax")
  levels <- aes_of(x = "x", y = "y", xend = "xend", yend = "y", colour = "state")
  peaks <- aes_of(x = "x", y = "y", xend = "x")
  ggplot2::ggplot(in_panel(layout$running, 1)) +
    ggplot2::geom_rect(intervals, layout$changes, ymin = -Inf, ymax = Inf, fill = "grey88") +
    ggplot2::geom_vline(aes_of(xintercept = "x"), layout$changes, linetype = 2, colour = "grey40") +
    ggplot2::geom_line(aes_of(x = "x", y = "y", colour = "state"), linewidth = 0.3, na.rm = TRUE) +
    ggplot2::geom_segment(levels, in_panel(layout$levels, 1), linewidth = 1) +
    ggplot2::geom_segment(peaks, in_panel(layout$peaks, 2), yend = 0, colour = "grey20") +
    ggplot2::geom_blank(aes_of(y = "y"), in_panel(data.frame(y = 0[nrow(layout$peaks) > 0]), 2)) +
    ggplot2::facet_grid(panel ~ ., scales = "free_y", switch = "y") +
    ggplot2::labs(x = layout$axis, y = NULL, caption = toString(evidence_note(x))) +
    ggplot_legend("colour", layout$labels, state_colours(length(layout$labels))) +
    ggplot2::theme(strip.placement = "outside", plot.margin = ggplot2::margin(5, 15, 5, 5))
}

#' @param window The user's argument.
#' @return A list: data frames of the `running` shares, their `levels` by piece, the `changes` and
#'   the `peaks` of their posteriors; the `labels` of the states shown; and the `xlim`, the name of
#'   the `axis` and the `titles` of the panels.
#' @noRd
changes_layout <- function(x, window) {
  enough <- min(5 * length(x$data$states), x$length %/% 5)
  window <- window %||% max(x$length %/% 25, enough, 15)
  window <- min(check_whole(window, 1), x$length)
  numbered <- numbered_values(x$data)
  times <- plottable_times(value_times(x$data)[numbered])
  at <- times %||% seq_along(numbered)
  shares <- piece_shares(x)
  shown <- telling_states(shares)
  state <- function(each) factor(rep(seq_along(shown), each = each))
  running <- running_shares(x$data$codes[numbered], shown, window)
  spans <- piece_spans(x)
  found <- x$positions
  list(
    running = data.frame(x = at[running$position], y = running$y, state = state(running$count)),
    levels = data.frame(
      x = at[spans$first],
      xend = at[spans$last],
      y = as.vector(shares[, shown]),
      state = state(nrow(shares))
    ),
    changes = data.frame(
      x = at[found$position],
      xmin = at[found$lower],
      xmax = at[found$upper],
      label = format(found[["time"]] %||% found$position, trim = TRUE)
    ),
    peaks = posterior_peaks(x$density, at),
    labels = display_labels(x$data$states)[shown],
    xlim = range(at),
    axis = paste0(
      if (is.null(times)) "Position" else "Time",
      if (nrow(found) > 0) paste0(", with ", 100 * x$level, "% credible intervals")
    ),
    titles = c(paste("Share of", format_count(window), "values"), "Posterior")
  )
}

plottable_times <- function(times) {
  if (inherits(times, c("Date", "POSIXct"))) {
    times
  } else if (is.numeric(unclass(times))) {
    as.double(times)
  }
}

#' The share of some `states` in a window around each of up to 800 positions, and `NA` in gaps
#' @return A list: each `position`, their `count`, and `y`, by position and then by state.
#' @noRd
running_shares <- function(codes, states, window) {
  position <- unique(round(seq(1, length(codes), length.out = 800)))
  before <- pmin(pmax(position - (window + 1) %/% 2, 0), length(codes) - window)
  within <- function(index) findInterval(before + window, index) - findInterval(before, index)
  observed <- replace(within(which(!is.na(codes))), is.na(codes[position]), NA)
  y <- unlist(lapply(states, function(state) within(which(codes == state)) / observed))
  list(position = position, count = length(position), y = unname(y))
}

#' Each posterior relative to its peak, with only the highest of positions too close to tell apart
#' @noRd
posterior_peaks <- function(density, at) {
  relative <- function(curve) curve$probability / max(curve$probability)
  y <- as.double(unlist(lapply(density, relative)))
  position <- as.integer(unlist(lapply(density, `[[`, "position")))
  rows <- utils::head(order(-y), sum(y > 0.002))
  rows <- rows[!duplicated(round(2000 * position[rows] / length(at)))]
  data.frame(x = at[position[rows]], y = y[rows])
}

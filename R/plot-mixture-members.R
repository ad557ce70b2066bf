# The series of each component of a mixture: their states over time.

plot_members <- function(layout, main) {
  count <- length(layout$titles)
  columns <- panel_columns(count)
  panels <- replace(integer(columns * ceiling(count / columns)), seq_len(count), seq_len(count))
  legend <- plain_legend(layout$labels, graphics::par("din")[1])
  old <- start_panels(matrix(panels, ncol = columns, byrow = TRUE), main, legend)
  on.exit(graphics::par(old))
  margins <- graphics::par("omi") + c(0.25, 0.25, 0, 0)
  graphics::par(mar = c(1.8, 2.2, 1.5, 1.2), omi = margins, las = 1, xaxs = "i", yaxs = "i")
  for (panel in seq_len(count)) {
    bars <- layout$bars[as.integer(layout$bars$panel) == panel, ]
    graphics::plot.default(layout$xlim, 0:1, "n", axes = FALSE, ann = FALSE)
    colours <- layout$colours[bars$state]
    graphics::rect(bars$xmin, bars$ymin, bars$xmax, bars$ymax, col = colours, border = NA)
    graphics::axis(1, layout$breaks, layout$ticks)
    graphics::axis(2, c(0, 0.5, 1), c("0", "0.5", "1"))
    graphics::box(col = "grey60")
    graphics::title(layout$titles[panel], line = 0.4, cex.main = 1)
  }
  size <- graphics::par("cex")
  graphics::mtext(c(layout$axis, "Share of the series"), 1:2, 0.2, TRUE, cex = size, las = 0)
  finish_panels(main, legend, layout$colours)
}

ggplot_members <- function(layout) {
  mapping <- aes_of(xmin = "xmin", xmax = "xmax", ymin = "ymin", ymax = "ymax", fill = "state")
  ggplot2::ggplot(layout$bars, mapping) +
    ggplot2::geom_rect() +
    ggplot2::facet_wrap("panel", ncol = panel_columns(length(layout$titles)), drop = FALSE) +
    ggplot2::scale_x_continuous(
      layout$axis,
      breaks = layout$breaks,
      labels = layout$ticks,
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_y_continuous("Share of the series", breaks = c(0, 0.5, 1)) +
    ggplot_legend("fill", layout$labels, layout$colours) +
    ggplot2::theme(panel.grid = ggplot2::element_blank())
}

panel_columns <- function(count) {
  if (count <= 3) count else ceiling(sqrt(count))
}

#' @param newdata,max_depth The user's arguments.
#' @return A list: a data frame of the `bars`; the `titles` of the panels; the `labels` and
#'   `colours` of the states; and the `xlim`, `breaks`, `ticks` and name of the `axis`.
#' @noRd
members_layout <- function(mixture, newdata, max_depth) {
  if (!is.null(max_depth)) {
    abort_ctxtree("{.arg max_depth} is for the trees, which {.arg newdata} replaces.", "Omit one.")
  }
  count <- length(mixture$components)
  check_limit(count, 25, "panels", "newdata", "Plot the trees, or fit fewer components.")
  data <- model_series(mixture, newdata)
  check_not_empty(data, "newdata")
  posterior <- score_series(mixture$components, mixture$proportions, data)$posterior
  panel <- max.col(posterior, "first")
  kinds <- commonest_states(data)
  longest <- max(data$lengths)
  sizes <- format_count(tabulate(panel[unique(data$segments$series)], count))
  room <- max(66 %/% panel_columns(count) - 14, 9)
  names <- distinct_labels(display_labels(names(mixture$components)), room)
  titles <- paste0(names, " (", sizes, " series)")
  bars <- state_bars(data, kinds$kind, panel, count)
  bars$panel <- factor(bars$panel, seq_len(count), titles)
  breaks <- unique(pmax(round(pretty(c(1, longest), 4)), 1))
  breaks <- breaks[breaks <= longest]
  list(
    bars = bars,
    titles = titles,
    labels = kinds$labels,
    colours = kinds$colours,
    xlim = c(0.5, longest + 0.5),
    breaks = breaks,
    ticks = shorten_labels(data$shape$columns[breaks] %||% format_count(breaks), 12),
    axis = if (is.null(data$shape$columns)) "Position" else "Time"
  )
}

#' @return A list: by state, the `kind` that it is shown as; and by kind, `labels` and `colours`.
#' @noRd
commonest_states <- function(data, most = 20) {
  labels <- display_labels(data$states)
  size <- length(labels)
  if (size <= most + 1) {
    return(list(kind = seq_len(size), labels = labels, colours = state_colours(size)))
  }
  shown <- sort(order(-tabulate(data$codes, size))[seq_len(most)])
  list(
    kind = match(seq_len(size), shown, nomatch = most + 1L),
    labels = c(labels[shown], "(others)"),
    colours = c(state_colours(most), "grey85")
  )
}

#' Stack the share of each `kind` of state, in each `panel` and each bin of positions
#' @noRd
state_bars <- function(data, kind, panel, panels) {
  longest <- max(data$lengths)
  width <- ceiling(longest / 150)
  edges <- unique(c(seq(0, longest, by = width), longest))
  weights <- counted_weights(data)
  cells <- expand.grid(state = seq_len(max(kind)), bin = seq_along(edges[-1]), panel = 1:panels)
  series <- rep(seq_along(data$lengths), data$lengths)
  column <- (sequence(data$lengths) - 1) %/% width + (panel[series] - 1) * (length(edges) - 1)
  cell <- kind[data$codes] + column * max(kind)
  totals <- sum_by(weights[series][!is.na(cell)], cell[!is.na(cell)], nrow(cells))
  room <- sum_by(weights, panel, panels)[cells$panel] * diff(edges)[cells$bin]
  share <- ifelse(totals > 0, totals / room, 0)
  top <- stats::ave(share, cells$bin, cells$panel, FUN = cumsum)
  corners <- list(xmin = edges[cells$bin] + 0.5, xmax = edges[cells$bin + 1] + 0.5)
  bars <- data.frame(corners, ymin = top - share, ymax = top, panel = cells$panel)
  cbind(bars, state = factor(cells$state))[share > 0, ]
}

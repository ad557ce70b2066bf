# The components of a mixture side by side.

plot_components <- function(layout, main) {
  size <- graphics::par("fin")
  line <- graphics::par("cin")[2] * graphics::par("cex")
  legend <- legend_plan(layout$naming, size[1])
  above <- min(legend_height(legend), size[2] / 3) + line * if (is.null(main)) 0.3 else 1.8
  below <- 3.8 * line
  text <- row_labelling(layout$y, size[2] - below - above)
  cex <- font_cex(text$font)
  labels <- shorten_labels(layout$labels[text$shown], max(size[1] * 40 / text$font, 8))
  labels <- paste0(labels, "  ")
  left <- max(graphics::strwidth(labels, "inches", cex)) + line / 2

  old <- graphics::par(mai = c(below, left, above, line / 2))
  on.exit(graphics::par(old))
  new_canvas(c(0, length(layout$titles)), length(layout$y), NULL)
  if (!is.null(main)) {
    graphics::title(main = check_string(main), line = above / line - 1.3)
  }
  graphics::text(0, layout$y[text$shown], labels, adj = 1, cex = cex, xpd = NA)
  fill_bars(layout, if (all(text$shown)) cex)
  draw_column_titles(layout)
  draw_legend(legend, state_colours(length(layout$keys)))
}

ggplot_components <- function(layout) {
  bars <- layout$bars
  bars$state <- factor(bars$state)
  count <- length(layout$titles)
  titles <- distinct_labels(layout$titles, max(70 %/% count, 9))
  text <- row_labelling(layout$y, 3.2)
  labels <- paste0(layout$naming$prefixes, layout$naming$labels)
  mapping <- aes_of(xmin = "xmin", xmax = "xmax", ymin = "ymin", ymax = "ymax", fill = "state")
  ggplot2::ggplot(thin_bars(bars), mapping) +
    ggplot2::geom_rect(show.legend = length(labels) <= most_legend_states) +
    ggplot2::scale_x_continuous(
      layout$caption,
      breaks = seq_len(count) - 1 + column_width / 2,
      labels = sprintf("%s\n%.0f%%", titles, 100 * layout$proportions),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::scale_y_continuous(
      NULL,
      breaks = layout$y[text$shown],
      labels = shorten_labels(layout$labels[text$shown]),
      expand = ggplot2::expansion(add = 0.2)
    ) +
    ggplot_legend("fill", labels, state_colours(length(labels))) +
    ggplot2::theme(
      panel.grid = ggplot2::element_blank(),
      axis.text.y = ggplot2::element_text(size = text$font)
    )
}

#' The fraction of a column that its bars take
#' @noRd
column_width <- 0.92

#' @param max_depth The user's argument.
#' @return A list: the `y` and `labels` of the rows; the `titles` and `proportions` of the
#'   columns; the `bars`, with a flag `own`; a `caption`; and `keys` and `naming`, as from
#'   `tree_layout()`.
#' @noRd
mixture_layout <- function(mixture, max_depth) {
  whole <- lapply(mixture$components, component_vlmc)
  max_depth <- if (is.null(max_depth)) {
    min(vapply(whole, depth_that_fits, 0, 40))
  } else if (length(max_depth) > 1 && is.list(max_depth) || is.matrix(max_depth)) {
    abort_argument(max_depth, "max_depth", "a whole number, or the series by name, as `newdata =`")
  } else {
    check_whole(max_depth, max = Inf)
  }
  trees <- lapply(unname(whole), cut_tree, max_depth)
  check_limit(sum(vapply(trees, context_number, 0)), 20000, "bars", "x", "Lower `max_depth`.")
  own <- lapply(trees, context_words)
  words <- do.call(c, own)
  words <- words[sort(unique(names(words)), method = "radix")]
  pasts <- dts_of_words(words, trees[[1]]$states)
  continued <- with_next_values(pasts)
  y <- -seq_along(words)
  bars <- lapply(seq_along(trees), function(column) {
    nodes <- predicting_nodes(trees[[column]], continued)[cumsum(continued$lengths)]
    bars <- bar_table(probability_matrix(trees[[column]], nodes, "x"), y, column - 1, column_width)
    row <- round(-(bars$ymin + bars$ymax) / 2)
    cbind(bars, own = names(words)[row] %in% names(own[[column]]))
  })
  naming <- state_keys(pasts$states, max(pasts$lengths))
  labels <- paste_pieces(naming$keys[pasts$codes], pasts$lengths, " ")
  deepest <- max(vapply(whole, depth, 0))
  bars <- do.call(rbind, bars)
  hint <- if (!all(bars$own)) "Thin bars are not the component's own contexts"
  note <- if (deepest > max_depth) paste("Cut at depth", max_depth, "of", deepest)
  list(
    y = y,
    labels = replace(labels, pasts$lengths == 0, "(root)"),
    titles = display_labels(names(whole)),
    proportions = mixture$proportions,
    bars = bars,
    keys = naming$keys,
    naming = naming,
    caption = paste(c("Next state", hint, note), collapse = ". ")
  )
}

#' The codes of each context, under names that sort as the rows of a tree do
#' @noRd
context_words <- function(tree) {
  points <- context_points(tree)
  recent_first <- sprintf("%05d", spell(tree, points, reverse = TRUE))
  names <- paste0(":", paste_pieces(recent_first, points$depth, ""))
  stats::setNames(split_lengths(spell(tree, points), points$depth), names)
}

dts_of_words <- function(words, states) {
  parts <- list(
    codes = unlist(words, use.names = FALSE),
    states = states,
    lengths = unname(lengths(words)),
    shape = list(kind = "list")
  )
  new_dts(parts, "x")
}

thin_bars <- function(bars) {
  inset <- 0.36 * (bars$ymax - bars$ymin) * !bars$own
  replace(bars, c("ymin", "ymax"), list(bars$ymin + inset, bars$ymax - inset))
}

#' @param cex A number: the size at which text fits a row, or `NULL` if none does.
#' @noRd
fill_bars <- function(layout, cex) {
  bars <- thin_bars(layout$bars)
  colours <- state_colours(length(layout$keys))[bars$state]
  graphics::rect(bars$xmin, bars$ymin, bars$xmax, bars$ymax, col = colours, border = NA)
  if (length(layout$keys) > 8 && !is.null(cex)) {
    cex <- min(cex, font_cex(9))
    layout$bars <- bars[bars$own, ]
    named <- bar_labels(layout, graphics::strwidth("n", cex = cex))
    if (nrow(named) > 0) graphics::text(named, labels = named$label, col = named$colour, cex = cex)
  }
}

draw_column_titles <- function(layout) {
  count <- length(layout$titles)
  room <- 72 * graphics::par("pin")[1] / count
  widest <- 0.7 * max(nchar(layout$titles, "width"), 4)
  font <- min(max(room / widest, least_font + 1), 11)
  # Titles that are too wide take turns on two lines.
  lines <- if (font * widest > room + 1) 2 else 1
  titles <- distinct_labels(layout$titles, max((room + 20 * (lines - 1)) %/% (0.69 * font), 9))
  cex <- font_cex(font)
  middles <- seq_len(count) - 1 + column_width / 2
  # An axis leaves out any labels that would still overlap.
  write <- function(at, labels, line, ...) {
    graphics::axis(1, at, labels, FALSE, line, cex.axis = cex, gap.axis = 0, ...)
  }
  write(middles, sprintf("%.0f%%", 100 * layout$proportions), -1, col.axis = "grey35")
  for (line in seq_len(min(lines, count))) {
    turn <- seq(line, count, by = lines)
    write(middles[turn], titles[turn], 0.8 * line - 0.9, font = 2)
  }
  middle <- graphics::grconvertX(0.5, "nfc")
  graphics::mtext(layout$caption, 1, line = 2.6, at = middle, cex = 0.8 * graphics::par("cex"))
}

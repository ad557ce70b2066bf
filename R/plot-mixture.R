#' Plot the components of a mixture side by side
#'
#' Each component has a column, labelled with its name and proportion. There is a row for each
#' context of any component, oldest value first, so that a row compares what they predict after the
#' same past. A bar shows the distribution of the next state. It is thin where the row is not one of
#' that component's own contexts, so the thick bars of a column are its tree.
#'
#' States and crowded rows are labelled as in [plot.ctxtree_tree()], which draws the branches of one
#' component: `plot(as_vlmc(x, 1))`.
#'
#' @param x The result of [vlmc_mixture()].
#' @param max_depth A whole number, or `Inf`: the depth at which the plot stops. By default it stops
#'   before any component has over 40 nodes. A note says where the trees were cut.
#' @inheritParams plot.ctxtree_tree
#' @return `x`, invisibly.
#' @examples
#' activity <- cut(sunspot.month, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' decades <- split(activity, time(sunspot.month) %/% 10)
#' set.seed(1)
#' plot(vlmc_mixture(decades, k = 2))
#' @export
plot.ctxtree_mixture <- function(x, max_depth = NULL, main = NULL, ...) {
  check_no_dots(...)
  layout <- mixture_layout(open_mixture(x, "x"), max_depth)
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
  invisible(x)
}

#' The share of a column that its bars take
#' @noRd
column_width <- 0.92

#' @param max_depth The user's argument.
#' @return A list: the `y` and `labels` of the rows; the `titles` and `shares` of the columns; the
#'   `bars`, with a flag `own`; and `keys`, `naming` and `note`, as from `tree_layout()`.
#' @noRd
mixture_layout <- function(mixture, max_depth) {
  whole <- mixture$components
  max_depth <- if (is.null(max_depth)) {
    min(vapply(whole, depth_that_fits, 0, 40))
  } else {
    check_whole(max_depth, max = Inf)
  }
  trees <- lapply(unname(whole), cut_tree, max_depth)
  check_limit(sum(vapply(trees, context_number, 0)), 20000, "bars", "x", "Lower `max_depth`.")
  own <- lapply(trees, context_words)
  words <- do.call(c, own)
  words <- words[sort(unique(names(words)), method = "radix")]
  pasts <- dts_of_words(words, trees[[1]]$states)
  y <- -seq_along(words)
  bars <- lapply(seq_along(trees), function(column) {
    nodes <- final_nodes_of(trees[[column]], pasts)
    bars <- bar_table(probability_matrix(trees[[column]], nodes, "x"), y, column - 1, column_width)
    row <- round(-(bars$ymin + bars$ymax) / 2)
    cbind(bars, own = names(words)[row] %in% names(own[[column]]))
  })
  naming <- state_keys(pasts$states, max(pasts$lengths))
  labels <- paste_pieces(naming$keys[pasts$codes], pasts$lengths, " ")
  deepest <- max(vapply(whole, depth, 0))
  list(
    y = y,
    labels = replace(labels, pasts$lengths == 0, "(root)"),
    titles = display_labels(names(whole)),
    shares = mixture$proportions,
    bars = do.call(rbind, bars),
    keys = naming$keys,
    naming = naming,
    note = if (deepest > max_depth) paste("Cut at depth", max_depth, "of", deepest)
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

#' @param cex A number: the size at which text fits a row, or `NULL` if none does.
#' @noRd
fill_bars <- function(layout, cex) {
  bars <- layout$bars
  colours <- state_colours(length(layout$keys))[bars$state]
  inset <- 0.36 * (bars$ymax - bars$ymin) * !bars$own
  graphics::rect(
    bars$xmin,
    bars$ymin + inset,
    bars$xmax,
    bars$ymax - inset,
    col = colours,
    border = NA
  )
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
  write(middles, sprintf("%.0f%%", 100 * layout$shares), -1, col.axis = "grey35")
  for (line in seq_len(min(lines, count))) {
    turn <- seq(line, count, by = lines)
    write(middles[turn], titles[turn], 0.8 * line - 0.9, font = 2)
  }
  hint <- if (!all(layout$bars$own)) "Thin bars are not the component's own contexts"
  caption <- paste(c("Next state", hint, layout$note), collapse = ". ")
  middle <- graphics::grconvertX(0.5, "nfc")
  graphics::mtext(caption, 1, line = 2.6, at = middle, cex = 0.8 * graphics::par("cex"))
}

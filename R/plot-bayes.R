# Plots of a posterior and of change points.

#' @rdname summary.ctxtree_bayes
#' @export
plot.ctxtree_bayes <- function(x, threshold = 0.1, main = NULL, ...) {
  check_no_dots(...)
  about <- summary(open_bayes(x, "x"), threshold)
  leaves <- utils::head(about$contexts, 40)
  naming <- state_keys(about$state_space, max(lengths(leaves$context), 0))
  labels <- sequence_labels(leaves$context, naming$keys, about$state_space, " ")
  legend <- if (any(nzchar(naming$prefixes))) legend_plan(naming, graphics::par("din")[1])

  old <- two_panels(c(3, 2), main, legend_height(legend))
  on.exit(graphics::par(old))
  note <- if (nrow(about$contexts) > 40) paste0("(top 40 of ", nrow(about$contexts), ")")
  draw_leaf_chances(leaves$probability, shorten_labels(labels), note)
  draw_chances(about$depths$depth, about$depths$probability, "Depth of the model")
  finish_panels(main, legend)
  invisible(x)
}

#' @rdname changepoints
#' @export
plot.ctxtree_changepoints <- function(x, main = NULL, ...) {
  check_no_dots(...)
  x <- open_changepoints(x, "x")
  old <- two_panels(c(5, 2), main)
  on.exit(graphics::par(old))
  graphics::plot.default(
    c(1, x$length),
    0:1,
    type = "n",
    xlab = paste0("Position, with ", 100 * x$level, "% credible intervals"),
    ylab = "Posterior, relative to its peak"
  )
  found <- x$positions
  colours <- rep_len(state_colours(2), nrow(found))
  for (change in seq_len(nrow(found))) {
    curve <- x$density[[change]]
    heights <- curve$probability / max(curve$probability)
    shown <- heights > 0.002
    graphics::lines(curve$position[shown], heights[shown], type = "h", col = colours[change])
  }
  graphics::segments(found$lower, rep(-0.02, nrow(found)), found$upper, lwd = 3, lend = 2)
  graphics::axis(3, found$position, as.character(found$position), cex.axis = 0.8)
  draw_chances(x$number$number, x$number$probability, "Change points")
  finish_panels(main)
  invisible(x)
}

draw_leaf_chances <- function(chances, labels, note) {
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
  graphics::title(xlab = paste("Chance of being a leaf", note))
}

draw_chances <- function(values, chances, title) {
  graphics::barplot(
    chances,
    names.arg = values,
    col = state_colours(1),
    border = NA,
    xlab = title,
    ylab = "Posterior probability"
  )
}

#' Split the page, below a title and a legend of some `height` in inches
#' @return The old settings of `par()`.
#' @noRd
two_panels <- function(widths, main, height = 0) {
  title <- if (is.null(main)) 0 else 0.4 * length(check_string(main))
  old <- graphics::par(c("mfrow", "mar", "mgp", "oma"))
  graphics::layout(t(1:2), widths)
  graphics::par(mar = c(3.5, 3.5, 2, 1), mgp = c(2.2, 0.6, 0), omi = c(0, 0, height + title, 0))
  old
}

finish_panels <- function(main, legend = NULL) {
  top <- graphics::par("omi")[3]
  if (!is.null(legend)) {
    bottom <- graphics::grconvertY(1, "nic")
    draw_legend(legend, NULL, graphics::grconvertX(0.5, "ndc"), bottom)
  }
  graphics::title(main = main, outer = TRUE, line = top / graphics::par("csi") - 1.5)
}

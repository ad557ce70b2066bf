# Base graphics in several panels, below one title and one legend.

#' @param panels,... Arguments for `layout()`.
#' @param main The user's title.
#' @param legend A list from `legend_plan()`, or `NULL`.
#' @return The old settings of `par()`.
#' @noRd
start_panels <- function(panels, main, legend, ...) {
  title <- if (is.null(main)) 0 else 0.4 * length(check_string(main))
  old <- graphics::par(c("mfrow", "cex", "mar", "mgp", "oma"))
  graphics::layout(panels, ...)
  graphics::par(cex = max(graphics::par("cex"), 0.8), mar = c(3.5, 3.5, 2, 1), mgp = c(2.2, 0.6, 0))
  graphics::par(omi = c(0, 0, legend_height(legend) + title, 0))
  old
}

finish_panels <- function(main, legend, colours = NULL) {
  top <- graphics::par("omi")[3]
  draw_legend(legend, colours, graphics::grconvertX(0.5, "ndc"), graphics::grconvertY(1, "nic"))
  graphics::title(main = main, outer = TRUE, line = top / graphics::par("csi") - 1.5)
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

#' A legend of plain labels for a page of that `width`, in inches
#' @noRd
plain_legend <- function(labels, width) {
  legend_plan(list(labels = labels, prefixes = ""), width)
}

#' The same in ggplot2, for a factor of indices into `labels`
#' @param aesthetic A string: `"colour"` or `"fill"`.
#' @noRd
ggplot_legend <- function(aesthetic, labels, colours) {
  plan <- plain_legend(labels, 6.3)
  list(
    ggplot2::scale_discrete_manual(
      aesthetic,
      name = NULL,
      values = colours,
      limits = as.character(seq_along(labels)),
      labels = plan$labels,
      guide = ggplot2::guide_legend(ncol = plan$columns)
    ),
    ggplot2::theme_minimal(),
    ggplot2::theme(legend.position = "top", legend.key.size = ggplot2::unit(plan$font, "pt"))
  )
}

# What the plots share.

#' Okabe and Ito's colours, which colour-blind readers can tell apart, for up to 8 states. Beyond
#' that, neighbours differ in lightness as well as in hue.
#' @noRd
state_colours <- function(count) {
  if (count <= 8) {
    unname(grDevices::palette.colors(9, "Okabe-Ito"))[c(6, 2, 4, 8, 3, 7, 5, 9)][seq_len(count)]
  } else {
    place <- seq_len(count) - 1
    grDevices::hcl(15 + 360 * place / count, 65, c(40, 85, 62)[place %% 3 + 1])
  }
}

#' The height of each node of a tree in preorder. Rows count down from -1. A node without a row of
#' its own sits midway between the rows of its descendants.
#' @param parent An integer vector, 0 for the root.
#' @param has_row A logical vector, `TRUE` for every leaf at least.
#' @noRd
row_heights <- function(parent, has_row) {
  row <- cumsum(has_row)
  last <- seq_along(parent)
  for (node in children_first(parent)) {
    last[parent[node]] <- max(last[parent[node]], last[node])
  }
  -ifelse(has_row, row, (row + 1 + row[last]) / 2)
}

new_canvas <- function(xlim, rows, main) {
  if (!is.null(main)) {
    check_string(main)
  }
  graphics::plot.new()
  graphics::plot.window(xlim, c(-rows - 0.5, -0.5), xaxs = "i", yaxs = "i")
  graphics::title(main = main)
}

#' Call `plot()` with defaults that the user's `...` can override
#' @noRd
plot_with <- function(defaults, ...) {
  given <- list(...)
  arguments <- c(defaults[setdiff(names(defaults), names(given))], given)
  do.call(graphics::plot.default, arguments)
}

#' `ggplot2::aes()` from the names of columns
#' @noRd
aes_of <- function(...) {
  ggplot2::aes(!!!rlang::syms(list(...)))
}

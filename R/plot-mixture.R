#' Plot the components of a mixture, or their series
#'
#' Without `newdata`, each component has a column, labelled with its name and proportion. There is a
#' row for each context of any component, oldest value first, so that a row compares what they
#' predict after the same past. A bar shows the distribution of the next state. It is thin where the
#' row is not one of that component's own contexts, so the thick bars of a column are its tree.
#'
#' States and crowded rows are labelled as in [plot.ctxtree_tree()], which draws the branches of one
#' component: `plot(as_vlmc(x, 1))`.
#'
#' With `newdata`, each component has a panel with the series for which it is the likeliest: the
#' share of them, by weight, in each state at each position. Series that have ended or are in a gap
#' leave white space. Beyond 150 positions, neighbours are averaged; beyond 20 states, the rarest
#' are shown as one.
#'
#' `ggplot2::autoplot(object, max_depth, newdata)` returns either picture as a ggplot.
#'
#' @param x The result of [vlmc_mixture()].
#' @param max_depth A whole number, or `Inf`: the depth at which the plot stops. By default it stops
#'   before any component has over 40 nodes. A note says where the trees were cut.
#' @param newdata Series in any form that [dts()] takes, such as those of the fit.
#' @inheritParams plot.ctxtree_tree
#' @return `x`, invisibly.
#' @examples
#' activity <- cut(sunspot.month, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' decades <- split(activity, time(sunspot.month) %/% 10)
#' set.seed(1)
#' kinds <- vlmc_mixture(decades, k = 2)
#' plot(kinds)
#' plot(kinds, newdata = decades)
#' @export
plot.ctxtree_mixture <- function(x, max_depth = NULL, main = NULL, newdata, ...) {
  check_no_dots(...)
  mixture <- open_mixture(x, "x")
  if (missing(newdata)) {
    plot_components(mixture_layout(mixture, max_depth), main)
  } else {
    plot_members(members_layout(mixture, newdata, max_depth), main)
  }
  invisible(x)
}

#' @rawNamespace S3method(ggplot2::autoplot, ctxtree_mixture, autoplot_mixture)
autoplot_mixture <- function(object, max_depth = NULL, newdata, ...) {
  check_no_dots(...)
  mixture <- open_mixture(object, "object")
  if (missing(newdata)) {
    ggplot_components(mixture_layout(mixture, max_depth))
  } else {
    ggplot_members(members_layout(mixture, newdata, max_depth))
  }
}

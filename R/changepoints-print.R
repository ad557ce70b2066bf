# Printing change points.

#' Check the result of `changepoints()`, which may have been saved
#' @noRd
open_changepoints <- function(x, arg) {
  check_format_version(x, arg)
  is_whole <- is_column_list(x$number, c("number", "probability")) &&
    is_column_list(x$positions, c("position", "lower", "upper")) &&
    all(
      is_number(x$level),
      is_number(x$length),
      rlang::is_bool(x$is_exact),
      length(x$density) == length(x$positions$position),
      vapply(x$density, is_column_list, NA, c("position", "probability")),
      length(x$models) == length(x$density) + 1,
      vapply(x$models, inherits, NA, "ctxtree_bayes")
    )
  if (!is_whole) {
    abort_damaged(arg, "its positions and pieces do not fit together")
  }
  x
}

#' @export
print.ctxtree_changepoints <- function(x, ...) {
  x <- open_changepoints(x, "x")
  states <- list_states(states(x$models[[1]]))
  writeLines(c(
    paste("Change points in", format_count(x$length), "values on", states),
    paste0(" Posterior of their number", if (!x$is_exact) ", summed over a grid", ":")
  ))
  print(stats::setNames(round(x$number$probability, 3), x$number$number))
  if (nrow(x$positions) > 0) {
    writeLines(paste0(" Positions, with ", 100 * x$level, "% credible intervals:"))
    print(x$positions)
  }
  if (nrow(x$number) > 1 && which.max(x$number$probability) == nrow(x$number)) {
    writeLines("The largest number allowed is the likeliest: a higher `number` may do better.")
  }
  invisible(x)
}

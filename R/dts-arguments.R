# The series that an argument holds.

#' The series that an argument holds, which may be empty
#' @param x Anything that `dts()` takes with no further argument.
#' @param arg A string: the name of the user's argument.
#' @return A `ctxtree_dts`.
#' @noRd
as_dts <- function(x, arg) {
  finish_argument(read_argument(x, arg), arg)
}

#' @param declared A vector of values that are states whatever they look like, or `NULL`.
#' @return `x` if it is a `ctxtree_dts`, or else a list from `read_series()`.
#' @noRd
read_argument <- function(x, arg, declared = NULL) {
  if (!missing(x) && is_dts(x)) {
    return(open_dts(x, arg))
  }
  drop_blanks(keep_missing_code(read_series(x, arg), declared), declared)
}

#' @param parts From `read_argument()`.
#' @param is_declared A flag: whether its states are known to be right.
#' @noRd
finish_argument <- function(parts, arg, is_declared = FALSE) {
  if (is_dts(parts)) {
    return(parts)
  }
  data <- new_dts(parts, arg)
  warn_of_table(parts, arg, is_declared)
  data
}

#' A series fit to grow a tree from
#' @noRd
as_training_data <- function(x) {
  data <- plain_series(x)
  if (!is.null(data)) {
    return(data)
  }
  if (is_dts(check_not_null(x, "x"))) {
    data <- open_dts(x, "x")
    return(check_trainable(data, data))
  }
  parts <- drop_blanks(read_series(x, "x"))
  data <- check_trainable(new_dts(parts, "x"), parts)
  warn_of_misreading(parts, data)
  data
}

#' @param parts What `data` was made from.
#' @noRd
check_trainable <- function(data, parts) {
  check_not_empty(data, "x")
  if (looks_unsplit(data)) {
    abort_ctxtree(
      "{.arg x} has whole strings for states: {quote_labels(data$states, 2)}.",
      "{advice_on_splitting(parts)}",
      "series"
    )
  }
  check_growable(data)
}

#' @param data A `ctxtree_dts`, or surveyed shards.
#' @noRd
check_growable <- function(data) {
  if (length(data$states) < 2) {
    abort_ctxtree(
      "{.arg x} has only one state, {quote_labels(data$states)}.",
      "Give a series that varies, or declare the other states with `dts(x, vals = )`.",
      "series"
    )
  }
  remedy <- "Group values with `cut()`, or lump rare ones with `dts(x, other = , min_count = )`."
  check_limit(length(data$states), 65535, "states", "x", remedy)
  if (!any(data$segments$weight > 0)) {
    abort_ctxtree("All the {.arg weights} are 0.", "Give some series a positive weight.", "series")
  }
  data
}

#' @param kind A string: the kind of the error.
#' @noRd
check_not_null <- function(x, arg, kind = "series") {
  if (missing(x)) {
    abort_argument(x, arg, "a vector, a list of vectors or a table")
  }
  if (is.null(x)) {
    abort_ctxtree(
      "{.arg {arg}} cannot be NULL.",
      "Give a series; if it is a column, check its spelling against the `names()` of the table.",
      kind
    )
  }
  x
}

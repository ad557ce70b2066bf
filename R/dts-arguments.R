# The series that an argument holds: training data, or new data for a model.

#' The series that an argument holds, which may be empty
#' @param x Anything that `dts()` takes with no further argument.
#' @param arg A string: the name of the user's argument.
#' @return A `ctxtree_dts`.
#' @noRd
as_dts <- function(x, arg) {
  if (!missing(x) && is_dts(x)) open_dts(x, arg) else new_dts(read_series(x, arg), arg)
}

#' A series fit to grow a tree from
#' @noRd
as_training_data <- function(x) {
  data <- if (!missing(x) && is_dts(x)) open_dts(x, "x") else dts(x)
  check_not_empty(data, "x")
  if (looks_unsplit(data)) {
    abort_ctxtree(
      "{.arg x} has whole strings for states: {quote_labels(data$states, 2)}.",
      "Split them with {.arg sep}: `dts(x, sep = \"\")` makes each character a value.",
      "series"
    )
  }
  if (length(data$states) < 2) {
    abort_ctxtree(
      "{.arg x} has only one state, {quote_labels(data$states)}.",
      "Give a series that varies, or declare the other states with `dts(x, vals = )`.",
      "series"
    )
  }
  check_limit(length(data$states), 65535, "states", "x", "Group the values, with `cut()` say.")
  if (!any(data$segments$weight > 0)) {
    abort_ctxtree("All the {.arg weights} are 0.", "Give some series a positive weight.", "series")
  }
  data
}

#' A series coded by the states of `tree`
#' @noRd
as_new_data <- function(x, tree, arg) {
  if (!missing(x) && is.null(x)) {
    abort_argument(x, arg, "a series; if it is a column of a table, check the spelling of its name")
  }
  use_states(as_dts(x, arg), tree$states, arg, "Recode it, or fit with `dts(x, vals = )`.")
}

#' One series of new data, without gaps, which may be empty
#' @noRd
as_one_past <- function(x, model, arg) {
  is_nothing <- !missing(x) && (is.null(x) || identical(x, list()))
  data <- as_new_data(if (is_nothing) logical() else x, model, arg)
  if (length(data$lengths) != 1 || anyNA(data$codes)) {
    abort_argument(x, arg, "one vector of states, without gaps")
  }
  data
}

#' `newdata` in the model's codes, or else the series that the model keeps
#' @noRd
given_series <- function(model, newdata) {
  if (!missing(newdata)) {
    return(as_new_data(newdata, model, "newdata"))
  }
  model$data %||%
    abort_ctxtree(
      "{.arg newdata} is missing, and the model does not keep its series.",
      "Give the series as {.arg newdata}, or fit with `keep_match = TRUE`."
    )
}

#' The same where `newdata` has another name, `arg`, whose value is `alias`
#' @noRd
given_series_or <- function(model, newdata, alias, arg) {
  if (!missing(alias) && !missing(newdata)) {
    abort_ctxtree("{.arg {arg}} and {.arg newdata} are two names for the series.", "Give only one.")
  }
  if (missing(alias)) given_series(model, newdata) else as_new_data(alias, model, arg)
}

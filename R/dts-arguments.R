# The series that an argument holds: training data, or new data for a model.

#' The series that an argument holds, which may be empty
#' @param x Anything that `dts()` takes with no further argument.
#' @param arg A string: the name of the user's argument.
#' @param states A vector of states to code the series by, or `NULL` for its own.
#' @return A `ctxtree_dts`.
#' @noRd
as_dts <- function(x, arg, states = NULL) {
  remedy <- "Recode it, or fit with `dts(x, vals = )`."
  code <- function(parts) if (is.null(states)) parts else use_states(parts, states, arg, remedy)
  if (!missing(x) && is_dts(x)) {
    return(code(open_dts(x, arg)))
  }
  parts <- code(drop_blanks(read_series(x, arg), states))
  data <- new_dts(parts, arg)
  warn_of_table(parts, arg, is_declared = !is.null(states))
  data
}

#' The `states` of the last vector that passed every check, and its `size`. A vector that shows the
#' same states and is no shorter would pass too, which spares a bootstrap or a loop the checks.
#' @noRd
last_clean <- new.env(parent = emptyenv())

#' A series fit to grow a tree from
#' @noRd
as_training_data <- function(x) {
  states <- last_clean$states
  codes <- known_codes(x, states)
  if (!is.null(codes) && length(x) >= last_clean$size && are_own_states(states, x, codes)) {
    return(one_series(codes, states))
  }
  if (is_dts(check_not_null(x, "x"))) {
    data <- open_dts(x, "x")
    return(check_trainable(data, data))
  }
  parts <- drop_blanks(read_series(x, "x"))
  data <- check_trainable(new_dts(parts, "x"), parts)
  if (!warn_of_misreading(parts, data) && !is.null(known_codes(x, data$states))) {
    list2env(list(states = data$states, size = length(x)), last_clean)
  }
  data
}

#' Whether `states`, which cover `x`, are the very ones that `encode()` would find
#' @noRd
are_own_states <- function(states, x, codes) {
  if (is.object(x) || is.logical(x)) {
    return(TRUE)
  }
  # The order of text can change with the locale.
  !is.object(states) && !anyNA(match(seq_along(states), codes)) && !is.unsorted(states)
}

#' @param parts What `data` was made from.
#' @noRd
check_trainable <- function(data, parts) {
  check_not_empty(data, "x")
  if (looks_unsplit(data)) {
    abort_ctxtree(
      "{.arg x} has whole strings for states: {quote_labels(data$states, 2)}.",
      "{advice_on_layout(parts, 'x')}",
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
  check_limit(length(data$states), 65535, "states", "x", "Group the values, with `cut()` say.")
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

#' A series coded by the states of `tree`
#' @noRd
as_new_data <- function(x, tree, arg) {
  states <- .subset2(tree, "states")
  codes <- known_codes(x, states)
  if (is.null(codes)) {
    as_dts(check_not_null(x, arg, "argument"), arg, states)
  } else {
    one_series(codes, states)
  }
}

#' One series of new data, without gaps, which may be empty
#' @noRd
as_one_past <- function(x, model, arg) {
  is_nothing <- !missing(x) && (is.null(x) || identical(x, list()))
  data <- as_new_data(if (is_nothing) logical() else x, model, arg)
  if (length(.subset2(data, "lengths")) != 1 || anyNA(.subset2(data, "codes"))) {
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

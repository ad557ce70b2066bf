# New data for a model. `model` is anything with the fields `states` and, if it has any, `roles`.

#' A series coded by the states of `model`, with its `other` for those that it lacks
#' @param goes_on A flag: whether `x` may go on from an earlier past, and so needs no `begin`.
#' @noRd
as_new_data <- function(x, model, arg, goes_on = FALSE) {
  states <- .subset2(model, "states")
  needs_begin <- !goes_on && !is.null(.subset2(model, "roles")$begin)
  codes <- if (!needs_begin) known_codes(x, states)
  if (!is.null(codes)) {
    return(one_series(codes, states))
  }
  parts <- read_argument(check_not_null(x, arg, "argument"), arg, states)
  data <- finish_argument(use_model_states(parts, model, arg), arg, is_declared = TRUE)
  warn_of_skipped_state(data, states, arg)
  if (needs_begin) {
    warn_of_absent_begin(parts, model, arg)
  }
  data
}

#' @param parts A `ctxtree_dts`, or a list from `read_series()`.
#' @noRd
use_model_states <- function(parts, model, arg) {
  remedy <- paste(
    "To read unknown states as one, fit the model to `dts(x, other = \"?\")`;",
    "to keep this one apart, list it in `vals` there."
  )
  use_states(parts, .subset2(model, "states"), arg, remedy, .subset2(model, "roles")$other)
}

#' The codes of values that name states, so that `other` cannot stand in for them
#' @param x A vector without gaps.
#' @noRd
named_codes <- function(x, model, arg) {
  states <- .subset2(model, "states")
  known_codes(x, states) %||%
    use_states(read_argument(x, arg, states), states, arg, "Name only those.")$codes
}

#' Without its `begin`, a series is predicted as if it started in the middle
#' @param parts The new data, in its own states.
#' @noRd
warn_of_absent_begin <- function(parts, model, arg) {
  roles <- .subset2(model, "roles")
  edges <- lapply(roles[names(roles) != "other"], decode, .subset2(model, "states"))
  is_absent <- vapply(edges, function(states) all(is.na(match_states(states, parts$states))), NA)
  if (!is_absent[["begin"]] || length(parts$codes) == 0) {
    return(NULL)
  }
  warn_ctxtree(
    paste(
      "{.arg {arg}} lacks the model's {.arg begin}, {quote_labels(edges$begin)},",
      "so its series are read as if they started in the middle."
    ),
    paste(
      "For whole series, give `dts({arg}, {as_arguments(edges[is_absent])})`.",
      "For pieces, confirm them with `dts({arg}, vals = states(model))`."
    ),
    "begin"
  )
}

#' The first value of each item of a named list, as the arguments of a call
#' @noRd
as_arguments <- function(values) {
  labels <- vapply(values, function(states) as.character(states[1]), "")
  paste(names(labels), "=", encodeString(labels, quote = "\""), collapse = ", ")
}

#' One series of new data, without gaps, which may be empty
#' @noRd
as_one_past <- function(x, model, arg) {
  is_nothing <- !missing(x) && (is.null(x) || identical(x, list()))
  # Declaring gaps would not help here, so they must not get the usual advice.
  has_gaps <- !missing(x) && is.atomic(x) && anyNA(x)
  data <- if (!has_gaps) as_new_data(if (is_nothing) logical() else x, model, arg, goes_on = TRUE)
  if (has_gaps || anyNA(.subset2(data, "codes"))) {
    abort_ctxtree(
      "{.arg {arg}} has a missing value (NA), but a past has no gaps.",
      "Give only the values after the last one.",
      c("series", "argument")
    )
  }
  if (length(.subset2(data, "lengths")) != 1) {
    abort_argument(x, arg, "one vector of states, without gaps")
  }
  data
}

# Quick ways for a short, plain vector, whose checks would cost as much as its fit or its scores.
# Each gives `NULL` where the full reading is needed.

#' The `dts` of a vector that none of the checks of training data would question
#' @noRd
plain_series <- function(x) {
  parts <- if (!missing(x) && is_short_vector(x)) encode_plain(x)
  if (!is.null(parts) && !anyNA(parts$codes) && are_plain_states(parts$states, length(x))) {
    one_series(parts$codes, parts$states)
  }
}

#' Like `encode()`, for a bare vector or factor. It takes the levels as they are.
#' @noRd
encode_plain <- function(x) {
  fields <- attributes(x)
  if (is.null(fields)) {
    if (is_values(x)) encode(x, "x")
  } else if (length(fields) == 2 && identical(fields$class, "factor")) {
    list(codes = as.integer(unclass(x)), states = factor_states(fields$levels))
  }
}

#' Whether a few states recur among `size` values, and are plain labels or whole numbers
#' @noRd
are_plain_states <- function(states, size) {
  labels <- attr(states, "levels") %||% states
  count <- length(labels)
  if (count < 2 || 2 * count > size) {
    FALSE
  } else if (is.character(labels)) {
    count <= 30 && call_core(ffi_are_plain_labels, labels, arg = "x")
  } else {
    count <= 10 && !is.object(states) && all(states == trunc(states))
  }
}

#' The codes of a vector of known states
#' @return An integer vector, or `NULL` unless `x` has values, all among `states` and of their type.
#' @noRd
known_codes <- function(x, states) {
  if (missing(x) || !is_short_vector(x)) {
    return(NULL)
  }
  known <- attr(states, "levels") %||% states
  codes <- if (is.null(attributes(x))) {
    if (typeof(x) == typeof(known)) match(x, known)
  } else if (identical(attributes(x), attributes(states))) {
    as.integer(unclass(x))
  }
  if (!anyNA(codes)) codes
}

is_short_vector <- function(x) {
  is.atomic(x) && length(x) > 0 && length(x) <= 4096
}

#' What `new_dts()` gives for one vector without gaps, without its searches
#' @param codes An integer vector that is not empty.
#' @noRd
one_series <- function(codes, states) {
  fields <- list(
    format_version = format_version,
    codes = codes,
    states = states,
    lengths = length(codes),
    names = NULL,
    weights = NULL,
    segments = list(start = 1L, length = length(codes), series = 1L, weight = 1),
    shape = list(kind = "vector")
  )
  `class<-`(fields, "ctxtree_dts")
}

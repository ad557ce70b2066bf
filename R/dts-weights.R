# Weights of series.

#' Check the user's weights
#' @param per_row A flag: whether long format may have a weight for each row.
#' @return A double vector with a weight for each series, or `NULL`.
#' @noRd
series_weights <- function(weights, parts, per_row) {
  if (is.null(weights)) {
    return(NULL)
  }
  check_weights(weights)
  by_row <- per_row &&
    parts$shape$kind == "long" &&
    length(weights) == sum(!is.na(parts$shape$rows))
  if (by_row && is.null(names(weights))) {
    return(weights_of_rows(as.double(weights)[parts$shape$rows], parts))
  }
  if (length(weights) != length(parts$lengths)) {
    abort_ctxtree(
      "{.arg weights} has {length(weights)} value{?s} for {length(parts$lengths)} series.",
      "Give one weight for each series."
    )
  }
  as.double(weights_by_name(weights, parts$names))
}

check_weights <- function(weights) {
  if (inherits(weights, "integer64")) {
    need_package("bit64", weights, "weights")
  }
  if (!is.numeric(weights)) {
    abort_argument(weights, "weights", "numbers; a column is read as text if one cell is no number")
  }
  wrong <- match(FALSE, is.finite(weights) & !is.na(weights) & as.double(weights) >= 0)
  if (!is.na(wrong)) {
    abort_ctxtree(
      "{.arg weights} is {as.double(weights)[wrong]} at position {wrong}.",
      "Give finite numbers of 0 or more."
    )
  }
}

weights_of_rows <- function(weights, parts) {
  # End states and skipped times have no row, and so no weight.
  series <- replace(rep(seq_along(parts$lengths), parts$lengths), is.na(weights), NA)
  first <- weights[match(seq_along(parts$lengths), series)]
  index <- match(TRUE, weights != first[series])
  if (!is.na(index)) {
    abort_ctxtree(
      "{.arg weights} changes within a series, at {describe_position(parts, index)}.",
      "Give every row of an id the same weight."
    )
  }
  first
}

weights_by_name <- function(weights, names) {
  if (is.null(names) || is.null(names(weights)) || identical(names, names(weights))) {
    return(weights)
  }
  found <- match(as_utf8(names, "x"), as_utf8(names(weights), "weights"))
  unmatched <- is.na(found) | duplicated(found)
  if (any(unmatched)) {
    abort_ctxtree(
      "{.arg weights} has no weight of its own for series {quote_labels(names[unmatched])}.",
      "Name each weight after its series, or give them in order without names."
    )
  }
  weights[found]
}

segment_weights <- function(weights, segments) {
  if (is.null(weights)) {
    return(rep(1, length(segments$start)))
  }
  weights <- weights[segments$series]
  round_weights(weights, sum(weights * segments$length))
}

#' Put weights on a grid so coarse that doubles add them exactly, up to `total`. Counts are then the
#' same in any order, and a difference of counts that should be 0 is 0. Rounding up lets twenty
#' weights of 0.1 reach a `min_size` of 2.
#' @noRd
round_weights <- function(weights, total) {
  check_limit(total, 2^51, "weighted values", "weights", "Scale the weights down.")
  step <- 2^(ceiling(log2(max(total, 1e-100))) - 52)
  ceiling(weights / step) * step
}

# Values that the input does not hold: end states, and gaps for skipped times.

#' Close each series with the state `end`
#' @param data A `ctxtree_dts`.
#' @param end The user's argument.
#' @noRd
append_end <- function(data, end) {
  if (!is_values(end) || length(end) != 1 || is.na(end)) {
    abort_argument(end, "end", "a single string or number")
  }
  end <- check_values(if (is.factor(end)) as.character(end) else end, "end")
  parts <- unclass(data)
  parts$states <- add_states(data$states, end)
  code <- match_states(end, parts$states)
  index <- if (code <= length(data$states)) match(code, data$codes) else NA
  if (!is.na(index)) {
    abort_ctxtree(
      "{.arg end} is {quote_labels(end)}, a value of {.arg x} at {describe_position(data, index)}.",
      "Give the end a name of its own."
    )
  }
  if (!is.null(data$shape$columns)) {
    parts$shape$columns <- make.unique(c(data$shape$columns, "end"))
  }
  parts$roles <- new_roles(c(list(end = code), data$roles))
  last <- series_spans(data)$last
  new_dts(insert_codes(parts, code, last, seq_along(last)), "x", gaps_allowed = TRUE)
}

#' Put a gap after each of the indices `skips`
#' @noRd
break_series <- function(data, skips) {
  if (length(skips) == 0) {
    return(data)
  }
  series <- findInterval(skips, series_starts(data$lengths))
  new_dts(insert_codes(unclass(data), NA_integer_, skips, series), "x", gaps_allowed = TRUE)
}

#' Lengthen series. In long format the new values have no row.
#' @param code An integer, or `NA` for a gap.
#' @param after,series Sorted integer vectors: the index before each new value, and its series.
#' @noRd
insert_codes <- function(parts, code, after, series) {
  size <- length(parts$codes) + length(after)
  check_length(size, "x")
  added <- after + seq_along(after)
  parts$codes <- replace(rep(code, size), -added, parts$codes)
  parts$lengths <- parts$lengths + tabulate(series, length(parts$lengths))
  if (parts$shape$kind == "long") {
    parts$shape$rows <- replace(rep(NA_integer_, size), -added, parts$shape$rows)
  }
  parts
}

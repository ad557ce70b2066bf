# Values that the input does not hold: `begin` and `end`, and gaps for skipped times.

#' Open each series with the state `begin`, and close it with the state `end`
#' @param data A `ctxtree_dts`.
#' @param edges A list with either or both of those, as from `check_roles()`.
#' @param gaps An integer vector of indices into the codes: gaps that are known not to be padding.
#' @noRd
enclose_series <- function(data, edges, gaps = NULL) {
  parts <- unclass(data)
  for (role in names(edges)) {
    code <- match_states(edges[[role]], data$states)
    index <- if (!is.na(code)) match(code, data$codes)
    if (is_number(index)) {
      abort_ctxtree(
        paste(
          "{.arg {role}} is {quote_labels(edges[[role]])},",
          "a value of {.arg x} at {describe_position(data, index)}."
        ),
        "Give {.arg {role}} a name of its own, or leave it out."
      )
    }
    parts <- add_role(parts, role, edges[[role]])
  }
  if (!is.null(data$shape$columns)) {
    added <- make.unique(c(data$shape$columns, names(edges)))[-seq_along(data$shape$columns)]
    is_begin <- names(edges) == "begin"
    parts$shape$columns <- c(added[is_begin], data$shape$columns, added[!is_begin])
  }
  if (length(gaps) > 0) {
    data$segments <- find_segments(replace(data$codes, gaps, 1L), data$lengths)
  }
  spans <- series_spans(data)
  after <- rbind(begin = spans$first - 1L, end = spans$last)[names(edges), , drop = FALSE]
  codes <- unlist(parts$roles[names(edges)], use.names = FALSE)
  parts <- insert_codes(parts, codes, as.vector(after), as.vector(col(after)))
  new_dts(parts, "x", gaps_allowed = TRUE)
}

#' Put a gap in each wait that is longer than the step
#' @param waits A list of the index of the code that each comes `after`, and of the `count` of times
#'   that it skips; or `NULL`.
#' @noRd
break_series <- function(data, waits) {
  after <- waits$after
  if (length(after) == 0) {
    return(data)
  }
  series <- findInterval(after, series_starts(data$lengths))
  parts <- insert_codes(unclass(data), NA_integer_, after, series)
  parts$skipped <- new_skipped(after + seq_along(after), waits$count)
  new_dts(parts, "x", gaps_allowed = TRUE)
}

#' Lengthen series. The new values have no time, and in long format no row.
#' @param codes An integer vector, which is recycled; `NA` makes a gap.
#' @param after,series Sorted integer vectors: the index before each new value, and its series.
#' @noRd
insert_codes <- function(parts, codes, after, series) {
  size <- length(parts$codes) + length(after)
  check_length(size, "x")
  added <- after + seq_along(after)
  parts <- take_values(parts, replace(rep(NA_integer_, size), -added, seq_along(parts$codes)))
  parts$codes[added] <- codes
  parts$lengths <- parts$lengths + tabulate(series, length(parts$lengths))
  parts
}

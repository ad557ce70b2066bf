# What a `dts` remembers of time, in two optional fields:
# * `times`: by code, its time in the user's class, from `time` or from a `ts` or `zoo`;
# * `skipped`: the index (`at`) of each gap that `step` made, and the `count` of times it skips.

#' @return A vector with the time of each code, `NA` for an added value; or `NULL` if unknown.
#' @noRd
value_times <- function(data) {
  .subset2(data, "times")
}

#' The gaps that `step` made. Each is one `NA` among the codes, however long the wait.
#' @return A list of `at`, sorted indices into the codes, and `count`, doubles of 1 or more.
#' @noRd
skipped_times <- function(data) {
  .subset2(data, "skipped") %||% list(at = integer(), count = double())
}

#' The series in the order in which the input first shows them: in long format, not that of the ids
#' @return An integer vector of indices of series.
#' @noRd
appearance_order <- function(data) {
  series <- seq_along(data$lengths)
  rows <- data$shape$rows
  if (is.null(rows)) series else union(rep(series, data$lengths)[order(rows, na.last = NA)], series)
}

#' The times of a `ts` or `zoo`, for each of its `count` series in turn, or else `NULL`
#' @noRd
index_times <- function(x, count) {
  times <- if (inherits(x, "zoo")) zoo::index(x) else if (stats::is.ts(x)) as.vector(stats::time(x))
  if (inherits(times, "POSIXlt")) {
    times <- as.POSIXct(times)
  }
  if (is.atomic(times)) if (count == 1) times else times[rep(seq_along(times), count)]
}

#' Rearrange the codes, with all that is kept by code
#' @param parts The fields of a `dts`.
#' @param index An integer vector of indices into the codes, `NA` for a new value.
#' @noRd
take_values <- function(parts, index) {
  skipped <- skipped_times(parts)
  at <- if (length(skipped$at) > 0) which(index %in% skipped$at)
  parts$skipped <- new_skipped(at, skipped$count[match(index[at], skipped$at)])
  parts$codes <- parts$codes[index]
  parts$times <- parts$times[index]
  parts$shape$rows <- parts$shape$rows[index]
  parts
}

#' @param sets A list of the fields of `dts`s, whose codes are put end to end.
#' @noRd
join_skipped <- function(sets) {
  before <- series_starts(lengths(lapply(sets, `[[`, "codes"))) - 1L
  shift <- function(skipped, by) list(at = skipped$at + by, count = skipped$count)
  do.call(new_skipped, bind_rows(Map(shift, lapply(sets, skipped_times), before)))
}

new_skipped <- function(at, count) {
  if (length(at) > 0) list(at = at, count = count)
}

#' Whether the fields of a saved `dts` that hold time fit its codes
#' @noRd
are_times <- function(data) {
  skipped <- data$skipped
  (is.null(data$times) || is.atomic(data$times) && length(data$times) == length(data$codes)) &&
    (is.null(skipped) ||
      is_column_list(skipped, c("at", "count")) &&
        is_index(skipped$at, 1, length(data$codes)) &&
        isTRUE(all(is.na(data$codes[skipped$at]), skipped$count >= 1)))
}

# What some series ask of their covariates. Values are numbered as the codes of a `dts` are.

#' @param data A `ctxtree_dts`.
#' @param roles The `roles` of the model that reads it, whose codes it has, or `NULL`.
#' @return A list of the `lengths` and `names` of the series; of the `rows` of long format, or
#'   `NULL`; of whether the series `can_break` at gaps, and `is_sorted` as they first appear; and of
#'   indices: those `inside` segments, those that a lag can `read`, the `begins` of series, and the
#'   `added` values, which need no row.
#' @noRd
series_layout <- function(data, roles = NULL) {
  with_role <- function(role) {
    codes <- c(data$roles[[role]], roles[[role]])
    if (length(codes) > 0) which(data$codes %in% codes) else integer()
  }
  rows <- data$shape$rows
  is_whole <- sum(data$segments$length) == length(data$codes)
  begins <- with_role("begin")
  list(
    lengths = data$lengths,
    names = data$names,
    rows = rows,
    can_break = TRUE,
    is_sorted = is.null(rows) || !is.unsorted(appearance_order(data)),
    inside = if (is_whole) seq_along(data$codes) else leading_indices(data, Inf),
    read = followed_indices(data$segments),
    begins = begins,
    added = if (is.null(rows)) c(begins, with_role("end")) else which(is.na(rows))
  )
}

#' The same for series whose values are not known yet, and that have a row for each
#' @param has_begin A flag: whether each starts with a `begin`.
#' @noRd
open_layout <- function(lengths, names, has_begin, read = followed_indices(segments)) {
  segments <- take_rows(list(start = series_starts(lengths), length = lengths), lengths > 0)
  list(
    lengths = lengths,
    names = names,
    can_break = FALSE,
    is_sorted = TRUE,
    inside = seq_len(sum(lengths)),
    read = read,
    begins = segments$start[has_begin],
    added = integer()
  )
}

#' All but the last value of each segment
#' @noRd
followed_indices <- function(segments) {
  sequence(segments$length - 1L, segments$start)
}

#' By index: its series
#' @noRd
series_at <- function(layout, index) {
  findInterval(index, series_starts(layout$lengths))
}

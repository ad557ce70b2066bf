# Segments: the stretches of a series between its gaps. No context crosses the start of one.

#' @return A list of integer vectors with an item for each segment: `start` (in `codes`), `length`
#'   and `series`.
#' @noRd
find_segments <- function(codes, lengths) {
  first <- series_starts(lengths)
  if (!call_core(ffi_has_gaps, codes, arg = "x")) {
    series <- which(lengths > 0)
    return(list(start = first[series], length = lengths[series], series = series))
  }
  gaps <- which(is.na(codes))
  start <- c(first, gaps + 1L)
  start <- sort(unique(start[!is.na(codes[start])]))
  stops <- sort(c(gaps, first + lengths))
  list(
    start = start,
    length = stops[findInterval(start, stops) + 1L] - start,
    series = findInterval(start, first)
  )
}

series_starts <- function(lengths) {
  cumsum(lengths) - lengths + 1L
}

#' Where each series lies without its padding
#' @param data A list with the `lengths`, `shape` and `segments` of a `dts`.
#' @return A list of integer vectors: the `first` and `last` index into the codes, and the `length`.
#' @noRd
series_spans <- function(data) {
  first <- series_starts(data$lengths)
  last <- cumsum(data$lengths)
  if (is_table_shape(data$shape)) {
    segments <- data$segments
    last <- replace(first - 1L, segments$series, segments$start + segments$length - 1L)
    first[rev(segments$series)] <- rev(segments$start)
  }
  list(first = first, last = last, length = last - first + 1L)
}

is_table_shape <- function(shape) {
  shape$kind %in% c("matrix", "data.frame")
}

check_no_gaps <- function(parts, segments, arg) {
  if (sum(segments$length) == length(parts$codes)) {
    return(invisible())
  }
  index <- if (is_table_shape(parts$shape)) {
    # Missing values at the ends of a row are padding.
    before_gap <- match(TRUE, diff(segments$series) == 0)
    segments$start[before_gap] + segments$length[before_gap]
  } else {
    match(NA, parts$codes)
  }
  if (!is.na(index)) {
    abort_ctxtree(
      "{.arg {arg}} has a missing value (NA) at {describe_position(parts, index)}.",
      "To read missing values as gaps, use `dts(x, na = \"break\")`.",
      "series"
    )
  }
}

#' Say where an index into the codes lies in the user's input
#' @noRd
describe_position <- function(parts, index) {
  if (parts$shape$kind == "long" && !is.na(parts$shape$rows[index])) {
    return(paste("row", parts$shape$rows[index]))
  }
  first <- series_starts(parts$lengths)
  series <- findInterval(index, first)
  position <- paste("position", index - first[series] + 1L)
  if (parts$shape$kind == "vector") {
    return(position)
  }
  name <- parts$names[series]
  paste(position, "of series", if (isTRUE(nzchar(name))) quote_labels(name) else series)
}

#' The same data with only some of its segments
#' @param rows A logical or integer vector.
#' @noRd
keep_segments <- function(data, rows) {
  data$segments <- take_rows(data$segments, rows)
  data
}

#' The same data without the series that count for nothing
#' @noRd
drop_weightless <- function(data) {
  counted <- data$segments$weight > 0
  if (all(counted)) data else keep_segments(data, counted)
}

#' Whether there is more than one segment, a series of weight 2 counting as two
#' @noRd
has_several_segments <- function(data) {
  sum(ceiling(data$segments$weight)) > 1
}

#' The indices into the codes of the first `count` values of each segment
#' @noRd
leading_indices <- function(data, count) {
  sequence(pmin.int(data$segments$length, count), data$segments$start)
}

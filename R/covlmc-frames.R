# Lining the user's data frames up with a series.

#' @param covariate The user's value for the argument named `arg`.
#' @param data A `ctxtree_dts`, or a list of its `lengths`, `names` and `shape`.
#' @param is_enough A function of the rows that a frame has and of those that it needs.
#' @return A list: the `frames`; the `order` in which their stacked rows follow the codes of `data`,
#'   or `NULL` if they do already; `arg`; and `describe(index)`, which names the user's row.
#' @noRd
align_frames <- function(covariate, data, arg, is_enough = `==`) {
  if (missing(covariate) || !is.list(covariate)) {
    abort_argument(covariate, arg, "a data frame, or a list with one for each series")
  }
  is_long <- is.data.frame(covariate) && data$shape$kind == "long"
  frames <- if (is.data.frame(covariate)) list(covariate) else match_frames(covariate, data, arg)
  needed <- if (is_long) sum(!is.na(data$shape$rows)) else data$lengths
  if (length(frames) != length(needed)) {
    abort_ctxtree(
      "{.arg {arg}} has {length(frames)} data frame{?s} for {length(needed)} series.",
      "Give a list with a data frame for each series.",
      "covariate"
    )
  }
  rows <- vapply(frames, .row_names_info, 0L, type = 2L)
  wrong <- match(FALSE, is_enough(rows, needed))
  if (!is.na(wrong)) {
    name <- if (isTRUE(nzchar(data$names[wrong]))) quote_labels(data$names[wrong]) else wrong
    abort_row_count(arg, rows[wrong], needed[wrong], if (length(frames) > 1) name)
  }
  if (!is_long) {
    data$shape$kind <- if (length(frames) > 1) "list" else "vector"
  }
  trimmed <- if (any(rows > needed)) sequence(needed, series_starts(rows))
  list(
    frames = frames,
    order = if (is_long) long_rows(data) else trimmed,
    arg = arg,
    describe = function(index) sub("^position", "row", describe_position(data, index))
  )
}

#' By code: its row. An end state or a skipped time has none; it borrows one, which no lag reads.
#' @noRd
long_rows <- function(data) {
  rows <- data$shape$rows
  if (!anyNA(rows)) {
    return(rows)
  }
  counted <- within_segments(rows, drop_weightless(data))
  replace(rows, is.na(rows), counted[!is.na(counted)][1])
}

abort_row_count <- function(arg, rows, needed, series) {
  owner <- if (!is.null(series)) " of series {series}"
  abort_ctxtree(
    paste0("{.arg {arg}} has {rows} row{?s} for the {needed} value{?s}", owner, "."),
    "Give a row for each value, including gaps, padding and end states.",
    "covariate"
  )
}

match_frames <- function(frames, data, arg) {
  wrong <- match(FALSE, vapply(frames, is.data.frame, NA))
  if (!is.na(wrong)) {
    abort_ctxtree(
      "{.arg {arg}} holds {describe(frames[[wrong]])} where a data frame should be.",
      "Give a data frame, or a list with one for each series."
    )
  }
  if (is.null(data$names) || is.null(names(frames)) || identical(names(frames), data$names)) {
    return(frames)
  }
  found <- match(data$names, names(frames))
  unmatched <- is.na(found) | duplicated(found)
  if (any(unmatched)) {
    abort_ctxtree(
      "{.arg {arg}} has no data frame of its own for series {quote_labels(data$names[unmatched])}.",
      "Name each data frame after its series, or give them in order without names.",
      "covariate"
    )
  }
  frames[c(found, seq_along(frames)[-found])]
}

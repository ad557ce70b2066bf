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
  needed <- if (is_long) sum(data$lengths) else data$lengths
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
    owner <- if (length(frames) > 1) paste(" of series", name) else ""
    abort_ctxtree(
      "{.arg {arg}} has {rows[wrong]} row{?s} for the {needed[wrong]} value{?s}{owner}.",
      "Give a row for each value, gaps and padding included.",
      "covariate"
    )
  }
  if (!is_long) {
    data$shape$kind <- if (length(frames) > 1) "list" else "vector"
  }
  trimmed <- if (any(rows > needed)) sequence(needed, series_starts(rows))
  list(
    frames = frames,
    order = if (is_long) data$shape$rows else trimmed,
    arg = arg,
    describe = function(index) sub("^position", "row", describe_position(data, index))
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

#' One column of all the frames
#' @param table A list from `align_frames()`.
#' @return A list of its `kind`, and by code its `values`: numbers, or indices into its `levels`.
#' @noRd
read_column <- function(table, name) {
  pieces <- lapply(table$frames, .subset2, name)
  if (any(vapply(pieces, is.null, NA))) {
    abort_column(table, name, "is missing", "Give every data frame the same covariates, by name.")
  }
  kind <- unique(vapply(pieces, column_kind, ""))
  if (anyNA(kind) || length(kind) > 1) {
    abort_column(
      table,
      name,
      if (anyNA(kind)) "is not a plain vector" else "changes its type between series",
      "Give numbers, dates, times, factors, text or logicals."
    )
  }
  column <- if (kind == "categories") {
    encoded <- encode_all(pieces, table$arg)
    list(values = encoded$codes, levels = encoded$states)
  } else {
    list(values = unlist(lapply(pieces, as.double), use.names = FALSE), levels = character())
  }
  if (!is.null(table$order)) {
    column$values <- column$values[table$order]
  }
  c(column, kind = kind)
}

#' What a column holds, in words. Columns of one kind are on one scale.
#' @noRd
column_kind <- function(column) {
  if (!is.atomic(column) || NROW(column) != length(column) || inherits(column, "integer64")) {
    NA_character_
  } else if (is_text(column) || is.logical(column)) {
    "categories"
  } else if (inherits(column, "difftime")) {
    paste("durations in", units(column))
  } else {
    c("numbers", "dates", "times")[
      match(TRUE, c(is.numeric(column), inherits(column, "Date"), inherits(column, "POSIXct")))
    ]
  }
}

#' @param problem,remedy Strings, which are not templates.
#' @noRd
abort_column <- function(table, name, problem, remedy) {
  abort_ctxtree(
    "Column {quote_labels(name)} of {.arg {table$arg}} {problem}.",
    "{remedy}",
    "covariate"
  )
}

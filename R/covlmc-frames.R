# Lining the user's data frames up with some series.

#' @param covariate The user's value for the argument named `arg`.
#' @param layout A list from `series_layout()` or `open_layout()`.
#' @param by_series A flag: whether one row can stand for a whole series.
#' @param is_enough A function of the rows that a frame has and of those that it needs.
#' @return `layout` with `arg`, the `frames`, their `sizes`, and the `order`: by value, its row
#'   among all theirs, or `NA`. That is `NULL` if each value has the row of its own number.
#' @noRd
align_frames <- function(covariate, layout, arg, by_series, is_enough = `==`) {
  if (missing(covariate) || !is.list(covariate)) {
    abort_argument(covariate, arg, "a data frame, or a list with one for each series")
  }
  table <- c(layout, arg = arg, by_series = by_series)
  is_one <- is.data.frame(covariate)
  table$frames <- if (is_one) list(covariate) else match_frames(covariate, table)
  table$sizes <- vapply(table$frames, .row_names_info, 0L, type = 2L)
  is_shared <- is_one && (!is.null(layout$rows) || length(layout$lengths) != 1)
  order <- if (is_shared) shared_frame_order(table) else own_frames_order(table, is_enough)
  table$order <- lend_to_begins(order, layout)
  table
}

#' A `begin` takes the row after it, of which only the columns that never change are read
#' @noRd
lend_to_begins <- function(order, layout) {
  begins <- setdiff(layout$begins, cumsum(layout$lengths))
  if (length(begins) == 0) {
    return(order)
  }
  order <- order %||% seq_len(sum(layout$lengths))
  begins <- begins[!is.na(order[begins + 1L])]
  replace(order, begins, order[begins + 1L])
}

#' Name the user's row for a value
#' @noRd
describe_row <- function(table, index) {
  row <- table$order[index] %||% index
  if (length(table$frames) == 1) {
    return(paste("row", row))
  }
  series <- series_at(table, index)
  paste("row", row - series_starts(table$sizes)[series] + 1L, "of", describe_series(table, series))
}

describe_series <- function(table, series) {
  name <- table$names[series]
  paste("series", if (isTRUE(nzchar(name))) quote_labels(name) else series)
}

#' For one frame with the rows of long format, or with a row for each series
#' @noRd
shared_frame_order <- function(table) {
  values <- sum(!is.na(table$rows))
  if (!is.null(table$rows) && table$sizes == values) {
    return(table$rows)
  }
  rows <- if (table$by_series) series_rows(table)
  if (!is.null(rows)) {
    return(rep(rows, table$lengths))
  }
  if (!is.null(table$rows)) {
    abort_row_count(table, table$sizes, values)
  }
  abort_frame_count(table)
}

#' By series: its row in the one frame, or `NULL` if that has no row for each
#' @noRd
series_rows <- function(table) {
  labels <- row_labels(table)
  found <- match_states(table$names, labels)
  is_named <- length(labels) > 0 && !anyNA(found) && is_distinct(found)
  if (is_named && is.character(labels)) {
    found
  } else if (table$sizes != length(table$lengths)) {
    NULL
  } else if (is_named) {
    warn_of_numbered_rows(table, found)
  } else if (is.character(labels)) {
    abort_unmatched(table, found, "row", "Name each row after its series, or remove the row names.")
  } else {
    warn_of_unsorted_series(table, "rows", "row.names")
  }
}

#' The row names of the one frame, if both it and the series have names
#' @noRd
row_labels <- function(table) {
  frame <- table$frames[[1]]
  if (.row_names_info(frame) > 0 && !is.null(table$names)) attr(frame, "row.names") else integer()
}

#' Row names that are numbers may be ids, or what is left of the rows of another frame
#' @return `found`.
#' @noRd
warn_of_numbered_rows <- function(table, found) {
  if (is.unsorted(found)) {
    warn_ctxtree(
      "The row names of {.arg {table$arg}} are numbers out of order, and are taken as ids.",
      "If they are, make them text with `as.character()`; if not, set them to `NULL`.",
      "order"
    )
  }
  found
}

#' @return The numbers of the series.
#' @noRd
warn_of_unsorted_series <- function(table, items, namer) {
  if (!table$is_sorted) {
    warn_ctxtree(
      paste(
        "The {items} of {.arg {table$arg}} are taken in the order of the sorted ids,",
        "{quote_labels(table$names, 3)}, which is not that in which the ids first appear."
      ),
      "Name them after their ids with `{namer}()`.",
      "order"
    )
  }
  seq_along(table$lengths)
}

#' For a frame for each series, which has one row, or a row for each value but perhaps the added
#' @noRd
own_frames_order <- function(table, is_enough) {
  sizes <- table$sizes
  needed <- table$lengths
  if (length(sizes) != length(needed)) {
    abort_frame_count(table)
  }
  if (table$by_series && all(sizes == 1)) {
    return(rep(seq_along(needed), needed))
  }
  owners <- series_at(table, table$added)
  given <- needed - tabulate(owners, length(needed))
  is_whole <- is_enough(sizes, needed)
  wrong <- match(FALSE, is_whole | sizes == given)
  if (!is.na(wrong)) {
    abort_row_count(table, sizes[wrong], given[wrong], if (length(sizes) > 1) wrong)
  }
  warn_of_reordered_rows(table)
  if (all(sizes == needed)) {
    return(NULL)
  }
  has_row <- replace(rep(TRUE, sum(needed)), table$added[!is_whole[owners]], FALSE)
  rows <- sequence(ifelse(is_whole, needed, given), series_starts(sizes))
  replace(rep(NA_integer_, length(has_row)), has_row, rows)
}

warn_of_reordered_rows <- function(table) {
  given <- which(!is.na(table$rows))
  series <- series_at(table, given)
  moved <- match(TRUE, diff(table$rows[given]) < 0 & diff(series) == 0)
  if (!is.na(moved)) {
    warn_ctxtree(
      paste(
        "{.arg time} changed the order of the rows of {describe_series(table, series[moved])},",
        "but the data frames of {.arg {table$arg}} are read as if they were in the order of time."
      ),
      "Give one data frame, with the rows of the long table in their own order.",
      "order"
    )
  }
}

abort_row_count <- function(table, rows, needed, series = NULL) {
  owner <- if (!is.null(series)) " of {describe_series(table, series)}"
  abort_ctxtree(
    paste0("{.arg {table$arg}} has {rows} row{?s} for the {needed} value{?s}", owner, "."),
    paste0(
      "Give a row for each value",
      if (table$can_break) ", including gaps and padding",
      if (table$by_series) ", or one row for each series",
      "."
    ),
    "covariate"
  )
}

abort_frame_count <- function(table) {
  abort_ctxtree(
    paste(
      "{.arg {table$arg}} has {length(table$frames)} data frame{?s}",
      "for {length(table$lengths)} series."
    ),
    "Give a list with a data frame for each series, or one data frame with a row for each.",
    "covariate"
  )
}

abort_unmatched <- function(table, found, item, remedy) {
  abort_ctxtree(
    paste(
      "{.arg {table$arg}} has no {item} of its own",
      "for series {quote_labels(table$names[is.na(found) | duplicated(found)])}."
    ),
    remedy,
    "covariate"
  )
}

match_frames <- function(frames, table) {
  wrong <- match(FALSE, vapply(frames, is.data.frame, NA))
  if (!is.na(wrong)) {
    abort_ctxtree(
      "{.arg {table$arg}} holds {describe(frames[[wrong]])} where a data frame should be.",
      "Give a data frame, or a list with one for each series."
    )
  }
  if (is.null(names(frames))) {
    warn_of_unsorted_series(table, "data frames", "names")
  }
  if (is.null(table$names) || is.null(names(frames)) || identical(names(frames), table$names)) {
    return(frames)
  }
  found <- match(table$names, names(frames))
  if (anyNA(found) || !is_distinct(found)) {
    remedy <- "Name each data frame after its series, or give them in order without names."
    abort_unmatched(table, found, "data frame", remedy)
  }
  frames[c(found, seq_along(frames)[-found])]
}

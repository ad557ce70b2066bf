# Reading and checking one covariate.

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

checked_column <- function(table, name, data) {
  column <- read_column(table, name)
  # Beyond this, sums of squares could overflow.
  index <- first_within_segments(is.na(column$values) | abs(column$values) > 1e100, data)
  if (!is.na(index)) {
    abort_column(
      table,
      name,
      paste("is", column$values[index], "in", table$describe(index)),
      "Give a finite value below 1e100, or make that time a gap with `dts(x, na = \"break\")`."
    )
  }
  column
}

#' The standard deviation, which is 0 only for a constant
#' @noRd
checked_spread <- function(values, table, name) {
  extent <- max(values) - min(values)
  if (extent > 0 && extent < 1e-100) {
    abort_column(table, name, "varies by less than 1e-100", "Scale it up.")
  }
  if (extent > 0) stats::sd(values) else 0
}

within_segments <- function(values, data) {
  if (sum(data$segments$length) == length(values)) values else values[leading_indices(data, Inf)]
}

#' The first index outside the gaps at which `is_found` holds, or `NA`
#' @noRd
first_within_segments <- function(is_found, data) {
  if (any(is_found)) intersect(which(is_found), leading_indices(data, Inf))[1] else NA
}

# Reading and checking one covariate. `table` is a list from `align_frames()`.

#' One column of all the frames
#' @return A list of its `name`; its `kind`, or `""` if it holds only `NA`; whether it `is_factor`;
#'   and by code its `values`: numbers, or indices into its `levels`. Labelled numbers also have
#'   their `labels`, and by code the `given` numbers, among which are the user-missing codes.
#' @noRd
read_column <- function(table, name) {
  pieces <- lapply(table$frames, .subset2, name)
  if (any(vapply(pieces, is.null, NA))) {
    abort_column(table, name, "is missing", "Give every data frame the same covariates, by name.")
  }
  kinds <- vapply(pieces, column_kind, "")
  kind <- check_kinds(kinds, pieces, table, name)
  first <- pieces[match(kind, kinds)][[1]]
  column <- if (identical(kind, "categories")) {
    # Plain NA would pass for logicals.
    pieces[kinds == ""] <- lapply(pieces[kinds == ""], function(piece) first[as.integer(piece)])
    encoded <- encode_all(pieces, table$arg)
    list(values = encoded$codes, levels = encoded$states)
  } else {
    read_numbers(pieces, first)
  }
  if (!is.null(table$order)) {
    column$values <- column$values[table$order]
    column$given <- column$given[table$order]
  }
  c(column, list(name = name, kind = kind, is_factor = is.factor(first)))
}

read_numbers <- function(pieces, first) {
  numbers <- function(piece) as.double(unclass(piece))
  values <- if (length(pieces) == 1) numbers(pieces[[1]]) else unlist(lapply(pieces, numbers))
  column <- list(values = as.double(values), levels = character())
  if (inherits(first, "haven_labelled")) {
    is_missing <- unlist(lapply(pieces, function(piece) is_user_missing(numbers(piece), piece)))
    column[c("labels", "given")] <- list(attr(first, "labels", exact = TRUE), column$values)
    column$values[which(is_missing)] <- NA
  }
  column
}

#' What a column holds, in words, or `""` if only `NA`. Columns of one kind are on one scale.
#' @noRd
column_kind <- function(column) {
  if (!is.atomic(column) || NROW(column) != length(column) || inherits(column, "integer64")) {
    NA_character_
  } else if (is.logical(column) && all(is.na(column))) {
    ""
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

#' @return The one kind of the `pieces`, or `""`.
#' @noRd
check_kinds <- function(kinds, pieces, table, name) {
  if (anyNA(kinds)) {
    remedy <- "Give numbers, dates, times, factors, text or logicals; `as.double()` makes numbers."
    abort_column(table, name, "is not a plain vector", remedy)
  }
  kind <- setdiff(kinds, "")
  if (length(kind) > 1) {
    text <- unlist(lapply(pieces[kinds == "categories"], as.character))
    problem <- paste0("changes its type between series, from ", kind[1], " to ", kind[2])
    remedy <- conversion(kind[kind != "categories"][1])
    abort_column(table, name, paste0(problem, such_as(text)), remedy)
  }
  c(kind, "")[1]
}

#' The text that most likely kept a column from being read as numbers
#' @noRd
such_as <- function(text) {
  text <- as.character(text[!is.na(text)])
  if (length(text) > 0) paste0(", with the value ", quote_labels(text[which.min(is_numeral(text))]))
}

#' How to make a column of a `kind`
#' @noRd
conversion <- function(kind) {
  switch(
    kind,
    numbers = "Mend any value that is no number, and convert it with `as.double(as.character())`.",
    dates = "Convert it with `as.Date()`.",
    times = "Convert it with `as.POSIXct()`.",
    categories = "Convert it with `factor()`, to the same labels.",
    paste0("Make it a `difftime`, and set its `units()` to \"", sub(".* ", "", kind), "\".")
  )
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

warn_of_column <- function(table, name, problem, remedy, kind) {
  warn_ctxtree("Column {quote_labels(name)} of {.arg {table$arg}} {problem}.", "{remedy}", kind)
}

#' The values of a column, which are usable wherever a lag reads them, and else perhaps `NA`
#' @param is_fixed A flag: whether the column is constant within each series.
#' @noRd
checked_values <- function(column, table, is_fixed) {
  values <- fill_begins(column$values, table, is_fixed)
  # Beyond this, sums of squares could overflow.
  if (!anyNA(values) && max(values, 0) <= 1e100 && min(values, 0) >= -1e100) {
    return(values)
  }
  is_bad <- is.na(values) | abs(values) > 1e100
  index <- table$read[match(TRUE, is_bad[table$read])]
  if (!is.na(index)) {
    given <- column$given[index] %||% NA
    found <- if (is.na(values[index]) && !is.na(given)) {
      paste("has the user-missing code", given)
    } else {
      paste("is", values[index])
    }
    gap <- ", or set the series to NA there and read it with `dts(x, na = \"break\")`"
    remedy <- if (column$kind == "categories") "Fill it in" else "Give a number below 1e100"
    problem <- paste(found, "in", describe_row(table, index))
    abort_column(table, column$name, problem, paste0(remedy, if (table$can_break) gap, "."))
  }
  replace(values, is_bad, NA)
}

#' Nothing is known at a `begin` of a column that changes. A constant there gets no coefficient.
#' @noRd
fill_begins <- function(values, table, is_fixed) {
  unknown <- table$begins
  if (is_fixed) {
    unknown <- unknown[is.na(table$order[unknown] %||% unknown)]
  }
  if (length(unknown) == 0) {
    return(values)
  }
  known <- values[table$read]
  replace(values, unknown, c(known[which(abs(known) <= 1e100)], 1L)[1])
}

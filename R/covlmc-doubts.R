# Covariates that can be fitted, but are probably not what they were meant to be.

#' More levels than anyone lists on purpose
#' @noRd
many_levels <- 12

missing_markers <- c("", "na", "n/a", "#n/a", "n.a.", "nan", "null", ".", "-", "--", "?")

#' @param column A list from `read_column()`, with only the levels that occur.
#' @param table A list from `align_frames()`.
#' @noRd
warn_of_odd_column <- function(column, table) {
  tell <- function(...) warn_of_column(table, column$name, ...)
  if (column$kind != "categories") {
    return(warn_of_labelled(column, table, tell))
  }
  labels <- trimws(column$levels, whitespace = "[\\h\\v]")
  # A factor with few levels is taken at its word.
  is_meant <- column$is_factor && length(labels) <= many_levels
  read_as <- paste("so it is read as", format_count(length(labels)), "categories")
  warn_of_dates(labels, is_meant, read_as, tell) %||%
    warn_of_numerals(labels, is_meant, column$is_factor, read_as, tell) %||%
    warn_of_identifiers(labels, sum(table$sizes), tell) %||%
    c(
      warn_of_markers(column$levels, labels, tell),
      warn_of_twins(column$levels, paste0(table$arg, "$", column$name), "levels")
    )
}

warn_of_labelled <- function(column, table, tell) {
  labels <- column$labels
  if (!is.null(labels) && all(column$values[table$inside] %in% c(labels, NA))) {
    shown <- match(TRUE, labels %in% column$values[table$inside])
    tell(
      paste0(
        "has a label for every value, such as ",
        quote_labels(names(labels)[shown]),
        " for ",
        labels[shown],
        ", but is read as numbers"
      ),
      "For categories, apply `haven::as_factor()`; for numbers, `haven::zap_labels()`.",
      "labelled"
    )
  }
}

date_pattern <- paste0(
  "^(\\d{4}([-/.])\\d{1,2}\\2\\d{1,2}|\\d{1,2}([-/. ])(\\d{1,2}|\\p{L}{3,9})\\3\\d{2,4}|",
  "\\p{L}{3,9}[.]? \\d{1,2},? \\d{4}|\\d{4}-(0[1-9]|1[0-2]))([ T]\\d.*)?$"
)

warn_of_dates <- function(labels, is_meant, read_as, tell) {
  is_date <- grepl(date_pattern, labels, perl = TRUE)
  if (!is_meant && mean(is_date) > 0.5) {
    tell(
      paste0("holds dates as text, such as ", quote_labels(labels[is_date][1]), ", ", read_as),
      "Convert it with `as.Date()` or `as.POSIXct()` and their `format`, or a few with `factor()`.",
      "dates"
    )
  }
}

is_numeral <- function(text) {
  !is.na(suppressWarnings(as.double(text)))
}

#' Numbers with marks between their digits, a currency or a percent sign
#' @noRd
amount_pattern <- "^[-+(\\x{2212}]?\\p{Sc}? ?[-+]?\\d[\\d.,'\\h\\x{2019}]*[%)\\p{Sc}]?$"

warn_of_numerals <- function(labels, is_meant, is_factor, read_as, tell) {
  is_plain <- is_numeral(labels)
  # The extra mark makes the text UTF-8, which the pattern needs in any locale.
  is_amount <- grepl(amount_pattern, c("\u20ac", labels), perl = TRUE)[-1]
  is_suspect <- if (all(is_plain)) !is_factor && length(labels) > many_levels else !is_meant
  if (is_suspect && mean(is_plain | is_amount) > 0.5) {
    what <- if (all(is_plain)) "holds numbers as text, such as" else "mixes numbers with the text"
    tell(
      paste0(what, " ", quote_labels(labels[which.min(is_plain)]), ", ", read_as),
      paste(
        "Mend such values, or read the file with `na.strings` or `dec`, and convert it with",
        "`as.double(as.character())`. If it has a few categories, use `factor()`."
      ),
      "numbers"
    )
  }
}

warn_of_identifiers <- function(labels, rows, tell) {
  if (length(labels) > max(rows / 2, many_levels)) {
    tell(
      paste0(
        "has a level for nearly every row, ",
        format_count(length(labels)),
        " in all: ",
        quote_labels(labels, 3)
      ),
      "Leave it out if it holds ids or free text, or group its levels.",
      "levels"
    )
  }
}

warn_of_markers <- function(levels, labels, tell) {
  found <- levels[tolower(labels) %in% missing_markers]
  if (length(found) > 0) {
    tell(
      paste0("has the level ", quote_labels(found[1]), ", which looks like a missing value"),
      "If it is one, make it `NA`. If it is a category, give it a name such as \"unknown\".",
      "blank"
    )
  }
}

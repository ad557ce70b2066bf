# Signs that the input is not what its owner thinks it is.

warn_of_odd_states <- function(data, arg) {
  states <- data$states
  if (is_text(states)) {
    trimmed <- trimws(states, whitespace = "[\\h\\v]")
    twins <- trimmed %in% trimmed[anyDuplicated(trimmed)]
    if (any(twins)) {
      warn_ctxtree(
        "{.arg {arg}} has states that differ only by spaces: {quote_labels(states[twins])}.",
        "If they are one state, apply `trimws()` first.",
        "spaces"
      )
    }
  }
  if (looks_continuous(data)) {
    warn_ctxtree(
      paste(
        "{.arg {arg}} looks continuous: it has {format_count(length(states))} states",
        "for {format_count(length(data$codes))} values."
      ),
      "Group the values with `cut()`, or confirm the states with `dts(x, vals = )`.",
      "continuous"
    )
  }
}

looks_continuous <- function(data) {
  states <- data$states
  if (!is.numeric(states) || length(states) <= 10) {
    return(FALSE)
  }
  fractional <- any(states != trunc(states))
  (fractional && length(states) > 50) || length(states) > length(data$codes) / (2 + 3 * fractional)
}

#' Whether no series has more than one value, and those values are strings of several characters
#' @noRd
looks_unsplit <- function(parts) {
  is.character(parts$states) && all(parts$lengths <= 1) && any(nchar(parts$states) > 1)
}

#' A column of identifiers, or of weights, has many values that no other column has
#' @param parts A list from `read_rows()`.
#' @noRd
warn_of_id_columns <- function(parts, arg) {
  rows <- length(parts$lengths)
  if (rows < 3 || length(parts$codes) == 0) {
    return(invisible())
  }
  codes <- matrix(parts$codes, ncol = rows)
  values <- apply(codes, 1, function(column) unique(column[!is.na(column)]), simplify = FALSE)
  columns_with <- tabulate(unlist(values), length(parts$states))
  own <- vapply(values, function(codes) sum(columns_with[codes] == 1), 0)
  names <- parts$shape$columns %||% seq_along(values)
  named_so <- grepl("^(id|weights?)$|[._ ]id$", names, ignore.case = TRUE)
  typical <- sort(lengths(values))[ceiling(length(values) / 2)]
  suspect <- named_so | (own > 2 * typical & own > rows / 5) | (own == rows & typical < rows)
  if (any(suspect)) {
    warn_ctxtree(
      "{.arg {arg}} has id-like columns that are read as states: {quote_labels(names[suspect])}.",
      "Drop them; or, for a table with a value a row, use `dts(state, id = , time = )`.",
      "id_column"
    )
  }
}

# Reading the letters of texts and patterns.

#' @return A list from `read_series()`, without padding or gaps.
#' @noRd
read_letters <- function(t, x) {
  parts <- if (missing(x) || !has_short_letters(t)) read_series(x, "x") else read_split(x)
  if (length(parts$lengths) == 0) {
    abort_ctxtree("{.arg x} holds no text.", "For the empty word, give `character()`.", "series")
  }
  if (length(parts$lengths) > 1 && is_table_shape(parts$shape)) {
    parts <- drop_padding(drop_blanks(parts, t$alphabet))
  }
  if (anyNA(parts$codes)) {
    abort_ctxtree(
      "{.arg x} has a missing value (NA) at {describe_position(parts, match(NA, parts$codes))}.",
      "A text has no gaps: give missing values a letter of their own.",
      "series"
    )
  }
  parts
}

#' The same for exactly one series
#' @noRd
read_word <- function(t, x) {
  parts <- read_letters(t, x)
  if (length(parts$lengths) > 1) {
    abort_ctxtree(
      "{.arg x} has {length(parts$lengths)} series.",
      "Give the letters of one word. Only `suffix_tree()` makes a tree of many texts."
    )
  }
  parts
}

#' Read a single string as its characters, also in a list whose other series have no longer letters
#' @noRd
read_split <- function(x) {
  if (!rlang::is_bare_list(x)) {
    return(read_series(x, "x", sep = if (rlang::is_string(x)) ""))
  }
  is_string <- vapply(x, rlang::is_string, NA)
  if (all(is_string)) {
    return(read_series(x, "x", sep = ""))
  }
  if (any(is_string) && are_short(read_series(x[!is_string], "x")$states)) {
    x[is_string] <- strsplit(as_utf8(unlist(x[is_string], use.names = FALSE), "x"), "")
  }
  read_series(x, "x")
}

drop_padding <- function(parts) {
  parts$segments <- find_segments(parts$codes, parts$lengths)
  spans <- series_spans(parts)
  parts$codes <- parts$codes[sequence(spans$length, spans$first)]
  parts[c("lengths", "shape")] <- list(spans$length, list(kind = "list"))
  parts
}

#' A word may well have as many letters as positions, so only some of the checks of `dts()` apply
#' @noRd
warn_of_odd_letters <- function(parts) {
  if (!is_dts(parts$input)) {
    warn_of_counts(parts, "x") %||% warn_of_strings(parts, "x") %||% warn_of_labels(parts)
  }
}

has_short_letters <- function(t) {
  are_short(t$alphabet)
}

are_short <- function(letters) {
  all(nchar(state_labels(letters)) == 1)
}

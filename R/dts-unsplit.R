# Signs that strings are whole series or names of files, and not values.

#' Whether no series has more than one value, and those values are strings of several characters
#' @noRd
looks_unsplit <- function(parts) {
  is.character(parts$states) && all(parts$lengths <= 1) && any(nchar(parts$states) > 1)
}

warn_of_strings <- function(parts, arg) {
  if (!is_text(parts$states)) {
    return(NULL)
  }
  warn_of_files(parts$input, arg) %||%
    warn_of_idle_sep(parts, arg) %||%
    warn_of_fasta_lines(parts, arg) %||%
    warn_of_unsplit(parts, arg)
}

warn_of_files <- function(x, arg) {
  if (!is.character(x) || !length(x) %in% 1:1000 || !isTRUE(all(nchar(x, "bytes") < 1000))) {
    return(NULL)
  }
  has <- function(pattern) all(grepl(pattern, x, ignore.case = TRUE, useBytes = TRUE))
  is_file <- has("[./\\\\]") &&
    !anyDuplicated(x) &&
    (has("^[^ ]+[.](csv|tsv|txt|fa|fas|fna|fasta|fastq|gz|rds|xlsx)$") ||
      all(suppressWarnings(utils::file_test("-f", x))))
  if (is_file) {
    warn_ctxtree(
      "{.arg {arg}} looks like the name of a file, which is not opened: {quote_labels(x, 2)}.",
      "Read the file first, with `read.csv()`, `readLines()` or `seqinr::read.fasta()`.",
      "file"
    )
  }
}

warn_of_idle_sep <- function(parts, arg) {
  if (isTRUE(nzchar(parts$sep)) && max(parts$lengths, 0) == 1) {
    warn_ctxtree(
      "{.arg sep} is {quote_labels(parts$sep)}, which occurs nowhere in {.arg {arg}}.",
      "It is plain text, not a pattern. Try `sep = {likely_sep(some_labels(parts$states))}`.",
      "sep"
    )
  }
}

warn_of_fasta_lines <- function(parts, arg) {
  is_letters <- identical(parts$sep, "") && length(parts$codes) > 0
  if (is_letters && identical(parts$states[parts$codes[1]], ">") && length(parts$states) > 5) {
    warn_ctxtree(
      "{.arg {arg}} starts with \">\" like a FASTA file, and its headers are read as values.",
      "Read it with `seqinr::read.fasta()`, or confirm the states with `dts(x, vals = )`.",
      "header"
    )
  }
}

warn_of_unsplit <- function(parts, arg) {
  is_flat <- switch(parts$shape$kind, vector = TRUE, list = max(parts$lengths, 0) == 1, FALSE)
  if (!is_flat || length(parts$codes) < 2 || identical(parts$sep, "")) {
    return(NULL)
  }
  labels <- some_labels(parts$states)
  if (any(nchar(labels) > 2) && are_whole_series(labels, parts)) {
    warn_ctxtree(
      "{.arg {arg}} has strings that look like series, not values: {quote_labels(labels, 2)}.",
      "Split them with `dts(x, sep = {likely_sep(labels)})`, or confirm them with `vals`.",
      "unsplit"
    )
  }
}

separators <- "[-[:space:],;>|]+"

some_labels <- function(states) {
  substr(as.character(states[spread(length(states), 50)]), 1, 200)
}

#' The name of a state seldom repeats a word, and a series seldom has a new state at every step
#' @param labels A character vector: a sample of the states.
#' @noRd
are_whole_series <- function(labels, parts) {
  size <- length(parts$codes)
  # A factor may have levels that it does not use.
  variety <- if (length(parts$states) >= 0.8 * size) length(unique(parts$codes)) / size else 0
  words <- strsplit(labels, separators)
  has_steps <- mean(lengths(words)) >= 2.5
  repeats_words <- mean(vapply(words, anyDuplicated, 0L) > 0) >= 0.2
  widths <- nchar(labels)
  alphabet <- unique(unlist(strsplit(labels, "")))
  has_few_letters <- mean(widths) >= 4 & length(alphabet) <= min(5, sum(widths) / 2)
  any(
    # Labels of one length, such as k-mers, are states if they recur.
    has_steps & repeats_words & length(unique(lengths(words))) > 1,
    has_few_letters & mean(widths) >= 6 & length(unique(widths)) > 2,
    variety >= 0.8 & (has_steps | has_few_letters | mean(widths) >= 20),
    variety == 1 & size >= 30
  )
}

#' The commonest separator, or `""`, in quotes
#' @noRd
likely_sep <- function(labels) {
  found <- regmatches(labels, gregexpr(separators, labels))
  quote_labels(if (mean(lengths(found) > 0) >= 0.5) names(which.max(table(unlist(found)))) else "")
}

#' What to say if most of the `unknown` states are several `states` in one string, or else `NULL`
#' @noRd
advice_on_joined <- function(unknown, states) {
  labels <- some_labels(unknown)
  known <- state_labels(states)
  is_joined <- function(pieces) length(pieces) > 1 && mean(pieces %in% known) > 0.5
  are_joined <- function(split) mean(vapply(strsplit(labels, split), is_joined, NA)) > 0.5
  sep <- if (!is_text(unknown)) {
    NULL
  } else if (are_joined(separators)) {
    likely_sep(labels)
  } else if (mean(nchar(known) == 1) > 0.5 && are_joined("")) {
    quote_labels("")
  }
  if (!is.null(sep)) paste0("Split the strings with `dts(x, sep = ", sep, ")`.")
}

advice_on_splitting <- function(parts) {
  advice_on_layout(parts, "x") %||%
    "Split strings with `sep`: `dts(x, sep = \"\")` makes each character a value."
}

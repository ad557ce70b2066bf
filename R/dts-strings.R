# Reading strings that hold a series each.

read_strings <- function(x, sep, arg) {
  is_collection <- is.list(x) && !is.data.frame(x)
  x <- unwrap_strings(x)
  strings <- as_strings(x, arg)
  absent <- is.na(strings)
  if (any(absent)) {
    strings[absent] <- ""
  }
  split <- call_core(ffi_split, strings, as_utf8(sep, "sep"), arg = arg)
  bytes <- as.raw(split$label_bytes)
  labels <- readBin(bytes, "character", split$label_count)
  Encoding(labels) <- "UTF-8"
  parts <- sort_labels(list(codes = split$codes, states = labels), arg)
  parts$lengths <- split$lengths
  if (any(absent)) {
    # A missing string is a series with one missing value, so that it is refused or kept as a gap.
    parts$lengths[absent] <- 1L
    present <- rep(!absent, parts$lengths)
    parts$codes <- replace(rep(NA_integer_, length(present)), present, parts$codes)
  }
  kind <- if (length(strings) == 1 && !is_collection) "vector" else "list"
  c(parts, list(names = names(x), shape = list(kind = kind), sep = sep))
}

#' The strings within raw bytes, a table of one column or a list of single strings
#' @noRd
unwrap_strings <- function(x) {
  if (is.raw(x) && !inherits(x, "DNAbin") && !any(x == 0)) {
    rawToChar(x)
  } else if (is.data.frame(x)) {
    if (length(x) == 1) x[[1]] else x
  } else if (is.list(x) && all(lengths(x) == 1)) {
    stats::setNames(unlist(x, use.names = FALSE) %||% character(), names(x))
  } else {
    x
  }
}

as_strings <- function(x, arg) {
  if (!is_text(x) || NCOL(x) > 1) {
    abort_ctxtree(
      "{.arg sep} splits strings, but {.arg {arg}} is {describe(x)}.",
      "Give a string for each series, or leave out {.arg sep}."
    )
  }
  as_utf8(as.character(x), arg)
}

# `seqinr::read.fasta(as.string = TRUE)` leaves each sequence as one string.
is_fasta_string <- function(x) {
  is_sequence <- function(x) inherits(x, c("SeqFastadna", "SeqFastaAA")) && length(x) == 1
  if (is.list(x)) {
    length(x) > 0 && is_sequence(x[[1]]) && all(lengths(x) == 1)
  } else {
    is_sequence(x)
  }
}

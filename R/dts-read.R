# Reading each shape of input into *parts*: a list of
# * `codes` and `states`: the series end to end, as indices into the states, `NA` where missing;
# * `lengths` and `names`: one of each for each series;
# * `shape`: what `restore_shape()` needs to give a result the look of the input;
# * `weights` and `has_declared_gaps`, where the input itself carries them.

max_values <- 1e9

read_series <- function(x, arg, sep = NULL, id = NULL, time = NULL) {
  if (missing(x) || !could_be_series(x)) {
    abort_argument(x, arg, "a vector, a list of vectors or a table")
  }
  if (!is.null(id) || !is.null(time)) {
    read_long(x, id, time, sep)
  } else if (!is.null(sep)) {
    read_strings(x, check_string(sep), arg)
  } else if (is_dts(x)) {
    c(unclass(open_dts(x, arg)), has_declared_gaps = TRUE)
  } else if (inherits(x, "stslist")) {
    read_stslist(x, arg)
  } else if (length(dim(x)) > 1) {
    read_table(x, arg)
  } else if (is_fasta_string(x)) {
    read_strings(x, "", arg)
  } else if (is.list(x)) {
    read_list(x, arg)
  } else {
    read_vector(x, arg)
  }
}

could_be_series <- function(x) {
  is_other_list <- inherits(x, c("POSIXlt", "ctxtree_tree", "ctxtree_suffix_index"))
  is.null(x) || is.atomic(x) || (is.list(x) && !is_other_list)
}

check_length <- function(length, arg) {
  check_limit(length, max_values, "values", arg, "Work on a part of the data.")
}

read_vector <- function(x, arg) {
  check_length(length(x), arg)
  c(encode(x, arg), list(lengths = length(x), shape = list(kind = "vector")))
}

read_list <- function(x, arg) {
  c(encode_all(unclass(x), arg), list(names = names(x), shape = list(kind = "list")))
}

read_strings <- function(x, sep, arg) {
  is_collection <- is.list(x) && !is.data.frame(x)
  x <- unwrap_strings(x)
  strings <- as_strings(x, arg)
  absent <- is.na(strings)
  strings[absent] <- ""
  split <- call_core(ffi_split, strings, as_utf8(sep, "sep"), arg = arg)
  bytes <- as.raw(split$label_bytes)
  labels <- readBin(bytes, "character", split$label_count)
  Encoding(labels) <- "UTF-8"
  parts <- encode(labels, arg)
  parts$codes <- parts$codes[split$codes]
  parts$lengths <- split$lengths
  if (any(absent)) {
    # A missing string is a series with one missing value, so that it is refused or kept as a gap.
    parts$lengths[absent] <- 1L
    present <- rep(!absent, parts$lengths)
    parts$codes <- replace(rep(NA_integer_, length(present)), present, parts$codes)
  }
  kind <- if (length(strings) == 1 && !is_collection) "vector" else "list"
  c(parts, list(names = names(x), shape = list(kind = kind)))
}

#' The strings within raw bytes, a table of one column or a list of single strings
#' @noRd
unwrap_strings <- function(x) {
  if (is.raw(x) && !any(x == 0)) {
    rawToChar(x)
  } else if (is.data.frame(x)) {
    if (length(x) == 1) x[[1]] else x
  } else if (is.list(x) && all(lengths(x) == 1)) {
    stats::setNames(unlist(x, use.names = FALSE), names(x))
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

# The word of a suffix index. It is stored as a list of chunks of codes, each over twice as long as
# the next, so that appending copies little. Codes index the `alphabet`, which is in order of
# arrival because codes must never change.

word_length <- function(t) {
  sum(lengths(t$word))
}

is_word <- function(word, letters) {
  is.list(word) && all(vapply(word, is_index, NA, 1, letters))
}

#' The codes from position `from` to position `to`
#' @noRd
word_codes <- function(t, from = 1L, to = word_length(t)) {
  before <- series_starts(lengths(t$word)) - 1L
  part <- function(chunk, from, to) if (from == 1L && to == length(chunk)) chunk else chunk[from:to]
  from <- pmax.int(from - before, 1L)
  to <- pmin.int(to - before, lengths(t$word))
  met <- from <= to
  as.integer(unlist(.mapply(part, list(t$word[met], from[met], to[met]), NULL)))
}

append_chunk <- function(word, codes) {
  kept <- length(word)
  while (kept > 0 && length(word[[kept]]) <= 2 * length(codes)) {
    codes <- c(word[[kept]], codes)
    kept <- kept - 1L
  }
  if (length(codes) > 0) c(word[seq_len(kept)], list(codes)) else word
}

#' The index of the longer word, still with the old cache
#' @noRd
append_letters <- function(t, x) {
  codes <- known_codes(x, t$alphabet)
  if (is.null(codes)) {
    parts <- read_letters(t, x)
    if (!t$is_declared) {
      warn_of_odd_letters(parts)
      t$alphabet <- widen_alphabet(t$alphabet, parts)
    }
    codes <- use_states(parts, t$alphabet, "x", "Declare it in `vals`.")$codes
  }
  check_length(word_length(t) + as.double(length(codes)), "x")
  t$word <- append_chunk(t$word, codes)
  t
}

#' The codes of a pattern; `NA` for a letter that the alphabet lacks
#' @noRd
pattern_codes <- function(t, x) {
  codes <- known_codes(x, t$alphabet)
  if (is.null(codes)) {
    parts <- read_letters(t, x)
    codes <- match_states(parts$states, t$alphabet)[parts$codes]
  }
  codes
}

#' @return A list from `read_series()`, of one series without gaps.
#' @noRd
read_letters <- function(t, x) {
  splits <- !missing(x) && rlang::is_string(x) && has_short_letters(t)
  parts <- read_series(x, "x", sep = if (splits) "")
  if (length(parts$lengths) != 1) {
    abort_ctxtree("{.arg x} has {length(parts$lengths)} series.", "Give the letters of one word.")
  }
  if (anyNA(parts$codes)) {
    abort_ctxtree(
      "{.arg x} has a missing value (NA) at position {match(NA, parts$codes)}.",
      "A word has no gaps: give missing values a letter of their own.",
      "series"
    )
  }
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
  all(nchar(state_labels(t$alphabet)) == 1)
}

widen_alphabet <- function(alphabet, parts) {
  if (length(alphabet) == 0) {
    parts$states
  } else if (length(parts$codes) == 0) {
    alphabet
  } else {
    add_states(alphabet, parts$states)
  }
}

#' The codes in the order of the states
#' @noRd
alphabet_order <- function(t) {
  if (t$is_declared) seq_along(t$alphabet) else order(t$alphabet)
}

#' Stretches of the word as strings
#' @param start,length Integer vectors.
#' @param most A number: the letters after which a string is cut, and ends in `...`.
#' @noRd
word_labels <- function(t, start, length, most = Inf) {
  shown <- as.integer(pmin(length, most))
  codes <- word_codes(t, to = max(start + shown - 1L, 0L))[sequence(shown, start)]
  sep <- if (has_short_letters(t)) "" else " "
  labels <- paste_pieces(display_labels(t$alphabet)[codes], shown, sep)
  replace(labels, length > shown, paste0(labels[length > shown], "..."))
}

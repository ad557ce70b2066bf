# The word of a suffix index. It is stored as a list of chunks of codes, each over twice as long as
# the next, so that appending copies little. Codes index the `alphabet`, which is in order of
# arrival because codes must never change. Code 0 is the mark that closes one of many texts.

word_length <- function(t) {
  sum(lengths(t$word))
}

is_word <- function(word, letters) {
  is.list(word) && all(vapply(word, is_index, NA, 0, letters))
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
  if (is.null(codes)) append_parts(t, read_word(t, x)) else append_codes(t, codes)
}

#' @param t The index of the empty word.
#' @param x One text, or many.
#' @noRd
add_word <- function(t, x) {
  parts <- read_letters(t, x)
  if (length(parts$lengths) == 1) append_parts(t, parts) else append_texts(t, parts)
}

#' @param parts A list from `read_letters()`.
#' @param arrange A function from its codes to those to append.
#' @noRd
append_parts <- function(t, parts, arrange = identity) {
  if (!t$is_declared) {
    warn_of_odd_letters(parts)
    t$alphabet <- widen_alphabet(t$alphabet, parts)
  }
  append_codes(t, arrange(use_states(parts, t$alphabet, "x", "Declare it in `vals`.")$codes))
}

append_codes <- function(t, codes) {
  check_length(word_length(t) + as.double(length(codes)), "x")
  t$word <- append_chunk(t$word, codes)
  t
}

#' The codes of a pattern; `NA` for a letter that the alphabet lacks
#' @noRd
pattern_codes <- function(t, x) {
  codes <- known_codes(x, t$alphabet)
  if (is.null(codes)) {
    parts <- read_word(t, x)
    codes <- match_states(parts$states, t$alphabet)[parts$codes]
  }
  codes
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
  letters <- c("", display_labels(t$alphabet))[codes + 1L]
  if (has_many_texts(t)) {
    letters[codes == 0] <- paste0("$", text_places(t, sequence(shown, start)[codes == 0])$text)
  }
  labels <- paste_pieces(letters, shown, sep)
  replace(labels, length > shown, paste0(labels[length > shown], "..."))
}

#' Search the texts of a suffix tree or trie
#'
#' `occurrences()` takes a time set by the pattern and its matches, not by the word.
#' `count_substrings()` and `longest_common()` take at most linear time. In a tree of many texts, a
#' substring lies within one of them.
#'
#' @section Limits:
#' `substrings()` lists at most 5,000,000 substrings, of 200,000,000 letters in all. Counts are
#' exact up to 2^53, which any word of up to 134,000,000 letters stays below.
#'
#' @param t A [suffix_tree()] or a [suffix_trie()].
#' @param x The pattern, read as in [suffix_tree()]. A letter that the word lacks matches nothing.
#' @param n A whole number: the length of the substrings, or `NULL` for all lengths, the empty
#'   substring included. `count_substrings()` takes a vector of lengths too.
#' @param min_texts A whole number: in how many texts the substring must occur, or `NULL` for all.
#' @param collapse A string with which to paste the letters of each substring, or `NULL`.
#' @return
#' * `occurrences()`: an increasing integer vector of the positions at which `x` starts, overlaps
#'   included. The empty pattern starts everywhere, and after the last letter too.
#'   For many texts, a data frame of `text` and `position`, in that order. A text is given by its
#'   name if each has one of its own, and else by its number.
#' * `has_suffix()`: a flag: whether some text ends in `x`.
#' * `longest_repeat()`: the letters of the longest substring that occurs twice, in one text or in
#'   two; of several, the first to do so.
#' * `longest_common()`: the letters of the longest substring of at least `min_texts` texts, which
#'   may be empty; of several, the one that occurs first.
#' * `count_substrings()`: the number of distinct substrings, an integer or, beyond those, a double.
#' * `substrings()`: those substrings in dictionary order, as a list of vectors, or with `collapse`
#'   as a character vector.
#' @examples
#' t <- suffix_tree("mississippi")
#' occurrences(t, "issi")
#' has_suffix(t, "ppi")
#' longest_repeat(t)
#' count_substrings(t)
#' substrings(t, 2, collapse = "")
#'
#' fruit <- suffix_tree(list(a = "banana", b = "ananas", c = "mango"))
#' occurrences(fruit, "ana")
#' longest_common(fruit)
#' longest_common(fruit, min_texts = 2)
#' @export
occurrences <- function(t, x) {
  t <- open_suffix_index(t, "t")
  starts <- ask_index(t, ffi_suffix_occurrences, pattern_codes(t, x))
  if (!has_many_texts(t)) {
    return(starts)
  }
  # The empty pattern also starts after the last mark, which is in no text.
  places <- text_places(t, starts[starts <= word_length(t)])
  new_table(list(text = text_ids(t, places$text), position = places$position))
}

#' @rdname occurrences
#' @export
has_suffix <- function(t, x) {
  t <- open_suffix_index(t, "t")
  codes <- pattern_codes(t, x)
  if (!has_many_texts(t)) {
    return(identical(codes, word_codes(t, from = word_length(t) - length(codes) + 1L)))
  }
  length(codes) == 0 ||
    any((ask_index(t, ffi_suffix_occurrences, codes) + length(codes)) %in% t$marks)
}

#' @rdname occurrences
#' @export
longest_repeat <- function(t) {
  summary <- index_summary(open_suffix_index(t, "t"))
  start <- summary$repeat_start
  decode(word_codes(t, start, start + summary$repeat_length - 1L), t$alphabet)
}

#' @rdname occurrences
#' @export
longest_common <- function(t, min_texts = NULL) {
  t <- open_suffix_index(t, "t")
  lengths <- text_lengths(t)
  min_texts <- check_whole(min_texts %||% length(lengths), 1, length(lengths), "min_texts")
  warn_of_joined_texts(t)
  found <- if (min_texts > 1) {
    ask_index(t, ffi_suffix_common, min_texts)
  } else {
    before <- c(0L, t$marks)[which.max(lengths)]
    list(start = before + 1L, end = before + max(lengths))
  }
  decode(word_codes(t, found$start, found$end), t$alphabet)
}

warn_of_joined_texts <- function(t) {
  if (!has_many_texts(t) && !has_short_letters(t)) {
    warn_ctxtree(
      "{.arg t} has only one text, whose letters are {quote_labels(t$alphabet, 2)}.",
      "To compare those with each other, build it by `suffix_tree(as.list(x))`.",
      "unsplit"
    )
  }
}

#' @rdname occurrences
#' @export
count_substrings <- function(t, n = NULL) {
  t <- open_suffix_index(t, "t")
  if (!is.null(n)) {
    check_wholes(n)
  } else if (!has_many_texts(t)) {
    return(as_count(index_summary(t)$factors))
  }
  # An edge holds one substring of each length that it spans.
  edges <- edge_depths(index_rows(t))
  size <- word_length(t) + 2L
  by_length <- cumsum(tabulate(edges$shortest + 1L, size) - tabulate(edges$longest + 2L, size))
  if (is.null(n)) as_count(sum(as.double(by_length))) else by_length[pmin(n + 1, size)]
}

#' @rdname occurrences
#' @export
substrings <- function(t, n = NULL, collapse = NULL) {
  t <- open_suffix_index(t, "t")
  if (!is.null(n)) {
    check_whole(n)
  }
  if (!is.null(collapse)) {
    check_string(collapse)
  }
  remedy <- "Ask for one short length with `n`, or use `count_substrings()`."
  check_limit(count_substrings(t, n), 5e6, "substrings in a listing", "t", remedy)
  rows <- preorder_rows(t)
  edges <- edge_depths(rows)
  shortest <- pmax(edges$shortest, n %||% 0L)
  count <- pmax(pmin(edges$longest, n %||% Inf) - shortest + 1L, 0L)
  lengths <- sequence(count, shortest)
  check_limit(sum(as.double(lengths)), 2e8, "letters in a listing", "t", remedy)
  codes <- word_codes(t)[sequence(lengths, rep(rows$end - rows$depth + 1L, count))]
  if (is.null(collapse)) {
    split_lengths(decode(codes, t$alphabet), lengths)
  } else {
    paste_pieces(state_labels(t$alphabet)[codes], lengths, collapse)
  }
}

#' The lengths of the `shortest` and `longest` substrings on each edge; the root has the empty one
#' @param rows A list from `index_rows()` that starts with the root.
#' @noRd
edge_depths <- function(rows) {
  list(
    shortest = replace(rows$depth - (rows$end - rows$start), 1L, 0L),
    longest = rows$depth - rows$has_mark
  )
}

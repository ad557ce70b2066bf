# Many texts in one suffix tree. Its word is the texts end to end, each closed by a mark that equals
# no other symbol. Such a tree has the positions of its `marks`, and perhaps `text_names`.

has_many_texts <- function(t) {
  !is.null(t$marks)
}

#' The tree with further texts, still with the old cache. Marks make it explicit.
#' @param parts A list from `read_letters()`.
#' @noRd
append_texts <- function(t, parts) {
  marks <- cumsum(parts$lengths + 1L)
  if (!is.null(t$text_names) || !is.null(parts$names)) {
    t$text_names <- c(
      t$text_names %||% character(length(t$marks)),
      parts$names %||% character(length(marks))
    )
  }
  t$marks <- c(t$marks, word_length(t) + marks)
  t$kind <- "explicit"
  append_parts(t, parts, function(codes) replace(integer(max(marks)), -marks, codes))
}

extend_texts <- function(t, x) {
  parts <- read_letters(t, x)
  if (parts$shape$kind == "vector") {
    abort_ctxtree(
      "{.arg t} has many texts, and {.arg x} cannot lengthen one of them.",
      "Add it as a further text with `extend(t, list(x))`."
    )
  }
  append_texts(t, parts)
}

#' @param cause A string: why one text is needed.
#' @noRd
check_one_text <- function(t, cause) {
  if (has_many_texts(t)) {
    abort_ctxtree(
      "{.arg t} has {format_count(length(t$marks))} texts, but {cause}.",
      "Make the tree of one, as `suffix_tree(as_sequence(t)[[1]])`."
    )
  }
  t
}

#' Whether the marks and names of a saved index fit its word
#' @noRd
has_whole_texts <- function(t) {
  marks <- which(word_codes(t) == 0)
  if (!has_many_texts(t)) {
    return(length(marks) == 0)
  }
  identical(t$marks, marks) &&
    identical(marks[length(marks)], word_length(t)) &&
    t$kind == "explicit" &&
    (is.null(t$text_names) || rlang::is_character(t$text_names, length(marks)))
}

text_lengths <- function(t) {
  if (has_many_texts(t)) diff(c(0L, t$marks)) - 1L else word_length(t)
}

text_list <- function(t) {
  texts <- split_lengths(decode(word_codes(t)[-t$marks], t$alphabet), text_lengths(t))
  stats::setNames(texts, t$text_names)
}

#' The number of the `text`, and the `position` in it, of each position in the word
#' @noRd
text_places <- function(t, at) {
  before <- findInterval(at - 1L, t$marks)
  list(text = before + 1L, position = at - c(0L, t$marks)[before + 1L])
}

#' The names of texts if they tell them all apart, or else their numbers
#' @noRd
text_ids <- function(t, numbers) {
  names <- t$text_names
  if (!is.null(names) && !anyNA(names) && all(nzchar(names)) && is_distinct(names)) {
    names[numbers]
  } else {
    numbers
  }
}

#' The edge of a leaf runs to the end of the word, but only its part up to a mark has a meaning
#' @param rows A list of the `start`, `end` and `depth` of edges.
#' @noRd
cut_at_marks <- function(t, rows) {
  if (!has_many_texts(t)) {
    return(c(rows, has_mark = FALSE))
  }
  beyond <- rows$end - t$marks[text_places(t, rows$start)$text]
  rows$end <- rows$end - pmax(beyond, 0L)
  rows$depth <- rows$depth - pmax(beyond, 0L)
  c(rows, list(has_mark = beyond >= 0))
}

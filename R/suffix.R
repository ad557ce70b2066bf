#' Suffix trees and suffix tries
#'
#' A suffix trie has a node for each distinct substring of a word, read forwards. A suffix tree
#' keeps only the nodes at which the trie forks or ends, so it has at most two for each letter. In
#' the *implicit* tree, a suffix that also occurs earlier may end within an edge; in the *explicit*
#' tree every suffix ends at a node. Nodes are numbered from 1, the root, in order of creation.
#'
#' A tree of many texts has the suffixes of them all. Text `i` ends in a mark of its own, shown as
#' `$i`, so that every suffix ends at a leaf and no match runs from one text into another. Both
#' algorithms then give the same tree.
#'
#' These are ordinary R values: `extend()` leaves its argument as it was, and they can be saved and
#' sent to workers. Each holds its word, and a native tree as a cache. The cache passes to the
#' result of `extend()`, which makes a loop of extensions linear; a tree that has lost its cache
#' rebuilds it when next asked a question.
#'
#' @section Limits:
#' A trie grows with the square of the word, and is refused above 5,000,000 nodes: about 3,000
#' random letters. It holds one text only.
#'
#' @param x The letters, without gaps, in any form that [dts()] takes. Each series is a text, and
#'   may be empty; weights are not read. A single string, alone or in a list, is split into
#'   characters, unless some known letter is longer than that. In a vector of several strings each
#'   is one letter, with a warning if they look like texts. For `extend()`: more letters of the one
#'   text, or a list of further texts for a tree of many.
#' @param vals An atomic vector that declares the alphabet, or `NULL` to allow any letter.
#' @param algorithm A string: `"ukkonen"` gives the implicit tree, and `"mccreight"` the explicit
#'   one.
#' @param t A suffix tree or trie.
#' @param ... Not used.
#' @return `suffix_tree()` and `as_explicit()` return an object of class `ctxtree_suffix_tree`;
#'   `suffix_trie()` and `as_suffix_trie()` one of class `ctxtree_suffix_trie`. `extend()` returns
#'   the same kind as `t`, for the longer word. A trie is explicit already.
#' @seealso [occurrences()] and [follow()] for questions, [as_sequence()], [draw()],
#'   [plot.ctxtree_suffix_index()], and `vignette("suffix-trees")`.
#' @examples
#' caca <- suffix_tree("caca")
#' draw(caca)
#' draw(as_explicit(caca))
#' draw(extend(caca, "o"))
#' suffix_trie("cacao")
#' as_suffix_trie(caca)
#' draw(suffix_tree(list("abab", "bb")))
#' @export
suffix_tree <- function(x, vals = NULL, algorithm = c("ukkonen", "mccreight"), ...) {
  check_no_dots(...)
  algorithm <- check_choice(algorithm)
  empty <- new_suffix_index(if (algorithm == "ukkonen") "implicit" else "explicit", vals)
  t <- add_word(empty, x)
  if (algorithm == "mccreight") {
    set_native(t, call_core(ffi_suffix_mccreight, word_codes(t), arg = "x"))
  }
  native_index(t, "x")
  t
}

#' @rdname suffix_tree
#' @export
suffix_trie <- function(x, vals = NULL, ...) {
  check_no_dots(...)
  extend(new_suffix_index("trie", vals), x)
}

#' @rdname suffix_tree
#' @export
extend <- function(t, x) {
  # Without the class, `$` skips its search for a method, which is most of the cost of one letter.
  fields <- unclass(open_suffix_index(t, "t"))
  longer <- if (has_many_texts(fields)) extend_texts(fields, x) else append_letters(fields, x)
  longer <- inherit_cache(longer, t)
  if (fields$kind == "trie") {
    # Refuse a trie that is too large now, and not at its first use.
    native_index(longer, "x")
  }
  longer
}

#' @rdname suffix_tree
#' @export
as_explicit <- function(t) {
  if (open_suffix_index(t, "t")$kind == "implicit") change_kind(t, "explicit") else t
}

#' @rdname suffix_tree
#' @export
as_suffix_trie <- function(t) {
  t <- check_one_text(open_suffix_index(t, "t"), "a trie holds one")
  change_kind(t, "trie")
}

change_kind <- function(t, kind) {
  t <- inherit_cache(replace(unclass(t), "kind", kind), t)
  native_index(t, "t")
  t
}

suffix_class <- function(kind) {
  c(if (kind == "trie") "ctxtree_suffix_trie" else "ctxtree_suffix_tree", "ctxtree_suffix_index")
}

#' The index of the empty word
#' @noRd
new_suffix_index <- function(kind, vals) {
  fields <- list(
    format_version = format_version,
    kind = kind,
    alphabet = if (is.null(vals)) character() else check_vals(vals),
    is_declared = !is.null(vals),
    word = list(),
    cache = new_cache()
  )
  structure(fields, class = suffix_class(kind))
}

is_suffix_index <- function(x) {
  inherits(x, "ctxtree_suffix_index")
}

#' Check an index that may have been saved. One that its cache vouches for has passed already.
#' @noRd
open_suffix_index <- function(t, arg) {
  if (!missing(t) && !is.null(cached(t))) {
    return(t)
  }
  check_class(t, "ctxtree_suffix_index", "a suffix tree or a suffix trie", arg)
  check_format_version(t, arg)
  if (!has_whole_fields(unclass(t))) {
    abort_damaged(arg, "its fields do not fit together")
  }
  t
}

has_whole_fields <- function(t) {
  rlang::is_string(t$kind, c("implicit", "explicit", "trie")) &&
    all(rlang::is_bool(t$is_declared), is.environment(t$cache), is_state_vector(t$alphabet)) &&
    is_word(t$word, length(t$alphabet)) &&
    has_whole_texts(t)
}

#' @method all.equal ctxtree_suffix_index
#' @export
all.equal.ctxtree_suffix_index <- function(target, current, ...) {
  meaning <- function(t) {
    if (is_suffix_index(t)) list(kind = t$kind, states = states(t), word = as_sequence(t)) else t
  }
  all.equal(meaning(target), meaning(current), ...)
}

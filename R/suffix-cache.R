# The native tree behind a suffix index. Each index has a `cache` environment of its own, with a
# weak reference to a *box*: a list of the `word` that it vouches for, and of a native `handle` that
# holds the first `built` letters of that word in the form `kind`. R saves no weak reference, so a
# saved index holds no pointer and simply finds its cache empty.

new_cache <- function() {
  new.env(hash = FALSE, parent = emptyenv())
}

fill_cache <- function(cache, box) {
  cache$ref <- if (!is.null(box)) weak_box(cache, box)
}

#' The box of `t`, or `NULL` if it has none for its word
#' @noRd
cached <- function(t) {
  box <- open_weak_box(t$cache$ref)
  # Comparing an object with itself takes no time.
  if (!is.null(box) && identical(box$word, t$word) && box$letters <= length(t$alphabet)) box
}

set_native <- function(t, handle, built, kind = t$kind) {
  box <- list(
    word = t$word,
    letters = length(t$alphabet),
    handle = handle,
    built = built,
    kind = kind
  )
  fill_cache(t$cache, box)
}

#' Take the native tree from `t`, for an index whose word starts with that of `t`
#' @param heir That index.
#' @return `heir`, with a cache of its own.
#' @noRd
inherit_cache <- function(heir, t) {
  force(heir)
  box <- cached(t)
  fill_cache(t$cache, NULL)
  heir$cache <- new_cache()
  set_native(heir, box$handle, box$built, box$kind)
  heir
}

#' The handle of the native tree of `t`, brought up to date
#' @noRd
native_index <- function(t, arg) {
  box <- cached(t)
  if (identical(box$built, word_length(t)) && identical(box$kind, t$kind)) {
    return(box$handle)
  }
  # An update that fails or is interrupted leaves the native tree unusable.
  fill_cache(t$cache, NULL)
  handle <- box$handle %||% call_core(ffi_suffix_new, word_length(t), arg = arg)
  letters <- word_codes(t, from = (box$built %||% 0L) + 1L)
  remedy <- if (t$kind == "trie") "Use `suffix_tree()`, which is linear." else "Use a shorter word."
  call_core(ffi_suffix_update, handle, letters, t$kind, arg = arg, remedy = remedy)
  set_native(t, handle, word_length(t))
  handle
}

#' Call an entry point on the native tree of `t`
#' @noRd
ask_index <- function(t, entry, ...) {
  call_core(entry, native_index(t, "t"), ..., arg = "t")
}

#' @return A list of the numbers of `nodes` and `factors`, the active point and the longest repeat.
#' @noRd
index_summary <- function(t) {
  ask_index(t, ffi_suffix_summary)
}

#' @param nodes An integer vector; by default all nodes.
#' @return A list of `node`, `parent`, `start`, `end`, `depth` and `suffix_link`.
#' @noRd
index_rows <- function(t, nodes = seq_len(index_summary(t)$nodes)) {
  c(list(node = nodes), ask_index(t, ffi_suffix_rows, nodes))
}

#' The same for the first `most` nodes in preorder, with whether each `is_last` among its siblings
#' @noRd
preorder_rows <- function(t, most = Inf) {
  listed <- ask_index(t, ffi_suffix_preorder, order(alphabet_order(t)), most)
  c(index_rows(t, listed$node), list(is_last = listed$is_last == 1L))
}

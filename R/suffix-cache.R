# The native tree behind a suffix index. Each index has a `cache` environment of its own, with a
# weak reference to a *box*: an environment with the `index` that it vouches for, and a native
# `handle` that holds the first `built` letters of its word in the form `kind`. R saves no weak
# reference, so a saved index holds no pointer and simply finds its cache empty.

new_cache <- function() {
  new.env(hash = FALSE, parent = emptyenv())
}

#' The box of `t`, or `NULL` if it has none or has been changed since
#' @noRd
cached <- function(t) {
  cache <- if (is.list(t)) .subset2(t, "cache")
  box <- if (is.environment(cache)) open_weak_box(cache$link$ref)
  # Comparing an object with itself takes no time.
  if (is.environment(box) && identical(box$index, t)) box
}

#' Give `t`, which must be valid, a box without a native tree
#' @noRd
new_box <- function(t) {
  box <- new_cache()
  box$index <- t
  owner <- new_cache()
  cache <- t$cache
  cache$link <- list(owner = owner, ref = weak_box(owner, box))
  box
}

set_native <- function(t, handle) {
  list2env(list(handle = handle, built = word_length(t), kind = t$kind), new_box(t))
  handle
}

#' Take the box from `t`, for an index whose word starts with that of `t`. The weak reference moves
#' too: R scans them all at each collection, so a new one for each letter would not be linear.
#' @param heir The fields of that index, without its class.
#' @return The index, with a cache of its own.
#' @noRd
inherit_cache <- function(heir, t) {
  old <- heir$cache
  heir$cache <- cache <- new_cache()
  class(heir) <- suffix_class(heir$kind)
  box <- cached(t)
  if (is.null(box)) {
    new_box(heir)
  } else {
    cache$link <- old$link
    old$link <- NULL
    box$index <- heir
  }
  heir
}

#' The handle of the native tree of `t`, brought up to date
#' @noRd
native_index <- function(t, arg) {
  box <- cached(t)
  if (identical(box$built, word_length(t)) && identical(box$kind, t$kind)) {
    return(box$handle)
  }
  handle <- box$handle %||% call_core(ffi_suffix_new, word_length(t), arg = arg)
  letters <- word_codes(t, from = (box$built %||% 0L) + 1L)
  # An update that fails or is interrupted leaves the native tree unusable.
  cache <- t$cache
  cache$link <- NULL
  remedy <- if (t$kind == "trie") "Use `suffix_tree()`, which is linear." else "Use a shorter word."
  call_core(ffi_suffix_update, handle, letters, t$kind, arg = arg, remedy = remedy)
  set_native(t, handle)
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
#' @return A list of `node`, `parent`, `start`, `end`, `depth` and `suffix_link`, and of whether the
#'   edge `has_mark` for its last symbol.
#' @noRd
index_rows <- function(t, nodes = seq_len(index_summary(t)$nodes)) {
  cut_at_marks(t, c(list(node = nodes), ask_index(t, ffi_suffix_rows, nodes)))
}

#' The same for the first `most` nodes in preorder, with whether each `is_last` among its siblings
#' @noRd
preorder_rows <- function(t, most = Inf) {
  listed <- ask_index(t, ffi_suffix_preorder, order(alphabet_order(t)), most)
  c(index_rows(t, listed$node), list(is_last = listed$is_last == 1L))
}

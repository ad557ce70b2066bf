#' Move about a suffix tree or trie
#'
#' @param t A [suffix_tree()] or a [suffix_trie()].
#' @param x The letters to follow, read as in [suffix_tree()].
#' @param from A whole number: the node to start from.
#' @param node A vector of whole numbers: nodes.
#' @return
#' * `follow()`: a list. Its `type` is `"node"` if the letters end at `node`; `"edge"` if they end
#'   `offset` letters along the edge from `parent` to `node`; or `"nowhere"`. The other three are
#'   integers, `NA` where they do not apply.
#' * `suffix_link()`: an integer vector with the node of the same word less its first letter. It is
#'   `NA` for the root, and for the leaves of a tree.
#' * `active_point()`: where the next letter starts its work, as a list of integers: the place that
#'   is reached from `node` by the `length` letters from position `start` to the end of the word. In
#'   a tree that is the longest suffix that also occurs earlier; in a trie, the whole word.
#'   A tree of many texts has none.
#' * `final_nodes()`: an increasing integer vector of the nodes whose word is a suffix. With many
#'   texts, those are the root and the leaves.
#' @examples
#' t <- suffix_tree(c(0, 1, 0, 1, 2))
#' follow(t, c(0, 1, 0))
#' suffix_link(t, 4)
#' active_point(suffix_tree("caca"))
#' final_nodes(suffix_trie("cacao"))
#' @export
follow <- function(t, x, from = 1L) {
  t <- open_suffix_index(t, "t")
  from <- check_whole(from, 1, index_summary(t)$nodes)
  stop <- ask_index(t, ffi_suffix_follow, pattern_codes(t, x), as.integer(from))
  if (stop$at_node) {
    list(type = "node", node = stop$node, parent = NA_integer_, offset = NA_integer_)
  } else {
    c(list(type = if (is.na(stop$node)) "nowhere" else "edge"), stop[c("node", "parent", "offset")])
  }
}

#' @rdname follow
#' @export
suffix_link <- function(t, node) {
  t <- open_suffix_index(t, "t")
  node <- check_wholes(node, 1, index_summary(t)$nodes)
  ask_index(t, ffi_suffix_links, as.integer(node))
}

#' @rdname follow
#' @export
active_point <- function(t) {
  t <- check_one_text(open_suffix_index(t, "t"), "each is closed, so that none has an active point")
  summary <- index_summary(t)
  length <- summary$active_length
  list(node = summary$active_node, start = word_length(t) - length + 1L, length = length)
}

#' @rdname follow
#' @export
final_nodes <- function(t) {
  ask_index(open_suffix_index(t, "t"), ffi_suffix_final_nodes)
}

suffix_sequence <- function(t, node = NULL, ...) {
  check_no_dots(...)
  t <- open_suffix_index(t, "node")
  if (is.null(node)) {
    return(if (has_many_texts(t)) text_list(t) else decode(word_codes(t), t$alphabet))
  }
  row <- index_rows(t, as.integer(check_whole(node, 1, index_summary(t)$nodes)))
  decode(word_codes(t, row$end - row$depth + 1L, row$end - row$has_mark), t$alphabet)
}

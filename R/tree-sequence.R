#' The values that a node stands for
#'
#' @param node A [node of a context tree][find_sequence()], or a [suffix_tree()] or [suffix_trie()].
#' @param ... For a node of a context tree, `reverse`: a flag, whether the most recent value comes
#'   first; by default as the node is shown. For a suffix tree or trie, the number of one of its
#'   nodes; by default the whole word is returned.
#' @return A vector of states, of the type of the series.
#' @examples
#' tree <- ctx_tree(c("a", "b", "c", "a", "b", "b"))
#' as_sequence(find_sequence(tree, c("a", "b")), reverse = TRUE)
#'
#' cacao <- suffix_tree("cacao")
#' as_sequence(cacao)
#' as_sequence(cacao, 4)
#' @export
as_sequence <- function(node, ...) {
  # `as_sequence(t, node = 4)` puts the suffix tree in the dots and its node in `node`.
  if (!missing(node) && ...length() == 1 && is_suffix_index(..1)) {
    return(suffix_sequence(..1, node))
  }
  if (!missing(node) && is_suffix_index(node)) {
    suffix_sequence(node, ...)
  } else {
    node_sequence(node, ...)
  }
}

node_sequence <- function(node, reverse = NULL, ...) {
  check_no_dots(...)
  node <- open_node(node, "node")
  reverse <- check_flag(reverse %||% node$reversed, "reverse")
  decode(spell(node$tree, node, reverse), node$tree$states)
}

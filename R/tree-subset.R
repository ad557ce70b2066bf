# Making the tree that has only some of another's nodes.

#' @param kept An increasing integer vector of nodes, with all their ancestors.
#' @param new_depth A function of the kept nodes' `parent` and `depth` that gives their new depths.
#'   It may shorten the edges of leaves.
#' @noRd
subset_tree <- function(tree, kept, new_depth = shorten_leaves) {
  is_kept <- replace(logical(node_count(tree)), kept, TRUE)
  new_id <- cumsum(is_kept)
  home <- nearest_kept(tree$nodes$parent, is_kept, new_id)
  cells <- cells_of(tree, kept)

  nodes <- take_rows(tree$nodes, kept)
  nodes$parent <- c(0L, new_id[nodes$parent])
  nodes$last <- new_id[nodes$last]
  nodes$cell_end <- cumsum(tabulate(cells$row, length(kept)))
  nodes$depth <- new_depth(nodes$parent, nodes$depth)
  tree$nodes <- nodes
  tree$cells <- take_rows(tree$cells, cells$cell)
  tree$head <- move_head(tree$head, home, head_length(nodes$depth))
  if (!is.null(tree$data)) {
    tree$occurrences <- move_occurrences(tree$occurrences, home, length(kept))
    tree$ends$node <- home[tree$ends$node]
    tree$ends$depth <- pmin(tree$ends$depth, nodes$depth[tree$ends$node])
  }
  compact_text(tree)
}

#' The tree down to `max_depth`
#' @noRd
cut_tree <- function(tree, max_depth) {
  if (max_depth >= max(tree$nodes$depth)) {
    return(tree)
  }
  kept <- which(parent_depths(tree$nodes) < max_depth)
  subset_tree(tree, kept, function(parent, depth) pmin(depth, as.integer(max_depth)))
}

#' By old node: the new id of itself or of its deepest kept ancestor
#' @noRd
nearest_kept <- function(parent, is_kept, new_id) {
  # In preorder, a dropped node belongs to the latest dropped subtree that has begun.
  begins <- !is_kept & c(FALSE, is_kept[parent])
  subtree <- cummax(seq_along(parent) * begins)[!is_kept]
  replace(new_id, !is_kept, new_id[parent[subtree]])
}

move_head <- function(head, home, length) {
  head <- take_rows(head, head$offset < length)
  head$node <- home[head$node]
  sum_head(head)
}

move_occurrences <- function(occurrences, home, size) {
  node <- rep(home, diff(c(occurrences$before, length(occurrences$position))))
  count <- tabulate(node, size)
  list(
    position = occurrences$position[order(node, occurrences$position)],
    before = cumsum(count) - count
  )
}

#' Keep only the stretches of the text that spell a node
#' @noRd
compact_text <- function(tree) {
  spelt <- call_core(ffi_compact_text, tree, arg = "x")
  tree$nodes$word_end <- spelt$word_end
  tree$text <- spelt$text
  tree
}

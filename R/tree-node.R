#' Nodes of a context tree
#'
#' `find_sequence()` looks up a string of states in a tree. The other functions describe the node
#' that it finds, or one from [contexts()], and move from it to its neighbours.
#'
#' @param ct A context tree or a VLMC.
#' @param ctx A vector of states, matched by label. An empty one, or `list()`, stands for the root.
#' @param reverse A flag: whether the most recent value comes first, in `ctx` and when the node is
#'   shown.
#' @param node,x A node.
#' @param ... Not used.
#' @return
#' * `find_sequence()`: a node, of class `ctxtree_node`, or `NULL` if the tree has no such string.
#' * `parent()`: the node without its oldest value, or `NULL` for the root.
#' * `children()`: an empty list for a leaf, else a list named by the states, with the node that has
#'   that state as its oldest value, or `NULL`.
#' * `is_context()`, `is_reversed()`: a flag.
#' * `rev()`: the same node, shown in the other order.
#' * `length()`: the number of values, an integer.
#' @seealso [as_sequence()], [counts()], [positions()], [cutoff()] and [metrics()] take nodes too,
#'   and [model()] those of a VLMC with covariates.
#' @examples
#' tree <- ctx_tree(c(0, 1, 1, 1, 0, 0, 1, 0, 1, 0), min_size = 1, max_depth = 3)
#' node <- find_sequence(tree, c(1, 0))
#' node
#' is_context(node)
#' parent(node)
#' children(node)
#' is_reversed(rev(node))
#' @export
find_sequence <- function(ct, ctx, reverse = FALSE, ...) {
  UseMethod("find_sequence", if_given(ct))
}

#' @export
find_sequence.default <- function(ct, ctx, reverse = FALSE, ...) {
  abort_no_tree(ct, "ct")
}

#' @export
find_sequence.ctxtree_tree <- function(ct, ctx, reverse = FALSE, ...) {
  check_no_dots(...)
  tree <- open_tree(ct, "ct")
  check_flag(reverse)
  data <- as_one_past(ctx, tree, "ctx")
  if (length(data$codes) == 0) {
    return(new_node(1L, 0L, tree, reverse))
  }
  if (reverse) {
    data$codes <- rev(data$codes)
  }
  found <- call_core(ffi_match_ends, tree, data, arg = "ct")
  if (found$depth == length(data$codes)) new_node(found$node, found$depth, tree, reverse) else NULL
}

#' @rdname find_sequence
#' @export
parent <- function(node) {
  node <- open_node(node, "node")
  if (node$depth == 0) {
    return(NULL)
  }
  above <- node$tree$nodes$parent[node$node]
  leaves_edge <- node$depth - 1L == node$tree$nodes$depth[above]
  new_node(if (leaves_edge) above else node$node, node$depth - 1L, node$tree, node$reversed)
}

#' @rdname find_sequence
#' @export
children <- function(node) {
  node <- open_node(node, "node")
  tree <- node$tree
  below <- nodes_below(node)
  if (length(below) == 0) {
    return(list())
  }
  out <- stats::setNames(vector("list", length(tree$states)), state_labels(tree$states))
  points <- list(node = below, depth = rep(node$depth + 1L, length(below)))
  out[tree$text[tree$nodes$word_end[below] - node$depth]] <- new_nodes(tree, points, node$reversed)
  out
}

#' @rdname find_sequence
#' @export
is_context <- function(node) {
  node <- open_node(node, "node")
  length(nodes_below(node)) < length(node$tree$states)
}

#' @rdname find_sequence
#' @export
is_reversed <- function(node) {
  open_node(node, "node")$reversed
}

#' @rdname find_sequence
#' @export
rev.ctxtree_node <- function(x) {
  x$reversed <- !is_reversed(x)
  x
}

#' @rdname find_sequence
#' @export
length.ctxtree_node <- function(x) {
  x$depth
}

#' @export
print.ctxtree_node <- function(x, ...) {
  writeLines(node_heading(open_node(x, "x")))
  invisible(x)
}

#' @export
str.ctxtree_node <- function(object, ...) {
  writeLines(paste0(" ", node_heading(open_node(object, "object"))[1]))
}

node_heading <- function(node) {
  counts <- format_number(count_matrix(node$tree, node$node), 7)
  kind <- if (is_context(node)) "Context" else "Sequence"
  c(
    paste0(kind, if (node$reversed) " [R]: " else " [T]: ", node_label(node)),
    paste(
      " followed by",
      paste0(display_labels(node$tree$states), " (", counts, ")", collapse = ", ")
    )
  )
}

#' A node's values, up to the 200 most recent
#' @noRd
node_label <- function(node, reverse = NULL) {
  reverse <- check_flag(reverse %||% node$reversed, "reverse")
  label <- point_labels(node$tree, list(node = node$node, depth = min(node$depth, 200L)), reverse)
  if (node$depth <= 200) {
    return(label)
  }
  rest <- paste0("(", format_count(node$depth - 200), " older values)")
  if (reverse) paste(label, rest) else paste(rest, label)
}

#' The stored nodes on whose edges the children of a point lie
#' @noRd
nodes_below <- function(node) {
  at_end <- node$depth == node$tree$nodes$depth[node$node]
  if (at_end) children_of(node$tree, node$node) else node$node
}

new_node <- function(node, depth, tree, reversed, class = node_class(tree)) {
  `class<-`(list(node = node, depth = depth, reversed = reversed, tree = tree), class)
}

new_nodes <- function(tree, points, reversed) {
  .mapply(new_node, points, list(tree = tree, reversed = reversed, class = node_class(tree)))
}

#' The class of the nodes of a tree. A kind of model puts its own before `NextMethod()`.
#' @noRd
node_class <- function(tree) {
  UseMethod("node_class")
}

#' @export
node_class.ctxtree_tree <- function(tree) {
  "ctxtree_node"
}

open_node <- function(node, arg) {
  check_class(node, "ctxtree_node", "a node from `find_sequence()` or `contexts()`", arg)
  nodes <- open_tree(node$tree, arg)$nodes
  is_one <- function(x, min, max) length(x) == 1 && is_index(x, min, max)
  on_its_edge <- is_one(node$node, 1, length(nodes$depth)) &&
    is_one(node$depth, max(nodes$depth[nodes$parent[node$node]] + 1L, 0L), nodes$depth[node$node])
  if (!on_its_edge || !rlang::is_bool(node$reversed)) {
    abort_damaged(arg, "it is not a node of its tree")
  }
  node
}

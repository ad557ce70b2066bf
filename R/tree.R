#' Build a context tree
#'
#' A context tree has a node for each string of at most `max_depth` values that occurs at least
#' `min_size` times with a value after it, and counts those next values. A node's children extend it
#' one step into the past. A node with fewer children than there are states is a *context*.
#'
#' @param x One or many series with two or more states: a vector, a list of vectors, a table, or
#'   anything else from [dts()]. `ctx_tree()`, [vlmc()], [optimal_vlmc()] and [tune_vlmc()] also
#'   take [shards()].
#' @param min_size A whole number of 1 or more: the least count of a node.
#' @param max_depth A whole number of 0 or more, or `Inf`: the greatest length of a node.
#' @param keep_position A flag: whether to keep the series and the [positions()] of the nodes. For
#'   [shards()], the default is `FALSE`.
#' @param backend A string, `"C++"` or `"R"`, accepted for mixvlmc's scripts. It has no effect.
#' @param engine A string: how the tree is built. The result is the same. `"sort"` is the fastest,
#'   but its time grows with the square of the length of repeats, up to `max_depth`; `"ukkonen"`
#'   takes linear time on any series; `"auto"` sorts, and changes engine if repeats make that slow.
#' @param ... Not used.
#' @return An object of class `ctxtree_tree`. It is plain R data, so it can be saved and sent to
#'   parallel workers. `is_ctx_tree()` returns a flag, which is `TRUE` for a VLMC too.
#' @seealso [contexts()], [draw()], [as_vlmc()].
#' @examples
#' tree <- ctx_tree(c(0, 1, 1, 1, 0, 0, 1, 0, 1, 0), min_size = 1, max_depth = 2)
#' draw(tree, frequency = "detailed")
#' is_ctx_tree(tree)
#' @export
ctx_tree <- function(
  x,
  min_size = 2L,
  max_depth = 100L,
  keep_position = TRUE,
  backend = getOption("mixvlmc.backend", "C++"),
  engine = c("auto", "sort", "ukkonen"),
  ...
) {
  check_no_dots(...)
  growth <- check_growth(min_size, max_depth, engine, backend)
  check_flag(keep_position)
  if (missing(keep_position) && is_shards(if_given(x))) {
    keep_position <- FALSE
  }
  grow_tree(as_training_set(x, keep_position), growth, keep_positions = keep_position)
}

#' @rdname ctx_tree
#' @export
is_ctx_tree <- function(x) {
  inherits(x, "ctxtree_tree")
}

#' Size of a context tree
#'
#' @param ct A context tree or a VLMC.
#' @return `depth()` returns the length of the longest context, an integer. `context_number()`
#'   returns the number of contexts: an integer, or a double beyond R's integers.
#' @examples
#' model <- vlmc(sunspot.year > 50)
#' depth(model)
#' context_number(model)
#' @export
depth <- function(ct) {
  UseMethod("depth", if_given(ct))
}

#' @export
depth.default <- function(ct) {
  abort_no_tree(ct, "ct")
}

#' @export
depth.ctxtree_tree <- function(ct) {
  opened(ct, "ct")$size$depth
}

#' @rdname depth
#' @export
context_number <- function(ct) {
  UseMethod("context_number", if_given(ct))
}

#' @export
context_number.default <- function(ct) {
  abort_no_tree(ct, "ct")
}

#' @export
context_number.ctxtree_tree <- function(ct) {
  as_count(opened(ct, "ct")$size$contexts)
}

point_count <- function(tree) {
  sum(as.double(edge_lengths(tree$nodes)))
}

#' Drop the series and positions that a tree keeps
#'
#' @inheritParams depth
#' @param ... Not used.
#' @return The same tree or VLMC, smaller, and without [positions()].
#' @examples
#' tree <- ctx_tree(sunspot.year > 50, max_depth = 3)
#' object.size(tree)
#' object.size(trim(tree))
#' @export
trim <- function(ct, ...) {
  UseMethod("trim", if_given(ct))
}

#' @export
trim.default <- function(ct, ...) {
  abort_no_tree(ct, "ct")
}

#' @export
trim.ctxtree_tree <- function(ct, ...) {
  check_no_dots(...)
  tree <- open_tree(ct, "ct")
  tree[c("data", "occurrences", "ends")] <- NULL
  compact_text(tree)
}

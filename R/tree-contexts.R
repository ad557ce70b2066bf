#' List the contexts of a tree
#'
#' Contexts come in the order of the states, each after those that extend it.
#'
#' @section Limits:
#' A listing has at most 5,000,000 contexts, and at most 200,000,000 values in its sequences, its
#' counts or its positions. Printing a list of contexts stops at `n`.
#'
#' @param ct A context tree or a VLMC. One with covariates has [more][contexts.ctxtree_covlmc].
#' @param sequence A flag: whether to return a data frame even if no other column is asked for.
#' @param reverse A flag: whether the most recent value of a context comes first.
#' @param frequency `NULL`, or a string: `"total"` adds a column `freq`, and `"detailed"` also adds
#'   one for each next state. A state that is named like another column gets the suffix `.1`.
#' @param positions A flag: whether to add a list column of [positions()].
#' @param local A flag: whether the counts leave out those of longer contexts.
#' @param cutoff `NULL`, or a string, `"quantile"` or `"native"`: adds each context's [cutoff()].
#' @param metrics A flag: whether to add the `accuracy` and `auc` of each context's [metrics()].
#' @param ... Not used.
#' @param x A list of contexts.
#' @param n A whole number, or `Inf`: how many contexts to print.
#' @return By default a list of [nodes][find_sequence()], of class `ctxtree_contexts`. If any column
#'   is asked for, a data frame whose first column, `context`, is a list of vectors of states.
#'   Counts are integers, or doubles when weights make them fractional or too large.
#' @examples
#' model <- vlmc(sunspot.year > 50, alpha = 0.01)
#' contexts(model)
#' contexts(model, frequency = "detailed", cutoff = "native")
#' @export
contexts <- function(ct, ...) {
  UseMethod("contexts", if_given(ct))
}

#' @export
contexts.default <- function(ct, ...) {
  abort_no_tree(ct, "ct")
}

#' @rdname contexts
#' @export
contexts.ctxtree_tree <- function(
  ct,
  sequence = FALSE,
  reverse = FALSE,
  frequency = NULL,
  positions = FALSE,
  local = FALSE,
  cutoff = NULL,
  metrics = FALSE,
  ...
) {
  check_no_dots(...)
  tree <- open_tree(ct, "ct")
  check_flag(reverse)
  check_flag(local)
  frequency <- if (!is.null(frequency)) check_choice(frequency, c("total", "detailed"))
  cutoff <- if (!is.null(cutoff)) check_choice(cutoff, c("quantile", "native"))
  needs_counts <- any(check_flag(positions), check_flag(metrics), !is.null(c(frequency, cutoff)))
  if (needs_counts) {
    check_counted(tree, "ct", "For its contexts and probabilities, use `as.data.frame(ct)`.")
  }
  points <- listed_contexts(tree, "ct")
  if (!any(check_flag(sequence), needs_counts)) {
    return(new_contexts(tree, points, reverse))
  }
  sequences <- point_sequences(tree, points, reverse, "ct")
  extras <- c(
    if (positions) list(positions = I(point_positions(tree, points, "ct"))),
    if (!is.null(cutoff)) {
      list(cutoff = in_scale(point_statistics(tree, points), cutoff, tree$states))
    },
    if (metrics) {
      list(accuracy = point_accuracy(tree, points), auc = rep(NA_real_, length(sequences)))
    }
  )
  context_table(tree, points, list(context = I(sequences)), frequency, local, extras)
}

new_contexts <- function(tree, points, reverse) {
  structure(new_nodes(tree, points, reverse), class = c("ctxtree_contexts", "list"))
}

#' The points as a list of vectors of states
#' @noRd
point_sequences <- function(tree, points, reverse, arg) {
  check_listing(sum(as.double(points$depth)), "values in its sequences", arg)
  split_lengths(decode(spell(tree, points, reverse), tree$states), points$depth)
}

listing_remedy <- "Prune it, lower `max_depth`, or look up single nodes with `find_sequence()`."

listed_contexts <- function(tree, arg) {
  check_limit(context_number(tree), 5e6, "contexts in a listing", arg, listing_remedy)
  context_points(tree)
}

check_listing <- function(size, what, arg) {
  check_limit(size, 2e8, what, arg, listing_remedy)
}

context_table <- function(tree, points, before, frequency, local, after) {
  if (is.null(frequency)) {
    return(new_table(c(before, after)))
  }
  counts <- if (local) local_counts(tree, "ct") else tree$cells$count
  # Along an edge every occurrence goes on to the next point, so none is local.
  counted <- !local | points$depth == tree$nodes$depth[points$node]
  before$freq <- as_count(node_sums(tree, counts)[points$node] * counted)
  if (frequency == "total") {
    return(new_table(c(before, after)))
  }
  check_listing(as.double(length(counted)) * length(tree$states), "counts", "ct")
  detailed <- as_count(count_matrix(tree, points$node, counts) * counted)
  table_with_states(before, detailed, tree$states, after)
}

#' By node: the sum of `counts`, which are by cell
#' @noRd
node_sums <- function(tree, counts) {
  # One running sum over all nodes could pass 2^53, and with weights would no longer be exact.
  sum_by(counts, cell_nodes(tree), node_count(tree))
}

#' @export
`[.ctxtree_contexts` <- function(x, i, ...) {
  structure(NextMethod(), class = class(x))
}

#' @rdname contexts
#' @export
print.ctxtree_contexts <- function(x, reverse = NULL, n = 1000, ...) {
  n <- check_whole(n, max = Inf)
  shown <- unclass(x)[seq_len(min(n, length(x)))]
  lines <- vapply(shown, function(node) node_label(open_node(node, "x"), reverse), "")
  writeLines(c("Contexts:", paste0(" ", lines, recycle0 = TRUE)))
  note_omitted(length(x) - length(shown), "contexts")
  invisible(x)
}

#' End a printout that stops early
#' @noRd
note_omitted <- function(count, what) {
  if (count > 0) {
    writeLines(paste0("... and ", format_count(count), " more ", what, ": use print(x, n = Inf)"))
  }
}

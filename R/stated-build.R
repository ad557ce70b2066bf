# A stated model is a tree whose cells hold probabilities in place of counts.

#' @param contexts A list of distinct integer vectors of codes, oldest first.
#' @param probs A double matrix by context and state, whose rows add up to 1.
#' @param frame A list with the `states`, and perhaps `roles`, `final` states and `starts`.
#' @return A `ctxtree_stated`. Its `opening` says where the root's row is from: it is `"stated"`,
#'   the `"steady"` state, or `"even"`.
#' @noRd
new_stated <- function(contexts, probs, frame) {
  tree <- tree_of_contexts(contexts, frame$states)
  tree[c("roles", "final", "starts")] <- list(
    frame[["roles"]] %||% list(),
    final_states(frame),
    frame[["starts"]] %||% numeric(length(frame$states))
  )
  tree$opening <- "stated"
  class(tree) <- c("ctxtree_stated", "ctxtree_vlmc", "ctxtree_tree")

  row <- match(seq_len(node_count(tree)), context_nodes(tree, contexts))
  is_short <- is.na(row) & has_every_older_value(tree)
  probs <- probs[inherited_rows(tree, row, is_short), , drop = FALSE]
  if (any(is_short)) with_short_pasts(tree, probs, is_short) else with_probabilities(tree, probs)
}

#' The tree with a node for each context, and for each string that ends one
#' @noRd
tree_of_contexts <- function(contexts, states) {
  size <- lengths(contexts)
  text <- as.integer(unlist(contexts))
  rows <- list(
    word_end = c(0L, rep(cumsum(size), size)),
    depth = c(0L, sequence(size)),
    state = rep(1L, length(text) + 1),
    count = rep(1, length(text) + 1)
  )
  grow_sum(list(list(rows = rows, text = text)), states, whole_growth(Inf))
}

context_nodes <- function(tree, contexts) {
  size <- lengths(contexts)
  spelt <- size[size > 0]
  segments <- list(start = series_starts(spelt), length = spelt, weight = rep(1, length(spelt)))
  words <- list(codes = as.integer(unlist(contexts)), states = tree$states, segments = segments)
  replace(rep(1L, length(size)), size > 0, call_core(ffi_match_ends, tree, words, arg = "x")$node)
}

#' By node: the code by which it leaves its parent, `NA` for the root
#' @noRd
oldest_values <- function(tree) {
  c(NA, tree$text[(tree$nodes$word_end - tree$nodes$depth + 1L)[-1]])
}

#' By node: whether only a past that is too short stops there. Nothing comes after a final state.
#' @noRd
has_every_older_value <- function(tree) {
  parents <- tree$nodes$parent[!oldest_values(tree) %in% tree$final]
  tabulate(parents, node_count(tree)) == length(tree$states) - length(tree$final)
}

#' By node: the row of the longest context that ends its string
#' @param row An integer vector by node: its own row, or `NA`.
#' @noRd
inherited_rows <- function(tree, row, is_short) {
  parent <- tree$nodes$parent
  for (node in which(is.na(row) & parent > 0)) {
    row[node] <- row[parent[node]]
  }
  if (anyNA(row[!is_short])) {
    abort_uncovered(uncovered_past(tree, match(TRUE, is.na(row) & !is_short)))
  }
  row
}

#' @return A vector of states: the string of `node`, after a value for which it has no child.
#' @noRd
uncovered_past <- function(tree, node) {
  covered <- c(oldest_values(tree)[children_of(tree, node)], tree$final)
  older <- setdiff(seq_along(tree$states), covered)[1]
  tree$states[c(older, spell(tree, list(node = node, depth = tree$nodes$depth[node])))]
}

abort_uncovered <- function(past) {
  abort_ctxtree(
    "{.arg x} has no context for a past that ends in {quote_labels(past, Inf)}.",
    paste(
      "Add a row for it, or one for the empty context, \"(root)\", which takes every other past.",
      "If series end at {quote_labels(past[1])}, name that in {.arg final}."
    ),
    "context"
  )
}

#' A past that is too short for any context takes a mean of the rows that extend it
#' @param probs A matrix by node, whose rows `is_short` are not read.
#' @noRd
with_short_pasts <- function(tree, probs, is_short) {
  probs[is_short, ] <- 0
  probs[is_short, ] <- proportions(subtree_sums(tree, probs)[is_short, , drop = FALSE], 1)
  if (is_short[1]) {
    probs[1, ] <- proportions(!seq_along(tree$states) %in% tree$final)
    tree$opening <- "even"
  }
  model <- with_probabilities(tree, probs)
  weights <- steady_weights(model)
  if (is.null(weights)) {
    return(model)
  }
  sums <- subtree_sums(tree, weights * probs)
  is_met <- is_short & rowSums(sums) > 0
  probs[is_met, ] <- proportions(sums[is_met, , drop = FALSE], 1)
  tree$opening <- if (is_short[1]) "steady" else "stated"
  with_probabilities(tree, probs)
}

#' By node: how often it predicts in the long run
#' @return `NULL` unless there is one steady state to be found, and every state occurs in it.
#' @noRd
steady_weights <- function(model) {
  none <- function(error) NULL
  steady <- if (length(model$final) == 0) {
    tryCatch(
      long_run(model),
      ctxtree_error_not_unique = none,
      ctxtree_error_limit = none,
      ctxtree_error_convergence = none
    )
  }
  if (all(steady$frequencies > 0)) steady$node_frequencies
}

#' @param values A matrix by node.
#' @noRd
subtree_sums <- function(tree, values) {
  parent <- tree$nodes$parent
  for (level in rev(split(seq_along(parent), tree$nodes$depth)[-1])) {
    above <- unique(parent[level])
    below <- rowsum(values[level, , drop = FALSE], parent[level], reorder = FALSE)
    values[above, ] <- values[above, , drop = FALSE] + below
  }
  values
}

#' @param probs A matrix by node.
#' @noRd
with_probabilities <- function(tree, probs) {
  by_node <- unname(t(probs))
  cells <- which(by_node > 0)
  tree$cells <- list(state = as.integer((cells - 1) %% ncol(probs) + 1), count = by_node[cells])
  tree$nodes$cell_end <- as.integer(cumsum(colSums(by_node > 0)))
  # The core checks these sums to the last bit, and `rowSums()` would add with more precision.
  tree$nodes$total <- Reduce(function(sum, state) sum + by_node[state, ], seq_len(ncol(probs)), 0)
  tree
}

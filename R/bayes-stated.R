# Trees that the user states, as models of a posterior. A *key* spells a node by its codes, the most
# recent first, so that it starts with the key of its parent.

#' @param trees The user's argument.
#' @return A list of points, as from `unfold()`, named like `trees`.
#' @noRd
stated_models <- function(posterior, trees) {
  if (!is.list(trees) || length(trees) == 0) {
    abort_argument(trees, "trees", "a list of trees, each a list of its leaves or a VLMC")
  }
  is_one <- is.data.frame(trees) || is_ctx_tree(trees) || !any(vapply(trees, is.list, NA))
  trees <- if (is_one) list(trees) else unclass(trees)
  Map(stated_model, trees, seq_along(trees), list(posterior))
}

stated_model <- function(tree, number, posterior) {
  words <- stated_words(tree, posterior)
  deepest <- max(lengths(words))
  if (deepest > posterior$max_depth) {
    abort_ctxtree(
      "Tree {number} of {.arg trees} has depth {deepest}, beyond that of any model.",
      "Fit the posterior again with `max_depth = {deepest}`."
    )
  }
  paths <- lapply(words, function(word) Reduce(paste, rev(word), "", accumulate = TRUE))
  inner <- unique(unlist(lapply(paths, utils::head, -1)))
  keys <- character()
  points <- unfold(posterior, remedy = "State a smaller tree.", function(level) {
    keys[level$id] <<- if (length(keys) == 0) "" else paste(keys[level$parent], level$state)
    keys[level$id] %in% inner
  })
  if (!is_ctx_tree(tree)) {
    stated <- keys %in% unlist(lapply(paths, utils::tail, 1))
    check_stated_leaves(posterior, points, stated, number)
  }
  points
}

#' @return A list of integer vectors: the codes of each context, oldest first.
#' @noRd
stated_words <- function(tree, posterior) {
  if (is_ctx_tree(tree)) {
    tree <- open_tree(tree, "trees")
    points <- listed_contexts(tree, "trees")
    codes <- named_codes(decode(spell(tree, points), tree$states), posterior$tree, "trees")
    return(split_lengths(codes, points$depth))
  }
  leaves <- if (is.data.frame(tree)) tree[["context"]] else tree
  is_word <- function(leaf) is.null(leaf) || is_values(leaf) && !anyNA(leaf)
  if (!is.list(leaves) || length(leaves) == 0 || !all(vapply(leaves, is_word, NA))) {
    abort_argument(tree, "trees", "each tree as a VLMC, or as a list of vectors of states")
  }
  lapply(leaves, function(leaf) if (length(leaf) > 0) named_codes(leaf, posterior$tree, "trees"))
}

#' @param stated A logical vector by point.
#' @noRd
check_stated_leaves <- function(posterior, points, stated, number) {
  wrong <- match(TRUE, stated == points$is_inner)
  if (is.na(wrong)) {
    return(invisible())
  }
  word <- unfolded_sequences(posterior, points, wrong)[[1]]
  node <- if (length(word) == 0) "the root" else "the context {quote_labels(word, 20)}"
  if (stated[wrong]) {
    abort_ctxtree(
      paste0("Tree {number} of {.arg trees} has ", node, ", and longer ones below it."),
      "List only the leaves."
    )
  }
  abort_ctxtree(
    paste0("Tree {number} of {.arg trees} lacks ", node, "."),
    "Add it, with its oldest value first: a node has all its children or none."
  )
}

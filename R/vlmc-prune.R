#' Prune a VLMC
#'
#' A node stays when its statistic, or that of a descendant, reaches the cutoff. The statistic of a
#' node `w` is the sum over states `a` of `N(w, a) * log(P(a | w) / P(a | parent))`. Pruning a model
#' gives the same model as fitting with the new cutoff, provided that it is the stricter one. A
#' weaker one cannot bring nodes back, so the model is returned as it is, with a warning.
#'
#' @param vlmc A fitted VLMC.
#' @param alpha A number in (0, 1]: the level of the test at each node. It stands for the cutoff
#'   `qchisq(alpha, k - 1, lower.tail = FALSE) / 2`, with `k` states.
#' @param cutoff A number of 0 or more, which wins over `alpha`, or `NULL`.
#' @param ... Not used.
#' @return A fitted VLMC.
#' @seealso [cutoff()] for the values that change a model.
#' @examples
#' model <- vlmc(sunspot.year > 50, alpha = 0.1)
#' prune(model, alpha = 0.01)
#' @export
prune <- function(vlmc, alpha = 0.05, cutoff = NULL, ...) {
  UseMethod("prune", if_given(vlmc))
}

#' @export
prune.default <- function(vlmc, alpha = 0.05, cutoff = NULL, ...) {
  abort_no_model(vlmc, "vlmc")
}

#' @export
prune.ctxtree_vlmc <- function(vlmc, alpha = 0.05, cutoff = NULL, ...) {
  check_no_dots(...)
  model <- open_vlmc(vlmc, "vlmc")
  prune_further(model, check_threshold(alpha, cutoff, model$states))
}

#' Prune a tree that may have been pruned harder already
#' @noRd
prune_further <- function(tree, threshold) {
  reached <- cutoff_reached(tree)
  if (threshold$cutoff >= reached) {
    return(prune_at(tree, threshold))
  }
  # A cutoff that went through the quantile scale comes back a little changed.
  if (threshold$cutoff < reached * (1 - 1e-8)) {
    warn_ctxtree(
      paste(
        "The model is unchanged: it is already pruned at a cutoff of {signif(reached, 4)},",
        "which is stricter than {signif(threshold$cutoff, 4)}."
      ),
      "For a larger model, fit again with the new {.arg alpha} or {.arg cutoff}.",
      "weaker"
    )
  }
  tree
}

#' The cutoff below which a tree has lost its nodes
#' @noRd
cutoff_reached <- function(tree) {
  if (!is.null(tree$selection)) {
    return((tree$selection$penalty %||% 0) * (length(tree$states) - 1) / 2)
  }
  # `vlmc(prune = FALSE)` records a cutoff that it has not applied.
  nodes <- tree$nodes
  leaves <- which(child_counts(nodes$parent) == 0 & nodes$parent > 0)
  applied <- all(nodes$statistic[leaves] >= tree$cutoff, edge_lengths(nodes)[leaves] == 1)
  if (is_vlmc(tree) && applied) tree$cutoff else 0
}

#' @param threshold A list of `cutoff` and `alpha`.
#' @noRd
prune_at <- function(tree, threshold) {
  if (threshold$cutoff > 0) {
    tree <- subset_tree(tree, kept_nodes(tree$nodes, threshold$cutoff))
  }
  new_vlmc(tree, threshold)
}

#' The nodes that stay at a cutoff
#' @param nodes A list of `parent` and `statistic`, in preorder.
#' @return An increasing integer vector.
#' @noRd
kept_nodes <- function(nodes, cutoff) {
  if (cutoff == 0) {
    return(seq_along(nodes$parent))
  }
  strong <- which(nodes$statistic >= cutoff)
  with_ancestors(c(1L, strong), nodes$parent)
}

#' Where growth can stop because no statistic further down could reach the cutoff
#' @return A list of limits for the core.
#' @noRd
growth_bounds <- function(cutoff) {
  list(
    # A child of size m below a node of size N has a statistic of at most m log(N / m) <= N / e.
    # The factor is a little under e, for rounding.
    min_split = 2.718 * cutoff,
    # Below a node that one state always follows, every statistic is 0.
    exact_when_certain = cutoff == 0
  )
}

#' Climb from all the `nodes` at once, each until it meets one that is kept
#' @noRd
with_ancestors <- function(nodes, parent) {
  is_kept <- logical(length(parent))
  while (length(nodes) > 0) {
    is_kept[nodes] <- TRUE
    nodes <- parent[nodes]
    nodes <- nodes[nodes > 0L]
    nodes <- nodes[!is_kept[nodes]]
  }
  which(is_kept)
}

#' The statistic is 0 after the first value of an edge, so a leaf keeps only that
#' @return The new `depth`.
#' @noRd
shorten_leaves <- function(parent, depth) {
  leaves <- which(child_counts(parent) == 0 & parent > 0)
  replace(depth, leaves, depth[parent[leaves]] + 1L)
}

#' By node: the largest cutoff at which it stays, which is the largest statistic in its subtree
#' @noRd
survival <- function(nodes) {
  largest <- replace(nodes$statistic, 1L, Inf)
  parent <- nodes$parent
  for (node in children_first(parent)) {
    if (largest[node] > largest[parent[node]]) {
      largest[parent[node]] <- largest[node]
    }
  }
  largest
}

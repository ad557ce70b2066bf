#' Prune a VLMC
#'
#' A node stays when its statistic, or that of a descendant, reaches the cutoff. The statistic of a
#' node `w` is the sum over states `a` of `N(w, a) * log(P(a | w) / P(a | parent))`. Pruning a model
#' gives the same model as fitting with the new cutoff, provided that it is the stricter one.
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
  check_no_dots(...)
  model <- open_vlmc(vlmc, "vlmc")
  prune_at(model, check_threshold(alpha, cutoff, model$states))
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
  with_ancestors(c(1L, which(nodes$statistic >= cutoff)), nodes$parent)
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

#' @param nodes An increasing integer vector that starts with the root.
#' @noRd
with_ancestors <- function(nodes, parent) {
  # In preorder, an ancestor that is not after the previous node is that node or its ancestor too.
  # So each node climbs only that far, and no ancestor is found twice.
  found <- list(nodes)
  climbing <- nodes[-1]
  previous <- nodes[-length(nodes)]
  for (step in 1:64) {
    climbing <- parent[climbing]
    going_on <- climbing > previous
    climbing <- climbing[going_on]
    previous <- previous[going_on]
    found[[step + 1]] <- climbing
    if (length(climbing) == 0) {
      return(sort(unlist(found), method = "radix"))
    }
  }
  ancestors_by_doubling(unlist(found), parent)
}

#' For deep trees: twice the distance in each round, at the cost of a pass over all nodes
#' @noRd
ancestors_by_doubling <- function(nodes, parent) {
  is_kept <- replace(logical(length(parent)), nodes, TRUE)
  jump <- replace(parent, 1L, 1L)
  while (!all(is_kept[jump[is_kept]])) {
    is_kept[jump[is_kept]] <- TRUE
    jump <- jump[jump]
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
  # A subtree is a range in preorder. Two windows of a power of two cover any range, and the
  # maxima of windows of one width give those of twice the width.
  out <- window_max <- nodes$statistic
  pending <- which(nodes$last > seq_along(out))
  width <- 1L
  while (length(pending) > 0) {
    later <- window_max[(width + 1L):length(window_max)]
    window_max <- pmax.int(window_max[seq_along(later)], later)
    width <- 2L * width
    second <- nodes$last[pending] - width + 1L
    covered <- second - pending < width
    out[pending[covered]] <- pmax.int(window_max[pending[covered]], window_max[second[covered]])
    pending <- pending[!covered]
  }
  replace(out, 1L, Inf)
}

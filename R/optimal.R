#' The best VLMC for an information criterion
#'
#' `optimal_vlmc()` finds, among all subtrees of the grown tree, the one that minimises
#' `-2 * loglikelihood + penalty * df` for the extended likelihood of [loglikelihood()].
#' [tune_vlmc()] tries only the subtrees that a cutoff can make. The two often agree; when they do
#' not, this one has the lower criterion.
#'
#' @inheritParams vlmc
#' @param criterion A string: `"BIC"` for a penalty of `log(n)`, `"AIC"` for 2.
#' @param penalty A number above 0, which wins over `criterion`, or `NULL`.
#' @return A fitted VLMC. Its `cutoff` and `alpha` are `NA`, and its element `selection` is a list
#'   of the `criterion` (a string), the `penalty` and the `value` reached. That value uses the
#'   maximised likelihood, which `pseudo_count` does not change. Of equally good trees, the smallest
#'   is chosen.
#' @references
#' Csiszár, I. and Talata, Z. (2006). Context tree estimation for not necessarily finite memory
#' processes, via BIC and MDL. *IEEE Transactions on Information Theory* 52, 1007-1016.
#'
#' Garivier, A. (2006). Consistency of the unlimited BIC context tree estimator. *IEEE Transactions
#' on Information Theory* 52, 4630-4635.
#' @examples
#' x <- sunspot.year > median(sunspot.year)
#' optimal_vlmc(x)
#' tune_vlmc(x, initial = "extended")
#' @export
optimal_vlmc <- function(
  x,
  criterion = c("BIC", "AIC"),
  penalty = NULL,
  min_size = 2L,
  max_depth = Inf,
  keep_match = FALSE,
  engine = c("auto", "sort", "ukkonen"),
  pseudo_count = 0,
  ...
) {
  check_no_dots(...)
  criterion <- check_choice(criterion)
  growth <- check_growth(min_size, max_depth, engine)
  check_flag(keep_match)
  pseudo_count <- check_pseudo_count(pseudo_count)
  data <- as_training_data(x)
  if (is.null(penalty)) {
    penalty <- if (criterion == "BIC") bic_penalty(data) else 2
  } else {
    penalty <- check_positive(penalty)
    criterion <- "penalised likelihood"
  }
  cost <- penalty * (length(data$states) - 1)

  # Every leaf of the best tree pays its own way, so that tree lies within this one.
  candidates <- grow_tree(data, growth, cutoff = cost / 2, keep_match)
  tree <- subset_tree(candidates, best_subtree(candidates$nodes, cost))
  model <- new_vlmc(tree, list(cutoff = NA_real_, alpha = NA_real_), pseudo_count)
  value <- cost * point_count(tree) - 2 * sum(training_gains(tree))
  model$selection <- list(criterion = criterion, penalty = penalty, value = value)
  model
}

#' @param cost A number: the penalty for one point.
#' @return An increasing integer vector of the nodes to keep.
#' @noRd
best_subtree <- function(nodes, cost) {
  own <- 2 * nodes$statistic - cost
  # To keep any child, the rest of the edge must be kept too.
  toll <- cost * (edge_lengths(nodes) - 1)
  worth <- subtree_worth(nodes, own, toll)
  from_children <- sum_by(worth[-1], nodes$parent[-1], length(own))
  dropped <- which(c(FALSE, worth[-1] <= 0 | (from_children <= toll)[nodes$parent]))
  # A node goes when a dropped subtree that began at or before it reaches as far as it.
  reach <- cummax(replace(integer(length(own)), dropped, nodes$last[dropped]))
  which(reach < seq_along(own))
}

#' By node: the most that its subtree can gain, `max(0, own, own - toll + the children's worth)`
#'
#' Each round settles every branchless path that ends in a leaf, and so at least halves the number
#' of leaves. Thus the rounds are few however deep the tree is.
#' @noRd
subtree_worth <- function(nodes, own, toll) {
  worth <- pmax(own, 0)
  shift <- own - toll
  open <- seq_along(own)
  while (length(open) > 0) {
    # In preorder, a node is a leaf unless the next one is its child.
    is_leaf <- c(nodes$parent[open[-1]] != open[-length(open)], TRUE)
    leaves <- cumsum(is_leaf)
    on_path <- leaves[findInterval(nodes$last[open], open)] - leaves + is_leaf == 1
    settled <- open[on_path]
    worth[settled] <- worth_along_paths(worth[settled], shift[settled], is_leaf[on_path])
    tops <- settled[c(TRUE, is_leaf[on_path])[seq_along(settled)] & settled > 1L]
    shift <- shift + sum_by(worth[tops], nodes$parent[tops], length(own))
    open <- open[!on_path]
  }
  worth
}

#' Solve `worth[i] = max(least[i], shift[i] + worth[i + 1])` along paths that lie end to end. Maps
#' of that form compose into the same form, so each round doubles how far a node has looked.
#' @noRd
worth_along_paths <- function(least, shift, is_end) {
  after <- ifelse(is_end, 0L, seq_along(least) + 1L)
  going <- which(after > 0L)
  while (length(going) > 0) {
    then <- after[going]
    least[going] <- pmax(least[going], shift[going] + least[then])
    shift[going] <- shift[going] + shift[then]
    after[going] <- after[then]
    going <- going[after[going] > 0L]
  }
  pmax(least, shift)
}

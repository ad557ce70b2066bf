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
  data <- as_training_set(x, keep_match)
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
  parent <- nodes$parent
  own <- 2 * nodes$statistic - cost
  # To keep any child, the rest of the edge must be kept too.
  toll <- cost * (edge_lengths(nodes) - 1)
  worth <- from_children <- numeric(length(own))
  for (node in children_first(parent)) {
    worth[node] <- max(0, own[node], own[node] - toll[node] + from_children[node])
    from_children[parent[node]] <- from_children[parent[node]] + worth[node]
  }
  dropped <- which(c(FALSE, worth[-1] <= 0 | (from_children <= toll)[parent]))
  # A node goes when a dropped subtree that began at or before it reaches as far as it.
  reach <- cummax(replace(integer(length(own)), dropped, nodes$last[dropped]))
  which(reach < seq_along(own))
}

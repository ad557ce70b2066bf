#' The likeliest models of a posterior
#'
#' `top_trees()` lists the models with the highest posterior probability, exactly. `as_vlmc()` makes
#' an ordinary VLMC of one of them, whose probabilities are the posterior means: it has the counts
#' of the scored values, and the `concentration` as its `pseudo_count`.
#'
#' A VLMC has no node that never occurs, so such leaves are left out, and their parent becomes a
#' context that predicts in their place. Their posterior mean would have been uniform.
#'
#' @param object,x The result of [bayes_vlmc()].
#' @param n A whole number from 1 to 100,000: how many models. There may be fewer in all.
#' @param trees Trees to describe in place of the best, or `NULL`: a list of them, or one. A tree is
#'   a list of its leaves, as in the column `contexts`, or a data frame with those in a column
#'   `context`; each of its nodes must have all its children or none. It can also be a VLMC or a
#'   context tree, whose missing children are then added.
#' @param rank A whole number: the row of `top_trees()`.
#' @param ... Not used.
#' @return `top_trees()` returns a data frame with a row for each model, best first or in the
#'   order of `trees`: the numbers `log_prior`, `log_posterior`, `leaves` and `depth`, and
#'   `contexts`, a list column with the leaves of each as vectors of states, oldest first. Of
#'   equally good models the best is the smallest.
#'
#'   `as_vlmc()` returns a VLMC whose `cutoff` and `alpha` are `NA`, and whose
#'   `selection$value` is its log-posterior.
#' @examples
#' posterior <- bayes_vlmc(sunspot.year > 50)
#' top_trees(posterior, 3)[1:4]
#' top_trees(posterior, trees = list(first_order = list(FALSE, TRUE)))[1:4]
#' draw(as_vlmc(posterior))
#' @export
top_trees <- function(object, n = 5, trees = NULL) {
  posterior <- open_bayes(object, "object")
  if (!is.null(trees) && !missing(n)) {
    abort_ctxtree("{.arg n} and {.arg trees} both say which models to list.", "Give only one.")
  }
  models <- if (is.null(trees)) {
    best_models(posterior, check_whole(n, 1, 1e5))
  } else {
    stated_models(posterior, trees)
  }
  table <- model_table(posterior, unname(models))
  if (rlang::is_named(models)) {
    row.names(table) <- make.unique(names(models))
  }
  leaves_of <- function(points) unfolded_sequences(posterior, points, which(!points$is_inner))
  table$contexts <- I(lapply(unname(models), leaves_of))
  table
}

#' @rdname top_trees
#' @export
as_vlmc.ctxtree_bayes <- function(x, rank = 1, ...) {
  check_no_dots(...)
  posterior <- open_bayes(x, "x")
  models <- best_models(posterior, check_whole(rank, 1, 1e5))
  if (length(models) < rank) {
    abort_argument(rank, "rank", paste("at most", length(models), "as there are no more models"))
  }
  points <- models[[rank]]
  leaves <- which(!points$is_inner & !is.na(points$node))
  found <- cells_of(posterior$tree, points$node[leaves])
  cells <- c(found["row"], take_rows(posterior$tree$cells, found$cell))
  selection <- list(criterion = paste("Rank", rank), value = sum(log_choices(points)))
  vlmc_of_leaves(posterior, points, leaves, cells, posterior$concentration, selection)
}

#' The `n` best models, each as its points
#'
#' A model is the best one but for some reversed choices, and each costs it the size of its
#' advantage. Reversing a choice changes only later points, so reversing them in order finds every
#' model once, and after a better one.
#' @noRd
best_models <- function(posterior, n) {
  waiting <- list(reversed = list(integer()), cost = 0)
  models <- list()
  while (length(models) < n && length(waiting$cost) > 0) {
    reversed <- waiting$reversed[[1]]
    # A tie, even with rounding, goes to the leaf.
    points <- unfold(posterior, function(level) (level$advantage > 1e-9) != level$id %in% reversed)
    models <- c(models, list(points))

    wanted <- n - length(models)
    later <- which(points$id > max(reversed, 0L) & is.finite(points$advantage))
    later <- utils::head(later[order(abs(points$advantage[later]))], wanted)
    rivals <- list(
      reversed = lapply(later, c, reversed),
      cost = waiting$cost[1] + abs(points$advantage[later])
    )
    waiting <- bind_rows(list(take_rows(waiting, -1), rivals))
    waiting <- take_rows(waiting, utils::head(order(waiting$cost), wanted))
  }
  models
}

model_table <- function(posterior, models) {
  log_leaf <- log1p(-exp(posterior$log_inner))
  log_prior <- function(points) {
    free_leaves <- !points$is_inner & points$depth < posterior$max_depth
    sum(points$is_inner) * posterior$log_inner + sum(free_leaves) * log_leaf
  }
  new_table(list(
    log_prior = vapply(models, log_prior, 0),
    log_posterior = vapply(models, function(points) sum(log_choices(points)), 0),
    leaves = vapply(models, function(points) sum(!points$is_inner), 0L),
    depth = vapply(models, function(points) max(points$depth), 0L)
  ))
}

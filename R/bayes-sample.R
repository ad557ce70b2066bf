#' Draw VLMCs from a posterior
#'
#' Each draw is a tree from the posterior, with a distribution for each leaf from its Dirichlet
#' posterior. Any function of a VLMC, applied to the draws, gives a sample of its own posterior.
#'
#' A drawn model has every leaf, even those that never occur. Its counts are not those of the data:
#' they are the drawn probabilities times the weight of the leaf, the prior's included, and an inner
#' node has their sum. So give `newdata` to score a series with it.
#'
#' @param object The result of [bayes_vlmc()].
#' @param n A whole number: how many models to draw. They can have 5,000,000 nodes in all.
#' @param seed `NULL` to go on with the current random stream, or a whole number for [set.seed()].
#'   The stream is then put back as it was.
#' @return A list of `n` VLMCs. The `selection$value` of each is the log-posterior of its tree.
#' @examples
#' draws <- sample_vlmc(bayes_vlmc(sunspot.year > 50), 50, seed = 1)
#' table(vapply(draws, depth, 0L))
#' quantile(vapply(draws, entropy_rate, 0))
#' @export
sample_vlmc <- function(object, n, seed = NULL) {
  posterior <- open_bayes(object, "object")
  n <- check_whole(n, 1, 5e6)
  models <- with_seed(seed, {
    splits <- function(level) log(stats::runif(length(level$id))) < level$log_inner
    points <- unfold(posterior, splits, n, "Draw fewer at a time, or raise `beta`.")
    values <- rowsum(log_choices(points), points$tree)
    leaves <- split(points$id[!points$is_inner], points$tree[!points$is_inner])
    Map(draw_probabilities, list(posterior), list(points), leaves, values)
  })
  `attributes<-`(models, NULL)
}

draw_probabilities <- function(posterior, points, leaves, log_posterior) {
  tree <- posterior$tree
  check_listing(as.double(length(leaves)) * length(tree$states), "probabilities", "object")
  shape <- matrix(posterior$concentration, length(leaves), length(tree$states))
  seen <- !is.na(points$node[leaves])
  shape[seen, ] <- shape[seen, ] + count_matrix(tree, points$node[leaves][seen])
  # In logs, since a gamma variate of a small shape underflows.
  logs <- log(stats::rgamma(length(shape), shape + 1)) + log(stats::runif(length(shape))) / shape
  draws <- exp(logs - logs[cbind(seq_along(leaves), max.col(logs, "first"))])
  counts <- pmax(draws / rowSums(draws) * rowSums(shape), .Machine$double.xmin)
  cells <- list(
    row = as.vector(row(counts)),
    state = as.vector(col(counts)),
    count = round_weights(as.vector(counts), 2 * sum(shape))
  )
  selection <- list(criterion = "A draw", value = log_posterior)
  vlmc_of_leaves(posterior, points, leaves, cells, 0, selection)
}

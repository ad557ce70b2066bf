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
#' @param n A whole number: how many models to draw. They can have 5,000,000 nodes and 50,000,000
#'   probabilities in all.
#' @param seed `NULL` to go on with the current random stream, or a whole number for [set.seed()].
#'   The stream is then put back as it was.
#' @return A list of `n` VLMCs. The `selection$value` of each is the log-posterior of its tree.
#' @seealso [simulate.ctxtree_bayes()] draws series.
#' @examples
#' draws <- sample_vlmc(bayes_vlmc(sunspot.year > 50), 50, seed = 1)
#' table(vapply(draws, depth, 0L))
#' quantile(vapply(draws, entropy_rate, 0))
#' @export
sample_vlmc <- function(object, n, seed = NULL) {
  posterior <- open_bayes(object, "object")
  n <- check_whole(n, 1, 5e6)
  `attributes<-`(with_seed(seed, draw_models(posterior, n)), NULL)
}

draw_models <- function(posterior, count) {
  # With a lower `max_depth` a model has fewer leaves, and at 0 only its root.
  remedy <- if (count > 1) "Draw fewer at a time, or fit" else "Fit"
  remedy <- paste(remedy, "the posterior again with a lower `max_depth`.")
  splits <- function(level) log(stats::runif(length(level$id))) < level$log_inner
  points <- unfold(posterior, splits, count, remedy)
  size <- as.double(sum(!points$is_inner)) * length(posterior$tree$states)
  check_limit(size, 5e7, "probabilities", "object", remedy)
  values <- rowsum(log_choices(points), points$tree)
  leaves <- split(points$id[!points$is_inner], points$tree[!points$is_inner])
  posterior$data$boundaries <- count_boundaries(posterior$data)
  with_memory_remedy(remedy, Map(draw_probabilities, list(posterior), list(points), leaves, values))
}

#' Say what to do here if `code` runs out of memory, in R or in the core
#' @noRd
with_memory_remedy <- function(remedy, code) {
  withCallingHandlers(code, error = function(error) {
    wording <- gettext("cannot allocate vector of size %0.1f Gb", domain = "R")
    is_from_r <- startsWith(conditionMessage(error), sub("%.*", "", wording))
    if (is_from_r || inherits(error, "ctxtree_error_memory")) {
      signal_failure("memory", "there is not enough memory for the draws", "object", remedy)
    }
  })
}

draw_probabilities <- function(posterior, points, leaves, log_posterior) {
  tree <- posterior$tree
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

#' Bayesian context trees
#'
#' `bayes_vlmc()` gives the exact posterior over all VLMCs up to a depth, and `evidence()` the log
#' of the probability of the data averaged over them. `update()` adds data.
#'
#' A *model* is a tree in which each node has all `k` children or none. Its prior is
#' `(1 - beta)^inner * beta^leaves`, not counting leaves at `max_depth`. The distribution of each
#' leaf has a symmetric Dirichlet prior.
#'
#' The first `max_depth` values of each segment serve only as a past, so evidences can be compared
#' only at one `max_depth`. You are warned when that leaves out more than half of the values. A
#' series of weight `w` counts as `w` copies. Time and memory follow the data, not `max_depth`.
#'
#' @param x One or many series with two or more states, in any form that [dts()] takes.
#' @param max_depth A whole number of 0 or more: the greatest depth of a model.
#' @param beta A number between 0 and 1: the prior chance that a node is a leaf. `NULL` stands for
#'   `1 - 2^(1 - k)`.
#' @param concentration A number above 0: the parameter of the Dirichlet prior.
#' @param object The result of `bayes_vlmc()`.
#' @param newdata More data, in any form that [dts()] takes, with the same states.
#' @param continues A flag: whether `newdata` is one series that goes on from the last one, and has
#'   its weight. Otherwise it holds new series, as it does after an `end` or from a `begin`.
#' @param ... Not used.
#' @return `bayes_vlmc()` returns an object of class `ctxtree_bayes`, which is plain R data and
#'   holds the series. Its elements `max_depth`, `beta` and `concentration` are the numbers used.
#'   `update()` returns what a fit to all the data would. `evidence()` returns a number.
#' @references Kontoyiannis, I., Mertzanis, L., Panotopoulou, A., Papageorgiou, I. and Skoularidou,
#'   M. (2022). Bayesian context trees: modelling and exact inference for discrete time series.
#'   *Journal of the Royal Statistical Society B*; arXiv:2007.14900.
#' @seealso [top_trees()], [sample_vlmc()], [prequential()], [summary.ctxtree_bayes()],
#'   [changepoints()] and `vignette("bayes")`.
#' @examples
#' x <- sunspot.year > 50
#' posterior <- bayes_vlmc(x[1:200])
#' posterior
#' evidence(update(posterior, x[201:289]))
#' evidence(bayes_vlmc(x))
#' @export
bayes_vlmc <- function(x, max_depth = 10, beta = NULL, concentration = 0.5) {
  prior <- check_prior(max_depth, beta, concentration)
  data <- as_training_data(x)
  check_conditioning(data, prior$max_depth)
  new_bayes(data, prior)
}

#' @rdname bayes_vlmc
#' @export
evidence <- function(object) {
  open_bayes(object, "object")$evidence
}

#' @rdname bayes_vlmc
#' @importFrom stats update
#' @export
update.ctxtree_bayes <- function(object, newdata, continues = TRUE, ...) {
  check_no_dots(...)
  posterior <- open_bayes(object, "object")
  more <- as_new_data(newdata, posterior$tree, "newdata", goes_on = check_flag(continues))
  join <- if (continues) continue_series else c
  new_bayes(join(posterior$data, more), posterior)
}

#' @export
states.ctxtree_bayes <- function(x) {
  open_bayes(x, "x")$tree$states
}

check_prior <- function(max_depth, beta, concentration) {
  list(
    max_depth = as.integer(check_whole(max_depth)),
    beta = if (!is.null(beta)) check_level(beta),
    log_inner = if (!is.null(beta)) log1p(-beta),
    concentration = check_pseudo_count(concentration, zero = FALSE, "concentration")
  )
}

check_conditioning <- function(data, max_depth) {
  share <- weight_beyond(NULL, data, max_depth) / weight_beyond(NULL, data, 0)
  if (share == 0) {
    abort_ctxtree(
      "{.arg x} has no value beyond the first {max_depth} of a segment, which are not scored.",
      "Lower {.arg max_depth}.",
      "series"
    )
  }
  if (share < 0.5) {
    warn_ctxtree(
      "Only {round(100 * share)}% of {.arg x} is beyond the first {max_depth} values of segments.",
      "The others are not scored. Lower {.arg max_depth}.",
      "conditioning"
    )
  }
}

#' @param prior A list from `check_prior()`, or a posterior whose prior is used again.
#' @noRd
new_bayes <- function(data, prior) {
  growth <- c(whole_growth(prior$max_depth), skip = prior$max_depth)
  tree <- fill_gaps(grow_once(drop_weightless(data), growth))
  tree$pseudo_count <- prior$concentration
  # The default `beta` rounds to 1 beyond 53 states, so only its complement is used.
  log_inner <- prior$log_inner %||% ((1 - length(data$states)) * log(2))
  posterior <- list(
    format_version = format_version,
    max_depth = prior$max_depth,
    beta = prior$beta %||% -expm1(log_inner),
    log_inner = log_inner,
    concentration = prior$concentration,
    data = data,
    tree = tree
  )
  weights <- call_core(ffi_bayes_weigh, posterior, arg = "x", remedy = "Lower `max_depth`.")
  posterior$tree$nodes[c("split_sum", "split_max")] <- weights[c("split_sum", "split_max")]
  posterior$evidence <- weights$evidence
  class(posterior) <- "ctxtree_bayes"
  # It is whole, so its first use need not check it.
  remember(posterior, list(posterior = posterior))$posterior
}

#' Check a posterior that may have come from a file
#' @noRd
open_bayes <- function(x, arg) {
  check_class(x, "ctxtree_bayes", "the result of `bayes_vlmc()`", arg)
  if (!is.null(recall(x))) {
    return(x)
  }
  check_format_version(x, arg)
  if (!is_ctx_tree(x$tree) || !is_dts(x$data)) {
    abort_damaged(arg, "it has lost its tree or its series")
  }
  open_dts(x$data, arg, codes = TRUE)
  if (!has_valid_weights(x, open_tree(x$tree, arg))) {
    abort_damaged(arg, "its prior or its weights do not fit its tree")
  }
  remember(x, list(posterior = x))$posterior
}

has_valid_weights <- function(x, tree) {
  numbers <- c(x$log_inner, x$beta, x$concentration, x$evidence)
  weights <- tree$nodes[c("split_sum", "split_max")]
  is_leaf <- tree$nodes$last == seq_len(node_count(tree))
  rlang::is_double(numbers, 4, finite = TRUE) &&
    all(
      x$log_inner < 0,
      x$concentration > 0,
      identical(x$concentration, tree$pseudo_count),
      identical(x$data$states, tree$states),
      identical(x$max_depth, unique(tree$nodes$depth[is_leaf])),
      vapply(weights, rlang::is_double, NA, finite = TRUE)
    )
}

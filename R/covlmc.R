#' Fit a variable length Markov chain with covariates
#'
#' Each context of the model has a logistic regression, multinomial beyond two states, of the next
#' state on the covariates of the times before it. The number of lags that it uses is its *memory*,
#' which is at most its length. The covariates of a time never predict the state at that same time.
#' This is the method of Zanin Zambom, Kim and Garcia (2022).
#'
#' With `k` states and `p` terms in a lag, a node of length `d` gets all its `k` children or none:
#' all, if each occurs at least `min_size * (k - 1) * (1 + p * (d + 1))` times. Likelihood-ratio
#' tests then go from the leaves up. They drop the oldest lags of a regression, replace all the
#' children of a node by the node, or *merge* some of them, which then share a regression.
#'
#' @section Covariates:
#' A numeric, `Date`, `POSIXct` or `difftime` column gives one term a lag. A factor, character or
#' logical column gives one for each level that occurs, but the first. Changing the unit or the
#' origin of a column changes no test.
#'
#' | series | covariates |
#' |---|---|
#' | one | a data frame with a row for each value |
#' | a list, strings or a table | a list with such a data frame for each series |
#' | long format | one data frame, in the same row order |
#'
#' Any series can have a list, whose rows are in the order of time. It is matched by name if both
#' have names. Rows in gaps and padding are never read, and may be `NA`. The `end` state of
#' [dts()] needs a row in a list, though no fit reads it, but none in long format. No lag reaches
#' across a gap or into another series.
#'
#' A regression loses its oldest lags for as long as its terms are redundant, or a factor has one
#' level at some lag. So a covariate that is constant within each series, such as a treatment,
#' limits the memory of every context to 1, and one that is constant everywhere limits it to 0. A
#' trend in equal steps limits it to 1. The contexts themselves can still be longer.
#'
#' @section Separation:
#' When the covariates predict some values of a context perfectly, its likelihood has no maximum.
#' Its tests and predictions can still be used, but some coefficients are arbitrarily large. One
#' warning, of class `ctxtree_warning_separated`, names such contexts.
#'
#' @inheritParams ctx_tree
#' @param covariate A data frame, or a list of them: see Covariates.
#' @param alpha A number in (0, 1]: the level of the tests. A smaller one gives a smaller model.
#' @param min_size A number of 1 or more: the least count of a context for each of its parameters.
#' @param keep_data A flag: whether to keep the series and covariates, for [prune()] and
#'   [positions()].
#' @param control A list from `covlmc_control()`.
#' @param ... Arguments for `covlmc_control()`, if `control` is not given.
#' @param pseudo_obs A number above 0. In a context that one state always follows, it is added to
#'   the count of every state. Elsewhere, a state that never follows has probability 0.
#' @return `covlmc()` returns an object of class `ctxtree_covlmc`, which is a context tree but not a
#'   plain VLMC. It is plain R data; its element `alpha` records the level. `is_covlmc()` returns a
#'   flag, and `covlmc_control()` a list.
#' @references Zanin Zambom, A., Kim, S. and Garcia, N. L. (2022). Variable length Markov chain with
#'   exogenous covariates. *Journal of Time Series Analysis* 43, 312-328.
#' @seealso [tune_covlmc()] chooses `alpha`; `vignette("covariates")`.
#' @examples
#' hot <- airquality$Temp > 80
#' model <- covlmc(hot, airquality["Wind"])
#' model
#' draw(model, model = "full")
#' @export
covlmc <- function(
  x,
  covariate,
  alpha = 0.05,
  min_size = 5L,
  max_depth = 100L,
  keep_data = TRUE,
  control = covlmc_control(...),
  ...
) {
  if (!missing(control) || !identical(...names(), "pseudo_obs")) {
    check_no_dots(...)
  }
  alpha <- check_alpha(alpha)
  check_flag(keep_data)
  tree <- grow_covlmc(x, covariate, min_size, check_whole(max_depth, max = Inf), control)
  model <- sweep_model(tree, alpha, is_first = TRUE)
  if (keep_data) model else without_data(model, training_auc(model))
}

#' @rdname covlmc
#' @export
covlmc_control <- function(pseudo_obs = 1) {
  list(pseudo_obs = check_pseudo_count(pseudo_obs, zero = FALSE, "pseudo_obs"))
}

#' @rdname covlmc
#' @export
is_covlmc <- function(x) {
  inherits(x, "ctxtree_covlmc")
}

check_alpha <- function(alpha, arg = rlang::caller_arg(alpha)) {
  if (!is_number(alpha) || alpha <= 0 || alpha > 1) {
    abort_argument(alpha, arg, "a number above 0 and at most 1")
  }
  as.double(alpha)
}

#' Check the arguments, and grow the tree in which every node has all its children or none
#' @return A `ctxtree_tree` with its series, `covariates`, `covariate_values` and `pseudo_obs`.
#' @noRd
grow_covlmc <- function(x, covariate, min_size, max_depth, control) {
  if (!is_number(min_size) || min_size < 1 || min_size == Inf) {
    abort_argument(min_size, "min_size", "a finite number of 1 or more")
  }
  if (!is.list(control) || !identical(names(control), "pseudo_obs")) {
    abort_argument(control, "control", "a list from `covlmc_control()`")
  }
  control <- covlmc_control(control$pseudo_obs)
  data <- as_training_data(x)
  read <- training_covariates(covariate, data)
  states <- length(data$states)
  least <- function(depth) min_size * (states - 1) * (1 + lag_width(read$covariates) * depth)
  growth <- list(min_size = least(1), max_depth = max_depth, engine = "auto")
  tree <- grow_tree(data, growth, keep_positions = TRUE)

  nodes <- tree$nodes
  is_frequent <- nodes$total >= least(parent_depths(nodes) + 1)
  splits <- child_counts(nodes$parent * is_frequent) == states & edge_lengths(nodes) == 1
  # In preorder, the descendants of a node are those after it, up to its `last`.
  hidden_up_to <- cummax(c(0L, utils::head(nodes$last * !splits, -1)))
  tree <- subset_tree(tree, which(seq_along(splits) > hidden_up_to))
  tree[c("covariates", "covariate_values", "pseudo_obs")] <- c(read, control)
  tree
}

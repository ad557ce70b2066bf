#' Prune a VLMC with covariates
#'
#' `prune()` sweeps the tests of [covlmc()] over the model again, at a lower level. It starts from
#' the model's own contexts and memories, so the result can differ from a new fit at that level, and
#' pruning twice can go further than pruning once.
#'
#' `cutoff()` lists the levels at which a test of the model would turn. Only the largest one below
#' the model's `alpha` is sure to matter, because a sweep makes new tests; [tune_covlmc()] takes one
#' step at a time. A node has the test of its oldest lag, or the test that kept its children apart.
#'
#' `trim()` drops the series and the covariates. The model can still score, predict and simulate,
#' but it cannot be pruned, and has no positions, no AUC and no `vcov()`.
#'
#' @param vlmc,ct A VLMC with covariates. To be pruned, it must keep its data.
#' @param model A VLMC with covariates, or one of its nodes.
#' @param alpha A number in (0, 1]: the level of the tests.
#' @param cutoff `NULL`. The tests differ in their degrees of freedom, so there is no native scale.
#' @param raw A flag. `TRUE` gives the p-values, and `FALSE` levels just below them, which prune.
#' @param tolerance A number: p-values closer than this to the one before are left out, and the
#'   levels are lower by half this share.
#' @param keep_model A flag, accepted for mixvlmc's scripts. The coefficients are always kept.
#' @param ... Not used.
#' @return `prune()` and `trim()` return a VLMC with covariates. `cutoff()` returns a decreasing
#'   double vector, or `NULL` if no test can turn.
#' @examples
#' model <- covlmc(airquality$Temp > 80, airquality["Wind"], alpha = 0.5)
#' cutoff(model)
#' prune(model, alpha = 0.01)
#' object.size(trim(model)) < object.size(model)
#' @export
prune.ctxtree_covlmc <- function(vlmc, alpha = 0.05, cutoff = NULL, ...) {
  check_no_dots(...)
  model <- open_covlmc(vlmc, "vlmc")
  alpha <- check_alpha(alpha)
  if (!is.null(cutoff)) {
    abort_ctxtree("{.arg cutoff} has no meaning for a model with covariates.", "Give {.arg alpha}.")
  }
  check_kept_data(model, "vlmc", "which pruning refits")
  if (alpha > model$alpha) {
    warn_ctxtree(
      "{.arg alpha} is above the model's, {signif(model$alpha, 4)}, but no context can come back.",
      "For a larger model, fit again with the new {.arg alpha}.",
      "weaker"
    )
  }
  sweep_model(model, alpha, is_first = FALSE)
}

#' @rdname prune.ctxtree_covlmc
#' @export
cutoff.ctxtree_covlmc <- function(model, raw = FALSE, tolerance = .Machine$double.eps^0.5, ...) {
  check_no_dots(...)
  tests <- open_covlmc(model, "model")$nodes
  turning_levels(tests, check_flag(raw), check_positive(tolerance, zero = TRUE))
}

#' @rdname prune.ctxtree_covlmc
#' @export
cutoff.ctxtree_covlmc_node <- function(
  model,
  raw = FALSE,
  tolerance = .Machine$double.eps^0.5,
  ...
) {
  check_no_dots(...)
  node <- open_covlmc_node(model, "model")
  tests <- take_rows(node$tree$nodes[saved_tests], node$node)
  turning_levels(tests, check_flag(raw), check_positive(tolerance, zero = TRUE))
}

#' @rdname prune.ctxtree_covlmc
#' @export
trim.ctxtree_covlmc <- function(ct, keep_model = FALSE, ...) {
  check_no_dots(...)
  check_flag(keep_model)
  without_data(open_covlmc(ct, "ct"))
}

turning_levels <- function(tests, raw = FALSE, tolerance = .Machine$double.eps^0.5) {
  levels <- c(tests$p_value[tests$memory > 0L | tests$merged], tests$pool_p_value)
  levels <- sort.int(unique(levels), decreasing = TRUE, method = "quick")
  levels <- levels[c(Inf, levels[-length(levels)]) - levels >= tolerance]
  if (all(levels == 0)) {
    return(NULL)
  }
  # The last two terms are the double just below, for ordinary and for subnormal numbers.
  below <- pmin.int(levels * (1 - tolerance / 2), levels * (1 - 2^-53), levels - 2^-1074)
  if (raw) levels else pmax.int(below, 0)
}

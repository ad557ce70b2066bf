#' Predict and simulate with a VLMC with covariates
#'
#' Each value is predicted, or drawn, by the regression of the context that matches its past. Near
#' the start of a series or after a gap, the past may be too short for any context. The longest node
#' that matches it then stands in, with a regression of its own. A level that a regression never saw
#' counts as its reference level. The value after the end of a series is `NA` if its regression has
#' covariates and one is missing in the last row.
#'
#' A simulation from a model with a `begin` opens with it, and never draws it again. After a final
#' state it starts anew.
#'
#' @inheritParams predict.ctxtree_vlmc
#' @inheritParams simulate.ctxtree_vlmc
#' @param object A VLMC with covariates.
#' @param newdata One or many series, in any form that [dts()] takes. It can be left out, with
#'   `newcov`, if the model keeps its data.
#' @param covariate A data frame with at least `nsim` rows, or a list with one for each length in
#'   `nsim`. For several lengths, a data frame with one row for each will do too.
#' @param init A vector of states that each series starts with, or `NULL`. It counts towards `nsim`.
#' @return As for a plain VLMC: see [predict()][predict.ctxtree_vlmc] and
#'   [simulate()][simulate.ctxtree_vlmc].
#' @examples
#' hot <- airquality$Temp > 80
#' model <- covlmc(hot, airquality["Wind"])
#' predict(model, hot[1:3], airquality[1:3, ], type = "probs")
#' simulate(model, 10, seed = 1, covariate = data.frame(Wind = rep(3, 10)))
#' @rawNamespace S3method(predict, ctxtree_covlmc_tune, predict.ctxtree_covlmc)
#' @export
predict.ctxtree_covlmc <- function(
  object,
  newdata,
  newcov,
  type = c("raw", "probs", "entropy", "top"),
  final_pred = TRUE,
  ...,
  size = 5
) {
  # mixvlmc has the covariates before `type`.
  check_no_dots(...)
  if (missing(final_pred)) {
    return(predict.ctxtree_model(object, newdata, type, size = size, newcov = newcov))
  }
  predict.ctxtree_model(object, newdata, type, final_pred, size = size, newcov = newcov)
}

#' @rdname loglikelihood
#' @rawNamespace S3method(loglikelihood, ctxtree_covlmc_tune, loglikelihood.ctxtree_covlmc)
#' @export
loglikelihood.ctxtree_covlmc <- function(
  vlmc,
  newdata,
  initial = c("truncated", "specific", "extended"),
  ignore,
  newcov,
  by_series = FALSE,
  ...
) {
  check_no_dots(...)
  loglikelihood.ctxtree_model(vlmc, newdata, initial, ignore, by_series, newcov = newcov)
}

#' @rdname predict.ctxtree_covlmc
#' @export
simulate.ctxtree_covlmc <- function(object, nsim = 1, seed = NULL, covariate, init = NULL, ...) {
  check_no_dots(...)
  model <- open_covlmc(object, "object")
  lengths <- as.integer(check_wholes(nsim))
  check_length(sum(as.double(nsim)), "nsim")
  past <- as_one_past(init, model, "init")$codes
  if (length(past) > max(lengths)) {
    abort_ctxtree("{.arg init} is longer than {.arg nsim}.", "Shorten it, or raise {.arg nsim}.")
  }
  begin <- begin_states(model)
  if (length(past) == 0) {
    past <- utils::head(begin, 1)
  }
  layout <- open_layout(lengths, if (length(nsim) > 1) names(nsim), past[1] %in% begin)
  layout$covariates <- new_covariates(covariate, layout, model, "covariate", is_enough = `>=`)
  request <- list(tree = model, lengths = lengths, init = past, begin = begin)
  new_simulated(seed, {
    codes <- call_regressions(ffi_regression_draws, model, layout, request)
    out <- decode(codes, model$states)
    if (length(nsim) > 1) stats::setNames(split_lengths(out, lengths), names(nsim)) else out
  })
}

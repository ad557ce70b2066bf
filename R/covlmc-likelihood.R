#' Log-likelihood of a VLMC with covariates
#'
#' The three likelihoods, and their default, are those of [loglikelihood()]. The parameters are the
#' intercepts and estimated slopes of the contexts, those of merged contexts once. `"extended"` adds
#' those of the inner nodes, which predict the first values of a segment.
#'
#' @inheritParams loglikelihood
#' @inheritParams predict.ctxtree_covlmc
#' @param vlmc,object A VLMC with covariates.
#' @param newdata One or many series, in any form that [dts()] takes, with `newcov`. By default,
#'   the data that the model was fitted to.
#' @param initial A string, as in [loglikelihood()].
#' @param by_series A flag: whether to score each series on its own, without its weight. It needs
#'   `newdata`, or a model that keeps its data.
#' @return As for [loglikelihood()]. It is `-Inf` if `newdata` has a state in a context that was
#'   followed by several states, but never by that one.
#' @examples
#' hot <- airquality$Temp > 80
#' model <- covlmc(hot[1:120], airquality[1:120, "Wind", drop = FALSE])
#' BIC(model)
#' loglikelihood(model, hot[121:153], newcov = airquality[121:153, ])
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
  model <- open_covlmc(vlmc, "vlmc")
  is_given <- check_flag(by_series) || !missing(newdata) || !missing(newcov)
  given <- if (is_given) given_covariates(model, newdata, newcov)
  data <- given$data
  initial <- check_initial(
    initial,
    model$several_segments || (is_given && has_several_segments(data))
  )
  depth <- depth(model)
  least <- if (initial == "truncated") depth else 0L
  most <- if (is_given) .Machine$integer.max else depth
  ignore <- if (missing(ignore)) least else check_whole(ignore, least, most)
  unscored <- if (initial == "extended") ignore else max(ignore, depth)

  if (by_series) {
    nobs <- sum_by(
      pmax(data$segments$length - ignore, 0),
      data$segments$series,
      length(data$lengths)
    )
    values <- regressed_loglik(model, data, given$values, unscored)
    return(structure(values, names = data$names, nobs = as_count(nobs)))
  }
  value <- if (is_given) {
    check_something_left(data, ignore)
    sum(
      regressed_loglik(model, drop_weightless(data), given$values, unscored) * data$weights %||% 1
    )
  } else {
    sum(model$training$loglik[seq(unscored + 1, depth + 1)])
  }
  is_owner <- regression_owners(model$nodes$parent, model$nodes$merged) ==
    seq_len(node_count(model))
  df <- sum(model$nodes$df[is_owner & (initial == "extended" | !is_complete(model))])
  if (initial == "specific") {
    df <- df + leading_parameters(model, data, depth)
  }
  new_loglik(value, weight_beyond(model, data, ignore), df, initial)
}

#' @rdname loglikelihood.ctxtree_covlmc
#' @export
logLik.ctxtree_covlmc <- function(object, initial = c("truncated", "specific", "extended"), ...) {
  check_no_dots(...)
  structure(loglikelihood(open_covlmc(object, "object"), initial = initial), class = "logLik")
}

#' @rdname loglikelihood.ctxtree_covlmc
#' @export
nobs.ctxtree_covlmc <- function(object, ...) {
  attr(logLik(object), "nobs")
}

#' By series: the log-likelihood, less the first `unscored` values of each segment
#' @noRd
regressed_loglik <- function(model, data, values, unscored) {
  nodes <- predicting_nodes(model, data, unscored)
  logs <- regress(model, values, nodes, seq_along(nodes), data$codes)$logs
  vapply(split_lengths(logs, data$lengths), sum, 0, na.rm = TRUE)
}

#' The specific likelihood has a parameter for each of the first `depth` values of a segment
#' @noRd
leading_parameters <- function(model, data, depth) {
  max(depth, weight_beyond(model, data, 0) - weight_beyond(model, data, depth))
}

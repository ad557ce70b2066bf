#' Use a mixture of VLMCs
#'
#' `predict()` assigns each series to a component, by Bayes' rule with the mixture's proportions as
#' the prior. A series with no values gets that prior. Its types `"entropy"` and `"top"`,
#' [surprisal()] and [metrics()] are about each value instead: they weigh the components by their
#' probabilities given the series so far.
#'
#' The likelihood of a series is the mean of its extended likelihoods under the components, weighted
#' by their proportions. That holds for a mixture of known groups too, so the BIC of any mixture can
#' be compared with that of another, or of one VLMC with `initial = "extended"`. The parameters are
#' those of the components and all but one of the proportions; `nobs()` counts values, not series.
#'
#' @param object,x,vlmc The result of [vlmc_mixture()].
#' @param newdata One or many series, in any form that [dts()] takes. Values are matched to the
#'   model's states by label. By default, the series that the mixture was fitted to.
#' @param type A string: `"raw"` for the likeliest component, `"probs"` for the probability of each,
#'   or `"entropy"` or `"top"` as for [other models][predict.ctxtree_vlmc], with `newdata`.
#' @param by_series A flag: whether to score each series of `newdata` alone, without its weight.
#' @param component A string, the name of a component, or a whole number, its place. It can be left
#'   out if there is only one.
#' @param ... For `"entropy"` and `"top"`, `final_pred` and `size`. `as_vlmc()` passes them to the
#'   component's own method, which for a smooth one says how small the VLMC is.
#' @param initial A string: `"extended"`, the only likelihood that a mixture has.
#' @return `predict()` returns a factor with an item for each series, named like them, or a matrix
#'   with a row for each series and a column for each component. Ties go to the first component.
#'
#'   `logLik()` and `loglikelihood()` return a number of class `logLik`, or with `by_series = TRUE`
#'   a double vector named like the series. `as_vlmc()` returns a fitted VLMC.
#' @examples
#' words <- dts(tolower(c(state.name, month.name)), sep = "")
#' kind <- rep(c("state", "month"), c(50, 12))
#' mixture <- vlmc_mixture(words, groups = kind)
#' new <- dts(c(first = "member", second = "carolina"), sep = "")
#' predict(mixture, new)
#' predict(mixture, new, type = "probs")
#' BIC(mixture)
#' as_vlmc(mixture, "month")
#' @export
predict.ctxtree_mixture <- function(
  object,
  newdata,
  type = c("raw", "probs", "entropy", "top"),
  ...
) {
  type <- check_choice(type)
  if (type %in% c("entropy", "top")) {
    return(predict.ctxtree_model(object, newdata, type, ...))
  }
  check_no_dots(...)
  mixture <- open_mixture(object, "object")
  posterior <- mixture$posterior
  if (!missing(newdata)) {
    data <- model_series(mixture, newdata)
    posterior <- score_series(mixture$components, mixture$proportions, data)$posterior
  }
  if (type == "probs") posterior else likeliest_components(posterior)
}

#' @rdname predict.ctxtree_mixture
#' @export
loglikelihood.ctxtree_mixture <- function(vlmc, newdata, by_series = FALSE, ..., initial) {
  check_no_dots(...)
  if (!missing(initial) && length(initial) != 3) {
    check_choice(initial, "extended")
  }
  if (!check_flag(by_series) && missing(newdata)) {
    return(open_mixture(vlmc, "vlmc")$loglik)
  }
  out <- loglikelihood.ctxtree_model(vlmc, newdata, by_series = by_series)
  if (by_series) c(out) else out
}

#' @export
states.ctxtree_mixture <- function(x) {
  model_facts(open_mixture(x, "x"))$tree$states
}

#' @rdname predict.ctxtree_mixture
#' @export
as_vlmc.ctxtree_mixture <- function(x, component, ...) {
  components <- open_mixture(x, "x")$components
  labels <- names(components)
  found <- if (missing(component)) {
    if (length(labels) == 1) 1L
  } else if (is.numeric(component)) {
    match(component, seq_along(labels))
  } else if (is_text(component) || is.logical(component)) {
    match(as.character(component), labels)
  }
  if (!is_number(found)) {
    wanted <- paste0("one of ", quote_labels(labels), ", or a number from 1 to ", length(labels))
    abort_argument(component, "component", wanted)
  }
  component_vlmc(components[[found]], ...)
}

#' A smooth component gives a small VLMC with its probabilities
#' @noRd
component_vlmc <- function(model, ...) {
  if (is_vlmc(model) && ...length() == 0) model else as_vlmc(model, ...)
}

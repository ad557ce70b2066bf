#' Log-likelihood of a model
#'
#' The first `depth(vlmc)` values of a segment may lack a full context. For a VLMC with `k`
#' states, the three likelihoods treat them as follows.
#'
#' | `initial` | those values are | parameters |
#' |---|---|---|
#' | `"truncated"` | left out | `contexts * (k - 1)` |
#' | `"specific"` | counted, with probability 1 | the same, and one for each of them |
#' | `"extended"` | predicted from the past that they have | `nodes * (k - 1)` |
#'
#' The default is `"truncated"`. It is `"extended"` when the model's data or `newdata` has several
#' segments, since most of a set of short series would be left out, and for [shards()].
#'
#' After a [final state][forecast_probs] a VLMC starts anew, so the values that follow one are
#' scored like the start of a series. The `begin` and `end` of a [dts()] are scored as values.
#'
#' With covariates, the parameters are the intercepts and estimated slopes of the contexts, those of
#' merged contexts once; `"extended"` adds those of the inner nodes. A posterior is held fixed, has
#' its `max_depth` for a depth, and `NA` parameters. See also [mixtures][predict.ctxtree_mixture].
#'
#' @inheritParams predict.ctxtree_vlmc
#' @param vlmc,object A model. For `loglikelihood()`, a search stands for its best model.
#' @param newdata One or many series, in any form that [dts()] takes, or [shards()]. Values are
#'   matched to the model's states by label. By default, the data that the model was fitted to.
#' @param initial A string: see Description.
#' @param ignore A whole number: how many values at the start of each segment serve only as a past.
#'   It is at least the depth for `"truncated"`, and at most the depth without `newdata`. By
#'   default, the least allowed.
#' @param by_series A flag: whether to score each series on its own, without its weight. It needs
#'   `newdata`, or a model that keeps its series.
#' @param ... Not used.
#' @return A number of class `logLik`, with attributes `nobs`, `df` and `initial`. It is `-Inf` if
#'   the model gives a value of `newdata` no chance; [smooth_vlmc()] never does. With
#'   `by_series = TRUE`, a double vector named like the series, with an attribute `nobs` for each.
#'   `nobs()` returns the number of values in `loglikelihood(object)`.
#' @examples
#' x <- sunspot.year > 50
#' model <- vlmc(x[1:200], alpha = 0.01, pseudo_count = 0.5)
#' logLik(model)
#' BIC(model)
#' loglikelihood(model, x[201:289], initial = "extended")
#' loglikelihood(model, list(a = x[201:240], b = x[241:280]), by_series = TRUE)
#' @aliases loglikelihood.ctxtree_vlmc loglikelihood.ctxtree_bayes logLik.ctxtree_vlmc
#' @export
loglikelihood <- function(vlmc, ...) {
  UseMethod("loglikelihood", if_given(vlmc))
}

#' @export
loglikelihood.default <- function(vlmc, ...) {
  abort_no_model(vlmc, "vlmc")
}

#' @rdname loglikelihood
#' @export
loglikelihood.ctxtree_model <- function(
  vlmc,
  newdata,
  initial = c("truncated", "specific", "extended"),
  ignore,
  by_series = FALSE,
  ...,
  newcov
) {
  check_no_dots(...)
  model <- open_model(vlmc, "vlmc")
  facts <- model_facts(model)
  is_own <- !check_flag(by_series) && missing(newdata) && missing(newcov)
  data <- if (!is_own || is.null(facts$own_loglik)) scored_series(model, newdata, newcov)
  initial <- check_initial(initial, facts$is_extended || has_many_starts(data))
  ignore <- check_ignore(ignore, initial, facts$depth, if (is.null(data)) facts$depth)
  # The specific likelihood has a parameter, and no score, for each value that lacks a full past.
  free <- if (initial == "specific") facts$depth else 0

  if (by_series) {
    each <- over_series(data, model, series_likelihoods(ignore, free), join_elements)
    return(structure(each$loglik, nobs = as_count(each$nobs)))
  }
  sums <- over_series(data, model, likelihood_sums(ignore, free), add_elements)
  if (!is.null(data) && sums$segments == 0) {
    abort_nothing_left(data, ignore)
  }
  df <- parameter_count(model, initial) + max(free, sums$free)
  new_loglik(sums$loglik, sums$nobs, df, initial)
}

has_many_starts <- function(data) {
  !is.null(data) && (is_shards(data) || has_several_segments(data))
}

#' The task, for `over_series()`, of scoring each series without its weight
#' @noRd
series_likelihoods <- function(ignore, free) {
  unscored <- max(ignore, free)
  function(model, data) {
    segments <- data$segments
    list(
      loglik = stats::setNames(series_logs(model, data, unscored), data$names),
      nobs = sum_by(pmax(segments$length - ignore, 0), segments$series, length(data$lengths))
    )
  }
}

#' The task of scoring them all. `NULL` stands for the model's own data.
#' @noRd
likelihood_sums <- function(ignore, free) {
  unscored <- max(ignore, free)
  function(model, data) {
    list(
      loglik = if (is.null(data)) {
        model_facts(model)$own_loglik(model, unscored)
      } else {
        weighted_sum(series_logs(model, data, unscored), data$weights)
      },
      nobs = weight_beyond(model, data, ignore),
      free = if (free > 0) weight_beyond(model, data, 0) - weight_beyond(model, data, free) else 0,
      segments = sum(data$segments$length > ignore)
    )
  }
}

#' By series: the log-likelihood, less the first `unscored` values of each segment
#' @noRd
series_logs <- function(model, data, unscored) {
  UseMethod("series_logs")
}

#' @export
series_logs.default <- function(model, data, unscored) {
  logs <- value_logs(model, data)
  if (unscored > 0) {
    logs[leading_indices(data, unscored)] <- NA
  }
  call_core(ffi_piece_sums, logs, data$lengths, arg = "newdata")
}

#' A series of weight 0 does not count, even if it is impossible
#' @noRd
weighted_sum <- function(logs, weights) {
  if (is.null(weights)) sum(logs) else sum((weights * logs)[weights > 0])
}

new_loglik <- function(value, nobs, df, initial) {
  fields <- list(nobs = as_count(nobs), df = as_count(df), initial = initial)
  `attributes<-`(value, c(fields, list(class = c("ctxtree_loglik", "logLik"))))
}

#' @rdname loglikelihood
#' @importFrom stats logLik
#' @export
logLik.ctxtree_model <- function(object, initial = c("truncated", "specific", "extended"), ...) {
  check_no_dots(...)
  structure(loglikelihood(open_model(object, "object"), initial = initial), class = "logLik")
}

#' @rdname loglikelihood
#' @importFrom stats nobs
#' @export
nobs.ctxtree_model <- function(object, ...) {
  attr(loglikelihood(open_model(object, "object")), "nobs")
}

#' @export
print.ctxtree_loglik <- function(x, digits = getOption("digits"), ...) {
  count <- function(name) format(attr(x, name), scientific = FALSE)
  template <- "'log Lik.' %s (df= %s, nb obs.= %s, initial=\"%s\")"
  value <- format(as.vector(x), digits = digits)
  writeLines(sprintf(template, value, count("df"), count("nobs"), attr(x, "initial")))
  note_impossible(x)
  invisible(x)
}

note_impossible <- function(score) {
  if (any(is.infinite(score))) {
    writeLines("The model gives some value no chance. One from `smooth_vlmc()` never does.")
  }
}

check_initial <- function(initial, is_extended) {
  choices <- c("truncated", "specific", "extended")
  if (is_extended && identical(initial, choices)) "extended" else check_choice(initial, choices)
}

#' @param most A number, or `NULL` for no limit.
#' @noRd
check_ignore <- function(ignore, initial, depth, most = NULL) {
  least <- if (initial == "truncated") depth else 0L
  if (missing(ignore)) least else check_whole(ignore, least, most %||% .Machine$integer.max)
}

abort_nothing_left <- function(data, ignore) {
  if (!is_shards(data)) {
    check_not_empty(data, "newdata")
  }
  abort_ctxtree(
    "{.arg newdata} has no value beyond the first {ignore}, which are left out.",
    "Lower {.arg ignore}, or use `initial = \"extended\"`.",
    "series"
  )
}

#' The weight of the values after the first `count` of each segment
#' @param data A `ctxtree_dts`, or `NULL` for the model's own.
#' @noRd
weight_beyond <- function(model, data, count) {
  if (is.null(data)) {
    model$nodes$total[1] - sum(model$head$weight[model$head$offset < count])
  } else {
    sum(data$segments$weight * pmax.int(data$segments$length - count, 0))
  }
}

#' Log-likelihood of a VLMC
#'
#' The first `depth(vlmc)` values of a segment may lack a full context. With `k` states, the three
#' likelihoods treat them as follows.
#'
#' | `initial` | those values are | parameters |
#' |---|---|---|
#' | `"truncated"` | left out | `contexts * (k - 1)` |
#' | `"specific"` | counted, with probability 1 | the same, and one for each of them |
#' | `"extended"` | predicted from the past that they have | `nodes * (k - 1)` |
#'
#' The default is `"truncated"`. It is `"extended"` when the model's data or `newdata` has several
#' segments, since most of a set of short series would be left out.
#'
#' @param vlmc,object A fitted VLMC.
#' @param newdata One or many series, in any form that [dts()] takes. Values are matched to the
#'   model's states by label. By default, the data that the model was fitted to.
#' @param initial A string: see Description.
#' @param ignore A whole number: how many values at the start of each segment serve only as a past.
#'   It is at least the depth for `"truncated"`, and at most the depth without `newdata`. By
#'   default, the least allowed.
#' @param by_series A flag: whether to score each series on its own, without its weight. It needs
#'   `newdata`, or a model fitted with `keep_match = TRUE`.
#' @param ... Not used.
#' @return A number of class `logLik`, with attributes `nobs`, `df` and `initial`. It is `-Inf` if
#'   the model gives a value of `newdata` no chance; see `pseudo_count` in [vlmc()]. With
#'   `by_series = TRUE`, a double vector named like the series, with an attribute `nobs` for each.
#'   `nobs()` returns the number of values in `logLik(object)`.
#' @examples
#' x <- sunspot.year > 50
#' model <- vlmc(x[1:200], alpha = 0.01, pseudo_count = 0.5)
#' logLik(model)
#' BIC(model)
#' loglikelihood(model, x[201:289], initial = "extended")
#' loglikelihood(model, list(a = x[201:240], b = x[241:280]), by_series = TRUE)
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
loglikelihood.ctxtree_vlmc <- function(
  vlmc,
  newdata,
  initial = c("truncated", "specific", "extended"),
  ignore,
  by_series = FALSE,
  ...
) {
  check_no_dots(...)
  model <- open_vlmc(vlmc, "vlmc")
  check_flag(by_series)
  data <- if (!missing(newdata) || by_series) given_series(model, newdata)
  several <- model$several_segments || (!is.null(data) && has_several_segments(data))
  initial <- check_initial(initial, several)
  depth <- depth(model)
  left_out <- check_ignore(ignore, initial, depth, if (is.null(data)) depth)
  ignore <- left_out$ignore
  unscored <- left_out$unscored

  if (by_series) {
    return(logs_by_series(scored_logs(model, data, unscored), data, ignore))
  }
  if (!is.null(data)) {
    check_something_left(data, ignore)
  }
  new_loglik(
    if (is.null(data)) training_loglik(model, unscored) else weighted_loglik(model, data, unscored),
    nobs = weight_beyond(model, data, ignore),
    df = parameter_count(model, data, initial),
    initial = initial
  )
}

new_loglik <- function(value, nobs, df, initial) {
  fields <- list(nobs = as_count(nobs), df = as_count(df), initial = initial)
  `attributes<-`(value, c(fields, list(class = c("ctxtree_loglik", "logLik"))))
}

#' @rdname loglikelihood
#' @importFrom stats logLik
#' @export
logLik.ctxtree_vlmc <- function(object, initial = c("truncated", "specific", "extended"), ...) {
  check_no_dots(...)
  structure(loglikelihood(open_vlmc(object, "object"), initial = initial), class = "logLik")
}

#' @rdname loglikelihood
#' @importFrom stats nobs
#' @export
nobs.ctxtree_vlmc <- function(object, ...) {
  attr(logLik(object), "nobs")
}

#' @export
print.ctxtree_loglik <- function(x, digits = getOption("digits"), ...) {
  count <- function(name) format(attr(x, name), scientific = FALSE)
  writeLines(paste0(
    "'log Lik.' ",
    format(as.vector(x), digits = digits),
    " (df= ",
    count("df"),
    ", nb obs.= ",
    count("nobs"),
    ", initial=\"",
    attr(x, "initial"),
    "\")"
  ))
  invisible(x)
}

check_initial <- function(initial, several_segments) {
  choices <- c("truncated", "specific", "extended")
  if (several_segments && identical(initial, choices)) {
    "extended"
  } else {
    check_choice(initial, choices)
  }
}

#' @param most A number, or `NULL` for no limit.
#' @return A list of two numbers of values at the start of each segment: those to `ignore`, and
#'   those that are `unscored`, which under `"specific"` may still count.
#' @noRd
check_ignore <- function(ignore, initial, depth, most = NULL) {
  least <- if (initial == "truncated") depth else 0L
  ignore <- if (missing(ignore)) {
    least
  } else {
    check_whole(ignore, least, most %||% .Machine$integer.max)
  }
  list(ignore = ignore, unscored = if (initial == "specific") max(ignore, depth) else ignore)
}

check_something_left <- function(data, ignore) {
  check_not_empty(data, "newdata")
  if (max(data$segments$length) <= ignore) {
    abort_ctxtree(
      "{.arg newdata} has no value beyond the first {ignore}, which are left out.",
      "Lower {.arg ignore}, or use `initial = \"extended\"`.",
      "series"
    )
  }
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

parameter_count <- function(model, data, initial) {
  free <- length(model$states) - 1
  leading <- function() weight_beyond(model, data, 0) - weight_beyond(model, data, depth(model))
  switch(
    initial,
    truncated = free * context_number(model),
    specific = free * context_number(model) + max(depth(model), leading()),
    extended = free * opened(model, "vlmc")$size$points
  )
}

#' From the counts alone, less the first `unscored` values of each segment
#' @noRd
training_loglik <- function(model, unscored) {
  total <- function(nodes, states, weights) {
    sum(weights * call_core(ffi_log_probabilities, model, nodes, states, arg = "vlmc"))
  }
  head <- take_rows(model$head, model$head$offset < unscored)
  everything <- total(cell_nodes(model), model$cells$state, local_counts(model, "vlmc"))
  min(everything - total(head$node, head$state, head$weight), 0)
}

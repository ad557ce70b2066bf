# A covariate model under the protocol of models.

#' @export
predict_values.ctxtree_covlmc <- function(model, data, question) {
  nodes <- predicting_nodes(model, data)
  if (question$type != "logs") {
    return(regression_answers(model, data, nodes, seq_along(nodes), question))
  }
  call_regressions(ffi_regression_logs, model, data, list(nodes = nodes, codes = data$codes))
}

#' @export
parameter_count.ctxtree_covlmc <- function(model, initial) {
  owners <- regression_owners(model$nodes$parent, model$nodes$merged)
  sum(model$nodes$df[owners == seq_along(owners) & (initial == "extended" | !is_complete(model))])
}

#' @export
model_facts.ctxtree_covlmc <- function(model) {
  loglik <- function(model, unscored) sum(model$training$loglik[(unscored:depth(model)) + 1])
  new_facts(model, own_loglik = loglik, own_metrics = regression_metrics)
}

#' The series has its `covariates`: a list of columns, lined up with its codes
#' @noRd
#' @export
model_series.ctxtree_covlmc <- function(model, newdata, newcov, arg = "newdata") {
  if (!missing(newdata)) {
    data <- as_new_data(newdata, model, arg)
    data$covariates <- new_covariates(newcov, series_layout(data, model$roles), model, "newcov")
    return(data)
  }
  if (!missing(newcov) || is.null(model$data)) {
    abort_ctxtree(
      "{.arg {arg}} is missing.",
      "Give it with {.arg newcov}, or neither for a model fitted with `keep_data = TRUE`."
    )
  }
  own_series(model)
}

own_series <- function(model) {
  `$<-`(model$data, "covariates", model$covariate_values)
}

#' Answer a question on the values at `times`, with the regressions of `nodes`, which may be `NA`
#' @return A matrix with a row for each time.
#' @noRd
regression_answers <- function(model, data, nodes, times, question) {
  # A regression without covariates is asked once.
  rows <- seq_along(nodes)
  constant <- which(model$nodes$memory[nodes] == 0L)
  rows[constant] <- constant[match(nodes[constant], nodes[constant])]
  is_asked <- rows == seq_along(rows)
  request <- list(nodes = nodes[is_asked], times = times[is_asked] - 1L, question = question)
  answers <- call_regressions(ffi_regression_answers, model, data, request)
  matrix(answers, ncol = question$size)[cumsum(is_asked)[rows], , drop = FALSE]
}

#' By node: the probability that the `pseudo_count` gives each state
#' @noRd
smoothing_floors <- function(model) {
  model$pseudo_count / (regression_sizes(model) + length(model$states) * model$pseudo_count)
}

#' @param data A list with `covariates`, and the `lengths` of the series that they belong to.
#' @param request A list of what else `entry` reads.
#' @param ... For `call_core()`.
#' @noRd
call_regressions <- function(entry, model, data, request, arg = "object", ...) {
  regressions <- list(
    states = length(model$states),
    memory = model$nodes$memory,
    coef = unlist(model$nodes$coef),
    floor = if (model$pseudo_count > 0) smoothing_floors(model) else double(),
    covariates = core_covariates(model$covariates, data$covariates, sum(data$lengths))
  )
  call_core(entry, c(regressions, request), arg = arg, ...)
}

# A mixture under the protocol of models. It uses its components through the protocol too.

#' @export
predict_values.ctxtree_mixture <- function(model, data, question) {
  blend_values(model$components, model$proportions, data, question)
}

#' @export
series_logs.ctxtree_mixture <- function(model, data, unscored) {
  score_series(model$components, model$proportions, data)$loglik
}

#' @export
parameter_count.ctxtree_mixture <- function(model, initial) {
  attr(model$loglik, "df")
}

#' @export
open_model.ctxtree_mixture <- function(x, arg) {
  open_mixture(x, arg)
}

#' @export
model_facts.ctxtree_mixture <- function(model) {
  facts <- lapply(model$components, model_facts)
  new_facts(facts[[1]]$tree, NULL, max(vapply(facts, `[[`, 0, "depth")), is_extended = TRUE)
}

#' @export
glance_columns.ctxtree_mixture <- function(model) {
  c(NextMethod(), n_components = length(model$components))
}

#' @param components A named list of models.
#' @param proportions A double vector: their proportions.
#' @param data A `ctxtree_dts` in their codes.
#' @return As from `weigh_components()`, with the names of the series and of the components.
#' @noRd
score_series <- function(components, proportions, data) {
  logs <- matrix(
    unlist(lapply(components, series_logs, data, 0), use.names = FALSE),
    ncol = length(components),
    dimnames = list(data$names, names(components))
  )
  weigh_components(logs, proportions)
}

#' Bayes' rule, on the log scale since the likelihood of a long series underflows
#' @param logs A matrix of log-likelihoods, by series and component.
#' @return A list: each series' `loglik` under the mixture, and the `posterior`, shaped as `logs`.
#' @noRd
weigh_components <- function(logs, proportions) {
  joint <- logs + rep(log(proportions), each = nrow(logs))
  largest <- joint[cbind(seq_len(nrow(joint)), max.col(joint, "first"))]
  relative <- exp(joint - largest)
  total <- rowSums(relative)
  list(loglik = largest + log(total), posterior = relative / total)
}

#' A factor named like the rows of `posterior`. Ties go to the first component.
#' @noRd
likeliest_components <- function(posterior) {
  structure(
    max.col(posterior, "first"),
    names = rownames(posterior),
    levels = colnames(posterior),
    class = "factor"
  )
}

#' @param logs A double vector of log-likelihoods by series.
#' @noRd
mixture_loglik <- function(components, data, logs) {
  parameters <- vapply(components, parameter_count, 0, "extended")
  new_loglik(
    weighted_sum(logs, data$weights),
    nobs = weight_beyond(NULL, data, 0),
    df = sum(parameters) + length(components) - 1,
    initial = "extended"
  )
}

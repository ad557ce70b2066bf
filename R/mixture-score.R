# Scoring series under a mixture.

#' @param components A named list of VLMCs.
#' @param shares A double vector: their proportions.
#' @param data A `ctxtree_dts` in their codes.
#' @return As from `weigh_components()`, with the names of the series and of the components.
#' @noRd
score_series <- function(components, shares, data) {
  by_series <- function(model) logs_by_series(scored_logs(model, data, 0), data, 0)
  logs <- matrix(
    unlist(lapply(components, by_series), use.names = FALSE),
    ncol = length(components),
    dimnames = list(data$names, names(components))
  )
  weigh_components(logs, shares)
}

#' Bayes' rule, on the log scale since the likelihood of a long series underflows
#' @param logs A matrix of log-likelihoods, by series and component.
#' @return A list: each series' `loglik` under the mixture, and the `posterior`, shaped as `logs`.
#' @noRd
weigh_components <- function(logs, shares) {
  joint <- logs + rep(log(shares), each = nrow(logs))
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
  parameters <- vapply(components, parameter_count, 0, data, "extended")
  new_loglik(
    sum(counted_weights(data) * logs),
    nobs = weight_beyond(NULL, data, 0),
    df = sum(parameters) + length(components) - 1,
    initial = "extended"
  )
}

# Scoring each value of new data.

#' By code: the node that predicts it, or `NA` in a gap and for the first `skipped` of each segment
#' @noRd
predicting_nodes <- function(model, data, skipped = 0) {
  nodes <- call_core(ffi_match_positions, model, data, arg = "newdata")
  if (skipped > 0) {
    nodes[leading_indices(data, skipped)] <- NA
  }
  nodes
}

#' By code: its log-probability, or 0 where `nodes` is `NA`
#' @noRd
log_probabilities <- function(model, data, nodes) {
  call_core(ffi_log_probabilities, model, nodes, data$codes, arg = "newdata")
}

#' By code: its log-probability, or 0 in a gap and for the first `unscored` of each segment
#' @noRd
scored_logs <- function(model, data, unscored) {
  log_probabilities(model, data, predicting_nodes(model, data, unscored))
}

weighted_loglik <- function(model, data, unscored) {
  data <- drop_weightless(data)
  weighted_sum(scored_logs(model, data, unscored), data)
}

#' @param logs A double vector by code.
#' @noRd
weighted_sum <- function(logs, data) {
  if (is.null(data$weights)) sum(logs) else sum(logs * rep(data$weights, data$lengths))
}

logs_by_series <- function(logs, data, ignore) {
  count <- length(data$lengths)
  nobs <- sum_by(pmax(data$segments$length - ignore, 0), data$segments$series, count)
  values <- sum_by(logs, rep(seq_len(count), data$lengths), count)
  structure(values, names = data$names, nobs = as_count(nobs))
}

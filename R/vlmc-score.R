# Scoring each value of new data.

#' By code: the node that predicts it, or `NA` in a gap and for the first `skipped` of each segment
#' @noRd
predicting_nodes <- function(model, data, skipped = 0) {
  nodes <- call_core(ffi_match_positions, model, data, arg = "newdata")
  nodes[leading_indices(data, skipped)] <- NA
  nodes
}

#' By code: its log-probability, or 0 where `nodes` is `NA`
#' @noRd
log_probabilities <- function(model, data, nodes) {
  call_core(ffi_log_probabilities, model, nodes, data$codes, arg = "newdata")
}

weighted_loglik <- function(model, data, unscored) {
  data <- drop_weightless(data)
  logs <- log_probabilities(model, data, predicting_nodes(model, data, unscored))
  if (is.null(data$weights)) sum(logs) else sum(logs * rep(data$weights, data$lengths))
}

series_loglik <- function(model, data, unscored, ignore) {
  logs <- log_probabilities(model, data, predicting_nodes(model, data, unscored))
  count <- length(data$lengths)
  nobs <- sum_by(pmax(data$segments$length - ignore, 0), data$segments$series, count)
  values <- sum_by(logs, rep(seq_len(count), data$lengths), count)
  structure(values, names = data$names, nobs = as_count(nobs))
}

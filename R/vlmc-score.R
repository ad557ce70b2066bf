# A VLMC under the protocol of models.

#' @export
predict_values.ctxtree_vlmc <- function(model, data, question) {
  nodes <- predicting_nodes(model, data)
  if (question$type == "logs") {
    log_probabilities(model, nodes, data$codes)
  } else if (question$type == "probs") {
    probability_matrix(model, nodes, "newdata")
  } else if (question$type == "top" && question$size == 1) {
    likeliest_states(model, nodes)
  } else {
    call_core(ffi_node_answers, model, nodes, question, arg = "newdata")
  }
}

#' @export
parameter_count.ctxtree_vlmc <- function(model, initial) {
  size <- opened(model, "vlmc")$size
  (length(model$states) - 1) * if (initial == "extended") size$points else size$contexts
}

#' @export
model_facts.ctxtree_vlmc <- function(model) {
  new_facts(model, own_loglik = training_loglik, own_metrics = training_metrics)
}

#' @export
glance_columns.ctxtree_vlmc <- function(model) {
  c(NextMethod(), cutoff = model$cutoff, alpha = model$alpha)
}

#' By code: the node that predicts it, or `NA` in a gap
#' @noRd
predicting_nodes <- function(model, data) {
  call_core(ffi_match_positions, model, data, arg = "newdata")
}

log_probabilities <- function(model, nodes, codes) {
  call_core(ffi_log_probabilities, model, nodes, codes, arg = "newdata")
}

#' From the counts alone, less the first `unscored` values of each segment
#' @noRd
training_loglik <- function(model, unscored) {
  head <- take_rows(model$head, model$head$offset < unscored)
  logs <- log_probabilities(model, cell_nodes(model), model$cells$state)
  left_out <- sum(head$weight * log_probabilities(model, head$node, head$state))
  min(sum(local_counts(model, "vlmc") * logs) - left_out, 0)
}

training_metrics <- function(model) {
  count <- local_counts(model, "model")
  cells <- list(node = cell_nodes(model), state = model$cells$state, count = count)
  cells$predicted <- likeliest_states(model)[cells$node]
  new_metrics(model, cells, model$states, roc_curves(model, cells), hand_till_auc(model, cells))
}

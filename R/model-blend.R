# Several models as one, each weighted by how well it has predicted the series so far.

#' `predict_values()` for a blend
#' @param models A list of models with the same states.
#' @param prior A double vector: their weights at the start of a series.
#' @noRd
blend_values <- function(models, prior, data, question) {
  logs <- unlist(lapply(models, value_logs, data), use.names = FALSE)
  blend <- call_core(ffi_blend, logs, data$lengths, unname(prior), arg = "newdata")
  if (question$type == "logs") {
    return(blend$logs)
  }
  weights <- matrix(blend$weights, ncol = length(models))
  blended_probs <- function(rows) {
    probs <- 0
    for (index in seq_along(models)) {
      probs <- probs + weights[rows, index] * block_probs(models[[index]], data, rows)
    }
    probs
  }
  answer_in_blocks(data, question, blended_probs, sure_answers(models, weights, data, question))
}

#' Far into a series one model has all the weight, and it answers without a step for each state
#' @noRd
sure_answers <- function(models, weights, data, question) {
  out <- blank_answer(data, question)
  for (index in seq_along(models)) {
    rows <- which(rowSums(weights[, -index, drop = FALSE]) < .Machine$double.eps)
    if (length(rows) > 0) {
      out[rows, ] <- matrix(predict_values(models[[index]], data, question), nrow(out))[rows, ]
    }
  }
  out
}

#' The probabilities of the values at consecutive `rows` of `data`, from no more of it than needed
#' @noRd
block_probs <- function(model, data, rows, depth = model_facts(model)$depth) {
  kept <- max(rows[1] - depth, 1):rows[length(rows)]
  ends <- cumsum(data$lengths) - kept[1] + 1
  part <- unclass(data)
  part$codes <- data$codes[kept]
  part$lengths <- as.integer(diff(c(0, ends[ends > 0 & ends < length(kept)], length(kept))))
  state_probs(model, resegment(part))[rows - kept[1] + 1, , drop = FALSE]
}

# What can be asked about each value, and the answer of a model that has only its probabilities.

#' @param type A string: `"logs"` for the log-probability of the value, `"probs"` for the
#'   probability of each state, `"entropy"` for their entropy, or `"top"` for the codes of the
#'   likeliest states.
#' @param size A number: the columns of the answer.
#' @param online A flag: whether the model learns each value once it has predicted it.
#' @noRd
new_question <- function(type, size = 1L, online = FALSE) {
  list(type = type, size = size, online = online)
}

#' Answer a few rows at a time, so that no matrix of values by states is held
#' @param probs A function of consecutive indices into the codes, which gives a matrix with a row
#'   for each and a column for each state.
#' @param out A matrix from `blank_answer()`, some of whose rows may be filled already.
#' @noRd
answer_in_blocks <- function(data, question, probs, out = blank_answer(data, question)) {
  count <- length(data$codes)
  block <- max(1e6 %/% length(data$states), 1)
  progress <- new_progress()
  on.exit(progress$close())
  for (first in seq(1, by = block, length.out = ceiling(count / block))) {
    rows <- first:min(first + block - 1, count)
    if (any(is.na(out[rows, 1]) & !is.na(data$codes[rows]))) {
      out[rows, ] <- answer_from(probs(rows), data$codes[rows], question)
    }
    progress$report("Predicting", first / count)
  }
  out[is.na(data$codes), ] <- NA
  out
}

blank_answer <- function(data, question) {
  matrix(if (question$type == "top") NA_integer_ else NA_real_, length(data$codes), question$size)
}

answer_from <- function(probs, codes, question) {
  switch(
    question$type,
    logs = log(probs[cbind(seq_along(codes), codes)]),
    probs = probs,
    entropy = -rowSums(probs * log(probs), na.rm = TRUE),
    top = largest_columns(probs, question$size)
  )
}

#' By row: the columns of its `size` largest numbers, the first of equals first
#' @noRd
largest_columns <- function(probs, size) {
  out <- matrix(NA_integer_, nrow(probs), size)
  for (rank in seq_len(size)) {
    out[, rank] <- max.col(probs, "first")
    probs[cbind(seq_len(nrow(probs)), out[, rank])] <- -1
  }
  out
}

#' Make a `ctxtree_dts` of fields whose `codes` and `lengths` have changed, to be predicted
#' @noRd
resegment <- function(fields) {
  fields$segments <- find_segments(fields$codes, fields$lengths)
  fields$segments$weight <- rep(1, length(fields$segments$start))
  `class<-`(fields, "ctxtree_dts")
}

#' The answer of `model` as a matrix with a column for each state
#' @noRd
state_probs <- function(model, data, online = FALSE) {
  size <- c(length(data$codes), length(data$states))
  check_limit(prod(size), 2e9, "probabilities", "newdata", "Work on a part of it at a time.")
  out <- predict_values(model, data, new_question("probs", size[2], online))
  attributes(out) <- list(dim = size, dimnames = list(NULL, state_labels(data$states)))
  out
}

#' By code: its log-probability
#' @noRd
value_logs <- function(model, data, online = FALSE) {
  as.vector(predict_values(model, data, new_question("logs", online = online)))
}

#' By code: the code of the likeliest state, the first of equals
#' @noRd
likeliest_codes <- function(model, data) {
  as.vector(predict_values(model, data, new_question("top")))
}

#' A matrix of the `size` likeliest states. It cannot hold a factor, so it holds the labels.
#' @noRd
likeliest_ranks <- function(model, data, size) {
  size <- as.double(min(size, length(data$states)))
  check_limit(length(data$codes) * size, 2e9, "states in its answer", "newdata", "Lower `size`.")
  codes <- predict_values(model, data, new_question("top", size))
  matrix(as.vector(data$states)[c(codes)], ncol = size, dimnames = list(NULL, seq_len(size)))
}

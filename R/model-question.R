# What can be asked about each value, and the answer of a model that has only its probabilities.

#' @param type A string: `"logs"` for the log-probability of the value, `"probs"` for the
#'   probability of each state, or `"top"` for the codes of the likeliest states.
#' @param size A number: the columns of the answer.
#' @param online A flag: whether the model learns each value once it has predicted it.
#' @noRd
new_question <- function(type, size = 1L, online = FALSE) {
  list(type = type, size = size, online = online)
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

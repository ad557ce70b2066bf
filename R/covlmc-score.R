# A covariate model under the protocol of models.

#' @export
predict_values.ctxtree_covlmc <- function(model, data, question) {
  nodes <- predicting_nodes(model, data)
  fit <- function(rows, states) regress(model, data$covariates, nodes[rows], rows, states)
  if (question$type == "logs" || (question$type == "top" && question$size == 1)) {
    return(fit(seq_along(nodes), data$codes)[[if (question$type == "top") "likeliest" else "logs"]])
  }
  answer_in_blocks(data, question, function(rows) {
    fitted <- fit(rows, integer())
    probs <- matrix(exp(fitted$logs), length(rows))
    # The core takes nearly equal probabilities for a tie, and its choice must rank first.
    probs[if (question$type == "top") cbind(seq_along(rows), fitted$likeliest)] <- 2
    probs
  })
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
  given <- given_covariates(model, newdata, newcov, arg)
  `$<-`(given$data, "covariates", given$values)
}

#' Apply the regressions of `nodes` at `times`. A node that is `NA` gives `NA`.
#' @param values A list: the covariates.
#' @param states An integer vector: for each time, the state whose log-probability is wanted. If it
#'   is empty, those of all states come as the columns of a matrix.
#' @return A list of `logs`, and the code of the `likeliest` state.
#' @noRd
regress <- function(model, values, nodes, times, states) {
  request <- list(nodes = nodes, times = times, wanted = states)
  call_regressions(ffi_regress, model, values, request, "object")
}

call_regressions <- function(entry, model, values, request, arg) {
  regressions <- list(
    states = length(model$states),
    memory = model$nodes$memory,
    coef = unlist(model$nodes$coef)
  )
  call_core(entry, core_covariates(model, values), c(regressions, request), arg = arg)
}

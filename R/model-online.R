#' Predict while learning
#'
#' `prequential()` predicts each value from everything before it: the model's own data, and the new
#' values so far.
#'
#' @param object A model that can learn: the result of [bayes_vlmc()].
#' @param newdata One series, in any form that [dts()] takes. It goes on from the last one of the
#'   fit, and has its weight.
#' @return A matrix with a row for each value and a column for each state. A row is `NA` in a gap.
#'   For a posterior it is also `NA` where the value has less than `max_depth` values of past, so
#'   that it is not scored; with a weight of 1, the logs of the probabilities of the observed states
#'   add up to the change in [evidence()].
#' @examples
#' x <- sunspot.year > 50
#' online <- prequential(bayes_vlmc(x[1:200]), x[201:289])
#' sum(log(online[cbind(1:89, x[201:289] + 1)]))
#' @export
prequential <- function(object, newdata) {
  model <- open_model(object, "object")
  facts <- model_facts(model)
  if (!facts$can_learn) {
    abort_argument(object, "object", "the result of `bayes_vlmc()`, which can learn")
  }
  state_probs(model, as_new_data(newdata, facts$tree, "newdata"), online = TRUE)
}

#' How surprising is each value?
#'
#' The surprisal of a value is minus the log of the probability that the model gave it, from its
#' past. High ones mark anomalies, and a series' sum is minus its `"extended"` [loglikelihood()].
#' `prequential()` gives the probabilities of all the states while the model learns.
#'
#' The results of [smooth_vlmc()] and [bayes_vlmc()] can learn. They then predict each value from
#' their own data and from the new values before it; the object itself does not change.
#' * A smoothed model of one series takes one new series to go on from it. In every other case, and
#'   after an `end`, new data are new series with their own weights.
#' * For a posterior, one series goes on from the last one of the fit and has its weight, and
#'   several are new series of weight 1. A value with less than `max_depth` values of past is not
#'   scored, and is `NA`; with weights of 1, the others add up to minus the change in [evidence()].
#'
#' @inheritParams predict.ctxtree_vlmc
#' @param model,object A model, or a search, which stands for its best model.
#' @param online A flag: whether the model learns each value once it has predicted it. One that
#'   cannot learn stays as it is, with a warning.
#' @param base A number above 1: that of the logarithm. 2 gives bits.
#' @return `surprisal()` returns numbers in the shape and order that `predict(final_pred = FALSE)`
#'   gives, with `NA` in gaps and `Inf` where the model gives a value no chance. `prequential()`
#'   returns a matrix with a row for each value of one series and a column for each state; for
#'   several series, what `predict(type = "probs")` would.
#' @examples
#' x <- sunspot.year > 50
#' posterior <- bayes_vlmc(x[1:200])
#' bits <- surprisal(posterior, x[201:289], base = 2)
#' time(sunspot.year)[200 + which(bits > 3)]
#' sum(surprisal(posterior, x[201:289], online = TRUE, base = 2))
#' head(prequential(posterior, x[201:289]))
#' @export
surprisal <- function(model, newdata, ..., online = FALSE, base = exp(1), newcov) {
  check_no_dots(...)
  if (!is_number(base) || base <= 1 || base == Inf) {
    abort_argument(base, "base", "a finite number above 1")
  }
  model <- open_model(model, "model")
  if (check_flag(online) && !model_facts(model)$can_learn) {
    warn_ctxtree(
      "{.arg online} has no effect, since {.arg model} cannot learn.",
      "Fit it with `smooth_vlmc()` or `bayes_vlmc()`, or leave {.arg online} out.",
      "online"
    )
    online <- FALSE
  }
  data <- if (online && missing(newcov)) {
    unseen_series(model, newdata)
  } else {
    model_series(model, newdata, newcov)
  }
  restore_shape(data, abs(value_logs(model, data, online)) / log(base))
}

#' @rdname surprisal
#' @export
prequential <- function(object, newdata) {
  model <- open_model(object, "object")
  if (!model_facts(model)$can_learn) {
    abort_argument(object, "object", "the result of `smooth_vlmc()` or `bayes_vlmc()`, which learn")
  }
  data <- unseen_series(model, newdata)
  probs <- state_probs(model, data, online = TRUE)
  if (length(data$lengths) == 1) probs else restore_shape(data, probs)
}

#' The series for a model to learn from. Its own cannot stand in, and a vector may go on from them.
#' @noRd
unseen_series <- function(model, newdata) {
  is_vector <- !missing(newdata) && is.atomic(newdata) && is.null(dim(newdata))
  as_new_data(newdata, model_facts(model)$tree, "newdata", goes_on = is_vector)
}

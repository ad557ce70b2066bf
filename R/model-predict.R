#' Predict each value of a series from its past
#'
#' A VLMC predicts from the deepest node that matches the past, so the first value of a series, and
#' the first after a gap, is predicted by the root. After a [final state][forecast_probs] it starts
#' anew in the same way. A posterior averages over all trees; where a past is too short to reach a
#' leaf, the posterior mean of its own counts predicts. Ties go to the first state.
#' [Covariate models][predict.ctxtree_covlmc] and [mixtures][predict.ctxtree_mixture] have pages of
#' their own.
#'
#' @param object A model, or a search, which stands for its best model.
#' @param newdata One or many series, in any form that [dts()] takes. Values are matched to the
#'   model's states by label. It can be left out if the model keeps its series, as a posterior
#'   does, or a VLMC fitted with `keep_match = TRUE`.
#' @param type A string: `"raw"` for the likeliest state, `"probs"` for the probability of each,
#'   `"entropy"` for the entropy of those in nats, or `"top"` for the likeliest few states. Only
#'   `"probs"` needs memory for each value and state.
#' @param size A whole number: how many states `"top"` ranks, if there are so many.
#' @param final_pred A flag: whether to add the prediction of the value after the end of each
#'   series. For a table it defaults to `FALSE`, so that the result lines up with the input; `TRUE`
#'   adds a column `next`. Long format has no row for it.
#' @param ... Not used.
#' @param newcov For a model with covariates, those of `newdata`, laid out as for [covlmc()].
#'   Columns are matched by name and levels by label; other columns are not read.
#' @return For `"raw"`, states, and for `"entropy"`, numbers, in the shape of `newdata`: a vector, a
#'   list, a matrix or a data frame; for long format, a vector in its row order. For `"probs"`, each
#'   vector becomes a matrix with a column for each state, and a table becomes an array by series,
#'   time and state. `"top"` has a column for each rank in the same way. A matrix or an array holds
#'   the labels of a factor. Gaps and padding are `NA`.
#' @seealso [surprisal()] scores each value, and [forecast_probs()] looks several steps ahead.
#' @examples
#' x <- sunspot.year > 50
#' model <- vlmc(x, alpha = 0.01)
#' predict(model, x[1:5])
#' predict(model, x[1:5], type = "probs")
#' predict(model, x[1:5], type = "entropy")
#' predict(vlmc(dts(tolower(state.name), sep = "")), c("n", "e"), type = "top", size = 3)
#' @name predict.ctxtree_vlmc
#' @aliases predict.ctxtree_model predict.ctxtree_bayes
#' @importFrom stats predict
#' @export
predict.ctxtree_model <- function(
  object,
  newdata,
  type = c("raw", "probs", "entropy", "top"),
  final_pred = TRUE,
  ...,
  size = 5,
  newcov
) {
  check_no_dots(...)
  type <- check_choice(type)
  size <- check_whole(size, 1, Inf)
  model <- open_model(object, "object")
  data <- model_series(model, newdata, newcov)
  # By default, a table or long format keeps its shape.
  is_asked <- !missing(final_pred) || data$shape$kind %in% c("vector", "list")
  if (check_flag(final_pred) && is_asked) {
    data <- with_next_values(data)
  }
  values <- switch(
    type,
    raw = decode(likeliest_codes(model, data), data$states),
    probs = state_probs(model, data),
    entropy = as.vector(predict_values(model, data, new_question("entropy"))),
    top = likeliest_ranks(model, data, size)
  )
  restore_shape(data, if (is.null(data$rows)) values else take_items(values, data$rows))
}

#' `data` with one more value in each series, of which only the prediction matters
#' @return A `ctxtree_dts`. For a table it has `rows`, which moves the new values past the padding.
#' @noRd
with_next_values <- function(data) {
  if (data$shape$kind == "long") {
    abort_ctxtree(
      "{.arg final_pred} adds predictions for which long format has no row.",
      "Leave it out, or give the series as a list with `as.list(newdata)`."
    )
  }
  longer <- unclass(data)
  longer$lengths <- data$lengths + 1L
  added <- ends <- cumsum(longer$lengths)
  if (is_table_shape(data$shape)) {
    # Padding is not a gap: a row of a table ends at its last value.
    added <- series_spans(data)$last + seq_along(ends)
    longer$rows <- replace(seq_len(max(ends, 0)), c(added, ends), c(ends, added))
    longer$shape$columns <- if (!is.null(data$shape$columns)) c(data$shape$columns, "next")
  }
  lengthen <- function(values) {
    if (length(ends) == 1) {
      return(replace(values, ends, NA))
    }
    replace(values[rep(NA, max(ends, 0))], -ends, values)
  }
  longer$codes <- lengthen(data$codes)
  longer$codes[added] <- 1L
  longer$covariates <- lapply(data$covariates, lengthen)
  resegment(longer)
}

#' Predict each value of a series from its past
#'
#' Each prediction comes from the deepest node that matches the past, so the first value of a
#' series, and the first after a gap, is predicted by the root. Ties go to the first state.
#'
#' @param object A fitted VLMC.
#' @param newdata One or many series, in any form that [dts()] takes. Values are matched to the
#'   model's states by label. It can be left out if the model was fitted with `keep_match = TRUE`.
#' @param type A string: `"raw"` for the likeliest states, `"probs"` for their probabilities.
#' @param final_pred A flag: whether to add the prediction of the value after the end of each
#'   series. For a table it defaults to `FALSE`, so that the result lines up with the input; `TRUE`
#'   adds a column `next`. Long format has no row for it.
#' @param ... Not used.
#' @return For `"raw"`, states in the shape of `newdata`: a vector, a list, a matrix or a data
#'   frame; for long format, a vector in its row order. For `"probs"`, each vector becomes a matrix
#'   with a column for each state, and a table becomes an array by series, time and state. Gaps and
#'   padding are `NA`.
#' @seealso [forecast_probs()] looks several steps ahead.
#' @examples
#' x <- sunspot.year > 50
#' model <- vlmc(x, alpha = 0.01)
#' predict(model, x[1:5])
#' predict(model, x[1:5], type = "probs")
#' @importFrom stats predict
#' @export
predict.ctxtree_vlmc <- function(
  object,
  newdata,
  type = c("raw", "probs"),
  final_pred = TRUE,
  ...
) {
  check_no_dots(...)
  type <- check_choice(type)
  model <- open_vlmc(object, "object")
  data <- given_series(model, newdata)
  if (missing(final_pred)) {
    final_pred <- predicts_beyond(data)
  }
  nodes <- predicting_nodes(model, data)
  if (check_flag(final_pred)) {
    nodes <- append_to_series(nodes, final_nodes_of(model, data), data$lengths)
    data <- lengthen_series(data)
  }
  restore_shape(data, predictions(model, nodes, type))
}

#' The default of `final_pred`. A table or long format keeps its shape.
#' @noRd
predicts_beyond <- function(data) {
  data$shape$kind %in% c("vector", "list")
}

predictions <- function(model, nodes, type) {
  if (type == "probs") {
    probability_matrix(model, nodes, "newdata")
  } else {
    decode(likeliest_states(model, nodes), model$states)
  }
}

#' By series: the node that predicts the value after its end
#' @noRd
final_nodes_of <- function(model, data) {
  final <- keep_segments(data, is_final_segment(data))
  ends <- call_core(ffi_match_ends, model, final, arg = "newdata")
  replace(rep(1L, length(data$lengths)), final$segments$series, ends$node)
}

#' By segment: whether it is the past of the value after the end of its series
#' @noRd
is_final_segment <- function(data) {
  segments <- data$segments
  # Padding is not a gap: a row of a table ends at its last value.
  if (is_table_shape(data$shape)) {
    !duplicated(segments$series, fromLast = TRUE)
  } else {
    segments$start + segments$length - 1L == cumsum(data$lengths)[segments$series]
  }
}

append_to_series <- function(values, extra, lengths) {
  if (length(lengths) == 1) {
    return(c(values, extra))
  }
  out <- rep(extra, lengths + 1L)
  out[sequence(lengths, series_starts(lengths + 1L))] <- values
  out
}

#' The shape of `data` with one more step in each series
#' @noRd
lengthen_series <- function(data) {
  if (data$shape$kind == "long") {
    abort_ctxtree(
      "{.arg final_pred} adds predictions for which long format has no row.",
      "Leave it out, or give the series as a list with `as.list(newdata)`."
    )
  }
  data$lengths <- data$lengths + 1L
  data$shape$columns <- if (!is.null(data$shape$columns)) c(data$shape$columns, "next")
  data
}

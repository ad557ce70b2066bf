#' Forecast with a VLMC with covariates
#'
#' The exact distribution of each of the next `h` values, given the covariates up to each. Changing
#' those answers the question "what if this person's covariates were otherwise?". [Final states and
#' beginnings][forecast_probs] are treated as in a plain VLMC, whose limits hold too.
#'
#' @inheritParams forecast_probs
#' @param model A VLMC with covariates.
#' @param start A string: where the first value comes from when there is no `history`. `"root"`
#'   takes what the model predicts without a past, and `"observed"` the starts of its series. The
#'   default is `"root"`, or `"observed"` for a model with a `begin`.
#' @param newcov A data frame with a row for each value of `history`, and `h - 1` more. Rows further
#'   back than any regression reads may be `NA`. One row is enough if all the model's covariates are
#'   constant within each series.
#' @return A matrix with `h` rows and a column for each state.
#' @examples
#' model <- covlmc(airquality$Temp > 80, airquality["Wind"])
#' forecast_probs(model, FALSE, h = 3, newcov = data.frame(Wind = c(5, 5, 5)))
#' forecast_probs(model, FALSE, h = 3, newcov = data.frame(Wind = c(15, 15, 15)))
#' @export
forecast_probs.ctxtree_covlmc <- function(
  model,
  history = NULL,
  h = 1L,
  start = c("root", "observed"),
  ...,
  newcov
) {
  check_no_dots(...)
  model <- open_covlmc(model, "model")
  h <- check_whole(h, min = 1)
  size <- as.double(h) * length(model$states)
  check_limit(size, 2e8, "probabilities", "h", "Look less far ahead.")
  past <- history_codes(history, model)
  first <- first_distribution(model, start, past, "model")
  request <- list(
    tree = check_chain_size(model, "model"),
    history = past,
    first = as.double(first),
    begin = begin_states(model),
    final = final_states(model),
    size = size
  )
  layout <- forecast_layout(model, past, h, newcov, opens = !is.null(first))
  remedy <- "Make it smaller with `prune()`."
  out <- call_regressions(ffi_regression_forecast, model, layout, request, "model", remedy = remedy)
  matrix(out, nrow = h, dimnames = list(NULL, state_labels(model$states)))
}

#' @param opens A flag: whether the first value comes from the starts of series.
#' @return A layout with its `covariates`.
#' @noRd
forecast_layout <- function(model, past, h, newcov, opens) {
  rows <- as.integer(length(past) + h - 1)
  begin <- begin_states(model)
  has_begin <- past[1] %in% begin || (opens && length(begin) > 0)
  read <- which(seq_len(rows) > length(past) - max(model$nodes$memory))
  layout <- open_layout(rows, NULL, has_begin, read)
  allowed <- c(rows, if (all(fixed_columns(model))) 1)
  if (missing(newcov) || !is.data.frame(newcov) || !nrow(newcov) %in% allowed) {
    found <- if (missing(newcov)) {
      "is missing"
    } else if (is.data.frame(newcov)) {
      "has {nrow(newcov)} row{?s}"
    } else {
      "is {describe(newcov)}"
    }
    abort_ctxtree(
      paste0("{.arg newcov} ", found, ", but the forecast needs {rows} row{?s}."),
      "Give a data frame with a row for each value of {.arg history}, and `h - 1` more.",
      "covariate"
    )
  }
  layout$covariates <- new_covariates(newcov, layout, model, "newcov")
  layout
}

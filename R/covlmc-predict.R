#' Predict and simulate with a VLMC with covariates
#'
#' Each value is predicted, or drawn, by the regression of the context that matches its past. Near
#' the start of a series or after a gap, the past may be too short for any context. The longest node
#' that matches it then stands in, with a regression of its own. A level that a regression never saw
#' counts as its reference level.
#'
#' @inheritParams predict.ctxtree_vlmc
#' @inheritParams simulate.ctxtree_vlmc
#' @param object A VLMC with covariates.
#' @param newdata One or many series, in any form that [dts()] takes. It can be left out, with
#'   `newcov`, if the model keeps its data.
#' @param newcov The covariates of `newdata`, laid out as for [covlmc()]. Columns are matched by
#'   name and levels by label; other columns are not read.
#' @param covariate A data frame with at least `nsim` rows, or a list with one for each length in
#'   `nsim`.
#' @param init A vector of states that each series starts with, or `NULL`. It counts towards `nsim`.
#' @return As for a plain VLMC: see [predict()][predict.ctxtree_vlmc] and
#'   [simulate()][simulate.ctxtree_vlmc].
#' @examples
#' hot <- airquality$Temp > 80
#' model <- covlmc(hot, airquality["Wind"])
#' predict(model, hot[1:3], airquality[1:3, ], type = "probs")
#' simulate(model, 10, seed = 1, covariate = data.frame(Wind = rep(3, 10)))
#' @export
predict.ctxtree_covlmc <- function(
  object,
  newdata,
  newcov,
  type = c("raw", "probs"),
  final_pred = TRUE,
  ...
) {
  check_no_dots(...)
  type <- check_choice(type)
  model <- open_covlmc(object, "object")
  given <- given_covariates(model, newdata, newcov)
  data <- given$data
  if (missing(final_pred)) {
    final_pred <- data$shape$kind %in% c("vector", "list")
  }
  nodes <- predicting_nodes(model, data)
  times <- seq_along(nodes)
  if (check_flag(final_pred)) {
    segments <- data$segments
    ends <- replace(
      rep(1L, length(data$lengths)),
      segments$series,
      segments$start + segments$length
    )
    times <- append_to_series(times, ends, data$lengths)
    nodes <- append_to_series(nodes, final_nodes_of(model, data), data$lengths)
    data <- lengthen_series(data)
  }
  if (type == "probs") {
    return(restore_shape(data, regressed_probabilities(model, given$values, nodes, times)))
  }
  predicted <- regress(model, given$values, nodes, times, rep(1L, length(nodes)))
  restore_shape(data, decode(predicted$likeliest, model$states))
}

#' @rdname predict.ctxtree_covlmc
#' @export
simulate.ctxtree_covlmc <- function(object, nsim = 1, seed = NULL, covariate, init = NULL, ...) {
  check_no_dots(...)
  model <- open_covlmc(object, "object")
  lengths <- as.integer(check_wholes(nsim))
  check_length(sum(as.double(nsim)), "nsim")
  past <- as_one_past(init, model, "init")$codes
  if (length(past) > max(lengths)) {
    abort_ctxtree("{.arg init} is longer than {.arg nsim}.", "Shorten it, or raise {.arg nsim}.")
  }
  layout <- list(
    lengths = lengths,
    names = if (length(nsim) > 1) names(nsim),
    segments = list(start = series_starts(lengths), length = lengths),
    shape = list(kind = "list")
  )
  values <- new_covariates(covariate, layout, model, "covariate", is_enough = `>=`)
  request <- list(children = child_matrix(model), lengths = lengths, init = past)
  new_simulated(seed, {
    codes <- call_regressions(ffi_simulate_regressions, model, values, request, "object")
    out <- decode(codes, model$states)
    if (length(nsim) > 1) stats::setNames(split_lengths(out, lengths), names(nsim)) else out
  })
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

#' @return A matrix with a row for each time and a column for each state.
#' @noRd
regressed_probabilities <- function(model, values, nodes, times) {
  size <- c(length(nodes), length(model$states))
  check_limit(prod(size), 2e9, "probabilities", "newdata", "Work on a part of it at a time.")
  logs <- regress(model, values, nodes, times, integer())$logs
  `attributes<-`(exp(logs), list(dim = size, dimnames = list(NULL, state_labels(model$states))))
}

call_regressions <- function(entry, model, values, request, arg) {
  regressions <- list(
    states = length(model$states),
    memory = model$nodes$memory,
    coef = unlist(model$nodes$coef)
  )
  call_core(entry, core_covariates(model, values), c(regressions, request), arg = arg)
}

#' Predict and score with a posterior
#'
#' These average over all models and their probabilities. `predict()` and `loglikelihood()` hold the
#' posterior fixed, and otherwise act as for a VLMC. `prequential()` learns as it goes: it predicts
#' each value from the posterior of everything before it.
#'
#' Where a past is too short to reach a leaf, the posterior mean of its own counts predicts.
#' `"truncated"` leaves out the first `max_depth` values of each segment.
#'
#' @inheritParams predict.ctxtree_vlmc
#' @inheritParams loglikelihood
#' @param object,vlmc The result of [bayes_vlmc()].
#' @param newdata One or many series, in any form that [dts()] takes; by default, those of the fit.
#'   For `prequential()`, one series that goes on from the last one of the fit, and has its weight.
#' @param ignore A whole number: how many values at the start of each segment serve only as a past.
#'   It is at least `max_depth` for `"truncated"`. By default, the least allowed.
#' @param by_series A flag: whether to score each series on its own, without its weight.
#' @return `predict()` and `loglikelihood()` return what they do for a [VLMC][predict.ctxtree_vlmc],
#'   but the `df` of a likelihood is `NA`. `prequential()` returns a matrix with a row for each
#'   value and a column for each state. A row is `NA` in a gap, and where the value has less than
#'   `max_depth` values of past, so that it is not scored. With a weight of 1, the logs of the
#'   probabilities of the observed states add up to the change in [evidence()].
#' @examples
#' x <- sunspot.year > 50
#' posterior <- bayes_vlmc(x[1:200])
#' predict(posterior, x[201:205], type = "probs")
#' loglikelihood(posterior, x[191:289])
#'
#' online <- prequential(posterior, x[201:289])
#' sum(log(online[cbind(1:89, x[201:289] + 1)]))
#' @export
prequential <- function(object, newdata) {
  posterior <- open_bayes(object, "object")
  more <- as_new_data(newdata, posterior$tree, "newdata")
  data <- continue_series(posterior$data, more)
  out <- matrix(NA_real_, length(more$codes), length(data$states))
  colnames(out) <- state_labels(data$states)
  before <- length(data$codes) - length(more$codes)
  own <- keep_segments(data, data$segments$start + data$segments$length - 1L > before)
  pasts <- pasts_of(own, posterior$max_depth)
  pasts <- take_rows(pasts, pasts$end >= before)
  weight <- max(own$segments$weight, 0)
  out[pasts$end + 1L - before, ] <- if (weight == 0) {
    mixed_distributions(posterior, data, pasts)
  } else {
    # The posterior of all the data forgets the new values, from the last to the first.
    after <- new_bayes(data, posterior)
    latest <- list(leaf = predicting_nodes(after$tree, own), state = data$codes)
    latest <- take_rows(latest, pasts$end + 1L)
    t(matrix(call_core(ffi_bayes_prequential, after, latest, weight, arg = "newdata"), ncol(out)))
  }
  out
}

#' @rdname prequential
#' @export
predict.ctxtree_bayes <- function(
  object,
  newdata,
  type = c("raw", "probs"),
  final_pred = TRUE,
  ...
) {
  check_no_dots(...)
  type <- check_choice(type)
  posterior <- open_bayes(object, "object")
  data <- bayes_series(posterior, newdata)
  pasts <- pasts_of(data)
  rows <- replace(rep(NA_integer_, length(data$codes)), pasts$end + 1L, seq_along(pasts$end))
  shaped <- data
  if (if (missing(final_pred)) predicts_beyond(data) else check_flag(final_pred)) {
    rows <- append_to_series(rows, length(pasts$end) + seq_along(data$lengths), data$lengths)
    pasts <- bind_rows(list(pasts, final_pasts(data)))
    shaped <- lengthen_series(data)
  }
  shares <- mixed_distributions(posterior, data, pasts)
  values <- if (type == "probs") shares else decode(max.col(shares, "first"), data$states)
  restore_shape(shaped, take_items(values, rows))
}

#' @rdname prequential
#' @export
loglikelihood.ctxtree_bayes <- function(
  vlmc,
  newdata,
  initial = c("truncated", "specific", "extended"),
  ignore,
  by_series = FALSE,
  ...
) {
  check_no_dots(...)
  posterior <- open_bayes(vlmc, "vlmc")
  data <- bayes_series(posterior, newdata)
  initial <- check_initial(initial, posterior$tree$several_segments || has_several_segments(data))
  left_out <- check_ignore(ignore, initial, posterior$max_depth)
  pasts <- pasts_of(data, left_out$unscored)
  columns <- c(pasts, list(codes = data$codes, state = data$codes[pasts$end + 1L]))
  logs <- numeric(length(data$codes))
  logs[pasts$end + 1L] <- call_core(ffi_bayes_predict, posterior, columns, arg = "newdata")
  if (check_flag(by_series)) {
    return(logs_by_series(logs, data, left_out$ignore))
  }
  check_something_left(data, left_out$ignore)
  new_loglik(weighted_sum(logs, data), weight_beyond(NULL, data, left_out$ignore), NA, initial)
}

#' @export
logLik.ctxtree_bayes <- function(object, ...) {
  abort_ctxtree(
    "{.arg object} averages over models, so it has no maximised likelihood.",
    "Use `evidence()`, or take one model with `as_vlmc()`."
  )
}

bayes_series <- function(posterior, newdata) {
  if (missing(newdata)) posterior$data else as_new_data(newdata, posterior$tree, "newdata")
}

#' The past of each value but the first `skipped` of each segment
#' @return A list of `end`, an index into the codes, and `length`.
#' @noRd
pasts_of <- function(data, skipped = 0L) {
  count <- pmax(data$segments$length - skipped, 0L)
  length <- sequence(count, skipped)
  list(end = length + rep(data$segments$start - 1L, count), length = length)
}

#' The same for the value after the end of each series
#' @noRd
final_pasts <- function(data) {
  final <- take_rows(data$segments, is_final_segment(data))
  none <- integer(length(data$lengths))
  list(
    end = replace(none, final$series, final$start + final$length - 1L),
    length = replace(none, final$series, final$length)
  )
}

mixed_distributions <- function(posterior, data, pasts) {
  size <- c(length(data$states), length(pasts$end))
  check_limit(prod(size), 2e9, "probabilities", "newdata", "Work on a part of it at a time.")
  columns <- c(pasts, list(codes = data$codes))
  out <- call_core(ffi_bayes_predict, posterior, columns, arg = "newdata")
  t(matrix(out, size[1], size[2], dimnames = list(state_labels(data$states), NULL)))
}

#' The series of `data`, with the last one going on as `more`
#' @noRd
continue_series <- function(data, more) {
  if (length(more$lengths) != 1) {
    abort_ctxtree(
      "{.arg newdata} has {length(more$lengths)} series, but only one can go on from the last.",
      "Give one series, or add new ones with `update(continues = FALSE)`."
    )
  }
  parts <- unclass(data)[c("codes", "states", "lengths", "names", "weights")]
  last <- length(data$lengths)
  padding <- length(data$codes) - series_spans(data)$last[last]
  check_length(as.double(length(data$codes)) + length(more$codes), "newdata")
  parts$codes <- c(data$codes[seq_len(length(data$codes) - padding)], more$codes)
  parts$lengths[last] <- data$lengths[last] - padding + length(more$codes)
  parts$shape <- list(kind = if (is_one_vector(data)) "vector" else "list")
  new_dts(parts, "newdata", gaps_allowed = TRUE)
}

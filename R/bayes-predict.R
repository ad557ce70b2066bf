# A posterior under the protocol of models.

#' @export
predict_values.ctxtree_bayes <- function(model, data, question) {
  if (question$online) {
    learn_values(model, data, question)
  } else if (question$type == "logs") {
    call_core(ffi_bayes_logs, model, data, arg = "newdata")
  } else {
    call_core(ffi_bayes_answers, model, data, question, arg = "newdata")
  }
}

#' @export
parameter_count.ctxtree_bayes <- function(model, initial) {
  NA
}

#' @export
open_model.ctxtree_bayes <- function(x, arg) {
  open_bayes(x, arg)
}

#' @export
model_facts.ctxtree_bayes <- function(model) {
  new_facts(model$tree, model$data, model$max_depth, can_learn = TRUE)
}

#' @export
glance_columns.ctxtree_bayes <- function(model) {
  c(NextMethod(), model[c("beta", "concentration", "evidence")], nobs = nobs(model))
}

#' Predict each value of `more` from the posterior of everything before it
#' @noRd
learn_values <- function(posterior, more, question) {
  join <- if (length(more$lengths) == 1) continue_series else append_series
  data <- join(posterior$data, more)
  before <- length(data$codes) - length(more$codes)
  own <- keep_segments(data, data$segments$start + data$segments$length - 1L > before)
  count <- pmax(own$segments$length - posterior$max_depth, 0L)
  scored <- sequence(count, own$segments$start + posterior$max_depth)
  scored <- scored[scored > before]
  weight <- max(own$segments$weight, 0)
  out <- matrix(NA_real_, length(more$codes), question$size)
  out[scored - before, ] <- if (weight == 0) {
    question$online <- FALSE
    matrix(predict_values(posterior, own, question), ncol = question$size)[scored, ]
  } else {
    # The posterior of all the data forgets the new values, from the last to the first.
    after <- new_bayes(data, posterior)
    latest <- list(leaf = predicting_nodes(after$tree, own)[scored], state = data$codes[scored])
    entry <- if (question$type == "logs") ffi_bayes_online_logs else ffi_bayes_prequential
    t(matrix(call_core(entry, after, latest, weight, arg = "newdata"), ncol(out)))
  }
  out
}

#' The series of `data`, with the last one going on as `more`, unless it has reached its `end` or
#' `more` has a `begin`
#' @noRd
continue_series <- function(data, more) {
  if (length(more$lengths) != 1) {
    abort_ctxtree(
      "{.arg newdata} has {length(more$lengths)} series, but only one can go on from the last.",
      "Give one series, or add new ones with `update(continues = FALSE)`."
    )
  }
  last <- length(data$lengths)
  reached <- series_spans(data)$last[last]
  if (any(data$codes[reached] %in% data$roles$end, more$codes[1] %in% data$roles$begin)) {
    return(append_series(data, more))
  }
  parts <- unclass(data)[c("codes", "states", "lengths", "names", "weights")]
  parts$roles <- data$roles
  padding <- length(data$codes) - reached
  check_length(as.double(length(data$codes)) + length(more$codes), "newdata")
  parts$codes <- c(data$codes[seq_len(length(data$codes) - padding)], more$codes)
  parts$lengths[last] <- data$lengths[last] - padding + length(more$codes)
  parts$shape <- list(kind = if (is_one_vector(data)) "vector" else "list")
  drop_false_roles(new_dts(parts, "newdata", gaps_allowed = TRUE))
}

#' The series of `data`, then those of `more` with a weight of 1
#' @noRd
append_series <- function(data, more) {
  check_length(as.double(length(data$codes)) + length(more$codes), "newdata")
  parts <- list(
    codes = c(data$codes, more$codes),
    states = data$states,
    roles = data$roles,
    lengths = c(data$lengths, more$lengths),
    weights = if (!is.null(data$weights)) c(data$weights, rep(1, length(more$lengths))),
    shape = list(kind = "list")
  )
  new_dts(parts, "newdata", gaps_allowed = TRUE)
}

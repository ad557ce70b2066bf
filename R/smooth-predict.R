# A smoothed model under the protocol of models.

#' @export
predict_values.ctxtree_smooth <- function(model, data, question) {
  answer <- if (question$online) {
    learn_smoothly(model, data, question)
  } else if (question$type == "logs") {
    ask_smooth(ffi_smooth_logs, model, data, arg = "newdata")
  } else {
    ask_smooth(ffi_smooth_answers, model, data, question, arg = "newdata")
  }
  rows <- data$segments$start[data$codes[data$segments$start] %in% begin_states(model)]
  if (length(rows) == 0) answer else with_given_rows(answer, rows, data, question)
}

#' Make the `begin` in each of some `rows` of an answer all but certain
#' @noRd
with_given_rows <- function(answer, rows, data, question) {
  dim(answer) <- c(length(data$codes), question$size)
  for (code in unique(data$codes[rows])) {
    probs <- matrix(1e-12 / length(data$states), 1, length(data$states))
    probs[code] <- probs[code] + 1 - 1e-12
    alike <- rows[data$codes[rows] == code]
    answer[alike, ] <- rep(answer_from(probs, code, question), each = length(alike))
  }
  answer
}

#' Call an entry point that starts with the model's tree and tuning
#' @noRd
ask_smooth <- function(entry, model, ...) {
  call_core(entry, smooth_tree(model)$handle, model$tuning, ...)
}

#' Predict each value of `more` from everything before it
#' @noRd
learn_smoothly <- function(model, more, question) {
  data <- if (is_sequel(model, more)) continue_series(model$data, more) else abut(model$data, more)
  data$segments$weight <- data$segments$weight / model$unit
  learn <- function(first, count, all_states) {
    before <- length(data$codes) - length(more$codes) + first - 1
    request <- c(smooth_scope(model), before = before, count = count, all_states = all_states)
    call_core(ffi_smooth_learn, data, model$tuning, request, arg = "newdata")
  }
  probs <- function(first, count) t(matrix(learn(first, count, TRUE), length(model$states)))
  switch(
    question$type,
    logs = learn(1, length(more$codes), FALSE),
    probs = probs(1, length(more$codes)),
    answer_in_blocks(more, question, function(rows) probs(rows[1], length(rows)))
  )
}

#' The fields that the core reads of two `ctxtree_dts` laid end to end, with their padding
#' @noRd
abut <- function(data, more) {
  check_length(as.double(length(data$codes)) + length(more$codes), "newdata")
  more$segments$start <- more$segments$start + length(data$codes)
  segments <- lapply(list(data$segments, more$segments), `[`, c("start", "length", "weight"))
  list(codes = c(data$codes, more$codes), states = data$states, segments = bind_rows(segments))
}

#' @export
parameter_count.ctxtree_smooth <- function(model, initial) {
  NA
}

#' @export
open_model.ctxtree_smooth <- function(x, arg) {
  open_smooth(x, arg)
}

#' @export
model_facts.ctxtree_smooth <- function(model) {
  new_facts(model, model$data, model$max_depth, is_extended = TRUE, can_learn = TRUE)
}

#' @export
glance_columns.ctxtree_smooth <- function(model) {
  c(NextMethod(), describe_smooth(model)[c("memory", "loss", "se", "nobs")])
}

#' @export
nobs.ctxtree_smooth <- function(object, ...) {
  as_count(weight_beyond(NULL, open_smooth(object, "object")$data, 0))
}

#' @rdname smooth_vlmc
#' @order 3
#' @inheritParams simulate.ctxtree_vlmc
#' @param burnin A whole number: how many values to draw and discard before each series. `"auto"`
#'   stands for 64 times `max_depth`.
#' @export
simulate.ctxtree_smooth <- function(
  object,
  nsim = 1,
  seed = NULL,
  init = NULL,
  burnin = 0L,
  start = c("root", "observed"),
  until = NULL,
  ...
) {
  check_no_dots(...)
  model <- open_smooth(object, "object")
  burnin <- if (identical(burnin, "auto")) 64 * model$max_depth else burnin
  simulate_series(model, nsim, seed, init, burnin, "fast", start, until)
}

#' @export
draw_codes.ctxtree_smooth <- function(model, request) {
  ask_smooth(ffi_smooth_simulate, model, request, arg = "nsim", remedy = "Draw fewer values.")
}

#' Predict a discrete series, with nothing to tune
#'
#' `smooth_vlmc()` keeps every context that occurs, even once, and blends its counts with the
#' prediction of the next shorter context. Cross-validation decides how far to trust each length of
#' context. Use it to predict or to score new data; [vlmc()] gives a tree to read. `update()` adds
#' data and keeps the tuning.
#'
#' No probability is 0. The fit draws no random numbers, and is the same on any number of threads.
#' `vignette("prediction")` has the formula, the tuning and the measured accuracy.
#'
#' # Using the model
#' It works with [predict()][predict.ctxtree_vlmc], [surprisal()], [prequential()],
#' [loglikelihood()], [metrics()] and `simulate()`. Its likelihood is
#' `"extended"` by default, and it has no number of parameters. It knows its own data by heart, so
#' judge it on new data, or by the cross-validated loss in its [summary()][summary.ctxtree_smooth].
#' To draw it, or for forecasts, routes and imputation, make a small VLMC with
#' [as_vlmc()][as_vlmc.ctxtree_smooth].
#'
#' A model of one series takes one new series to go on from it, in `update()` and when it learns
#' online. In every other case, and after an `end`, new data are new series with their own weights.
#' The `begin` of a series is a past for what follows, but is itself taken as given: it costs
#' nothing, and is not suggested later on.
#'
#' # Weights
#' A series of weight `w` counts as `w` copies, which cross-validation holds out together. If all
#' the weights are above 1, or all below, they are divided by their mean, so that their scale does
#' not matter.
#'
#' @param x One or many series with two or more states, in any form that [dts()] takes. Give
#'   `dts(x, other = )` if new data may have states that `x` lacks.
#' @param max_depth A whole number from 0 to 255: the length of the longest context.
#' @param object The result of `smooth_vlmc()`.
#' @param newdata More data, in any form that [dts()] takes, with the model's states.
#' @param continues A flag: whether `newdata` is one series that goes on from the last one, and has
#'   its weight. `NULL` follows the rule under Using the model.
#' @param ... Not used.
#' @return An object of class `ctxtree_smooth`, which is plain R data and holds the series. Its
#'   element `tuning` is a list of the matrices `discount`, `blend` and `strength`, with a row for
#'   each kind of context and a column for each group of lengths, named by the least.
#'   `simulate()` returns what it does [for a VLMC][simulate.ctxtree_vlmc].
#' @examples
#' activity <- cut(sunspot.month, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' model <- smooth_vlmc(activity[1:2500])
#' model
#' predict(model, c("low", "low", "mid"), type = "probs")
#'
#' later <- activity[-(1:2500)]
#' mean(surprisal(model, later, base = 2))
#' mean(surprisal(model, later, base = 2, online = TRUE))
#' update(model, later)
#' @order 1
#' @export
smooth_vlmc <- function(x, max_depth = 64, ...) {
  check_no_dots(...)
  max_depth <- as.integer(check_whole(max_depth, max = 255))
  data <- as_training_data(x)
  fields <- list(format_version = format_version, max_depth = max_depth, unit = weight_unit(data))
  fields <- with_sorted_data(fields, data, "x")
  tree <- read_order(fields, "x")
  new_smooth(c(fields, tune_smooth(tree, in_units(data, fields$unit), max_depth)), tree)
}

#' @rdname smooth_vlmc
#' @order 2
#' @export
update.ctxtree_smooth <- function(object, newdata, continues = NULL, ...) {
  check_no_dots(...)
  model <- open_smooth(object, "object")
  more <- unseen_series(model, newdata)
  continues <- if (is.null(continues)) is_sequel(model, more) else check_flag(continues)
  join <- if (continues) continue_series else c
  fields <- with_sorted_data(unclass(model), join(model$data, more), "newdata")
  new_smooth(fields, read_order(fields, "newdata"))
}

#' Whether the series `more` are taken to go on from the model's own
#' @noRd
is_sequel <- function(model, more) {
  length(model$data$lengths) == 1 &&
    length(more$lengths) == 1 &&
    length(model$roles$end) == 0 &&
    !more$codes[1] %in% model$roles$begin
}

#' The weight of one occurrence. Smoothing asks what was seen only once, so it needs a scale.
#' @noRd
weight_unit <- function(data) {
  weights <- drop_weightless(data)$segments$weight
  if (min(weights) <= 1 && max(weights) >= 1) 1 else mean(weights)
}

#' The segments that count, with their weights as multiples of `unit`
#' @noRd
in_units <- function(data, unit) {
  data$segments$weight <- data$segments$weight / unit
  drop_weightless(data)
}

#' Give the `fields` of a model their `data`, and what follows from it
#' @noRd
with_sorted_data <- function(fields, data, arg) {
  fields$states <- data$states
  fields <- set_boundaries(fields, data)
  fields$data <- data
  fields$order <- call_core(ffi_smooth_order, drop_weightless(data), fields$max_depth, arg = arg)
  fields
}

#' @param tree A list from `read_order()`.
#' @noRd
new_smooth <- function(fields, tree) {
  model <- `class<-`(fields, c("ctxtree_smooth", "ctxtree_model"))
  remember(model, tree)
  model
}

#' @export
states.ctxtree_smooth <- function(x) {
  open_smooth(x, "x")$states
}

# What a kind of model supplies. Predictions, scores and tables are written once on these generics,
# as methods for the class `ctxtree_model`. CONTRIBUTING.md has a worked example.

#' Predict each value of `data` from its past
#' @param data A `ctxtree_dts` from `model_series()`.
#' @param question A list from `new_question()`.
#' @return A matrix, or its columns end to end, with a row for each code. Gaps are `NA`.
#' @noRd
predict_values <- function(model, data, question) {
  UseMethod("predict_values")
}

#' @param initial A string: the likelihood, as in `loglikelihood()`.
#' @return A number, or `NA` for a model that averages.
#' @noRd
parameter_count <- function(model, initial) {
  UseMethod("parameter_count")
}

# The other generics have defaults that suit a tree.

#' Check a model that may have come from a file
#' @noRd
open_model <- function(x, arg) {
  UseMethod("open_model", if_given(x))
}

#' @export
open_model.default <- function(x, arg) {
  is_model <- !missing(x) && inherits(x, c("ctxtree_model", older_classes))
  if (is_model) open_tree(x, arg) else abort_no_model(x, arg)
}

#' @return A list from `new_facts()`.
#' @noRd
model_facts <- function(model) {
  UseMethod("model_facts")
}

#' @export
model_facts.default <- function(model) {
  new_facts(model)
}

#' @param tree A list with the model's `states` and `roles`.
#' @param data The `ctxtree_dts` that it keeps, or `NULL`.
#' @param depth A number: the longest past that it reads.
#' @param is_extended,can_learn Flags: whether its likelihood is `"extended"` by default, and
#'   whether it answers `online` questions.
#' @param own_loglik,own_metrics Functions like `training_loglik()` and `training_metrics()`, if the
#'   model can judge its fit without the series.
#' @noRd
new_facts <- function(
  tree,
  data = tree$data,
  depth = opened(tree, "object")$size$depth,
  is_extended = tree$several_segments,
  can_learn = FALSE,
  own_loglik = NULL,
  own_metrics = NULL
) {
  # An environment of promises: a call pays only for the facts that it reads.
  environment()
}

#' `newdata` in the model's codes, or else the series that the model keeps
#' @param arg A string: the name of the user's argument.
#' @noRd
model_series <- function(model, newdata, newcov, arg = "newdata") {
  UseMethod("model_series")
}

#' @export
model_series.default <- function(model, newdata, newcov, arg = "newdata") {
  if (!missing(newcov)) {
    abort_ctxtree("{.arg newcov} is given, but the model has no covariates.", "Leave it out.")
  }
  facts <- model_facts(model)
  if (!missing(newdata)) {
    return(as_new_data(newdata, facts$tree, arg))
  }
  facts$data %||%
    abort_ctxtree(
      "{.arg {arg}} is missing, and the model does not keep its series.",
      paste0(
        "Give the series as {.arg {arg}}",
        if (is.null(facts$own_loglik)) "." else ", or fit with `keep_match = TRUE`."
      )
    )
}

#' The same for scores that add up, so that `newdata` may be shards. Those hold no covariates.
#' @noRd
scored_series <- function(model, newdata, newcov) {
  is_sharded <- !missing(newdata) && is_shards(newdata) && missing(newcov) && !is_covlmc(model)
  if (is_sharded) newdata else model_series(model, newdata, newcov)
}

#' `task(model, data)`, or for shards its results on each, joined by `add()`
#' @noRd
over_series <- function(data, model, task, add) {
  if (is_shards(data)) sum_over_shards(data, model, task, add) else task(model, data)
}

join_elements <- function(first, second) {
  Map(c, first, second)
}

#' `model_series()` where `newdata` has another name, `arg`, whose value is `alias`
#' @noRd
aliased_series <- function(model, newdata, newcov, alias, arg) {
  if (!missing(alias) && !missing(newdata)) {
    abort_ctxtree("{.arg {arg}} and {.arg newdata} are two names for the series.", "Give only one.")
  }
  if (missing(alias)) {
    return(model_series(model, newdata, newcov))
  }
  model_series(model, alias, newcov, arg)
}

#' These are saved without the class `ctxtree_model`, so its methods are registered for each
#' @noRd
older_classes <- paste0("ctxtree_", c("vlmc", "covlmc", "bayes", "mixture", "tune", "cv"))

#' @evalNamespace shared_methods()
shared_methods <- function() {
  generics <- c("predict", "loglikelihood", "logLik", "nobs", "metrics")
  tidiers <- c("augment", "glance")
  rows <- merge(list(generic = c(generics, tidiers)), list(class = older_classes))
  is_own <- vapply(paste0(rows$generic, ".", rows$class), exists, NA, envir = environment())
  is_refused <- !vapply(Map(find_refusal, rows$generic, rows$class), is.null, NA)
  rows <- rows[!is_own & !is_refused, ]
  method <- paste0(rows$generic, ifelse(rows$generic %in% tidiers, "_model", ".ctxtree_model"))
  namespace_lines(rows$generic, rows$class, method)
}

namespace_lines <- function(generic, class, method) {
  package <- ifelse(generic %in% c("augment", "glance", "tidy"), "generics::", "")
  sprintf("S3method(%s%s, %s, %s)", package, generic, class, method)
}

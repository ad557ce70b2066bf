# A search where a model is expected. It predicts, simulates and draws as its best model does.

#' Check the result of a search, which may have been saved
#' @noRd
open_search <- function(x, arg) {
  check_format_version(x, arg)
  if (!is_ctx_tree(x$best_model) || !is.data.frame(x$results)) {
    abort_damaged(arg, "it has no model or no results")
  }
  open_tree(x$best_model, arg)
  x
}

is_search <- function(x) {
  inherits(x, c("ctxtree_tune", "ctxtree_cv"))
}

#' @rawNamespace S3method(predict, ctxtree_tune, predict_search)
#' @rawNamespace S3method(predict, ctxtree_cv, predict_search)
predict_search <- function(object, ...) {
  stats::predict(open_search(object, "object")$best_model, ...)
}

#' @rawNamespace S3method(simulate, ctxtree_tune, simulate_search)
#' @rawNamespace S3method(simulate, ctxtree_cv, simulate_search)
simulate_search <- function(object, nsim = 1, seed = NULL, ...) {
  stats::simulate(open_search(object, "object")$best_model, nsim, seed, ...)
}

#' @rawNamespace S3method(draw, ctxtree_tune, draw_search)
#' @rawNamespace S3method(draw, ctxtree_cv, draw_search)
draw_search <- function(ct, format, control = draw_control(), ...) {
  draw(open_search(ct, "ct")$best_model, format, control, ...)
}

# The default methods would return `NULL`, or fail without saying why.
#' @rawNamespace S3method(coef, ctxtree_tune, refuse_search)
#' @rawNamespace S3method(coef, ctxtree_cv, refuse_search)
#' @rawNamespace S3method(confint, ctxtree_tune, refuse_search)
#' @rawNamespace S3method(confint, ctxtree_cv, refuse_search)
#' @rawNamespace S3method(deviance, ctxtree_tune, refuse_search)
#' @rawNamespace S3method(deviance, ctxtree_cv, refuse_search)
#' @rawNamespace S3method(fitted, ctxtree_tune, refuse_search)
#' @rawNamespace S3method(fitted, ctxtree_cv, refuse_search)
#' @rawNamespace S3method(logLik, ctxtree_tune, refuse_search)
#' @rawNamespace S3method(logLik, ctxtree_cv, refuse_search)
#' @rawNamespace S3method(nobs, ctxtree_tune, refuse_search)
#' @rawNamespace S3method(nobs, ctxtree_cv, refuse_search)
#' @rawNamespace S3method(residuals, ctxtree_tune, refuse_search)
#' @rawNamespace S3method(residuals, ctxtree_cv, refuse_search)
refuse_search <- function(object, ...) {
  abort_no_model(object, "object")
}

#' @rawNamespace S3method(as.matrix, ctxtree_tune, refuse_search_as_x)
#' @rawNamespace S3method(as.matrix, ctxtree_cv, refuse_search_as_x)
refuse_search_as_x <- function(x, ...) {
  abort_no_model(x, "x")
}

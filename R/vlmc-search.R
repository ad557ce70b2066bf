# A search where a model is expected. It stands for its best model.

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

#' @rawNamespace S3method(open_model, ctxtree_tune, open_best_model)
#' @rawNamespace S3method(open_model, ctxtree_cv, open_best_model)
open_best_model <- function(x, arg) {
  open_tree(open_search(x, arg)$best_model, arg)
}

#' @rawNamespace S3method(simulate, ctxtree_tune, simulate_search)
#' @rawNamespace S3method(simulate, ctxtree_cv, simulate_search)
simulate_search <- function(object, nsim = 1, seed = NULL, ...) {
  stats::simulate(open_model(object, "object"), nsim, seed, ...)
}

#' @rawNamespace S3method(draw, ctxtree_tune, draw_search)
#' @rawNamespace S3method(draw, ctxtree_cv, draw_search)
draw_search <- function(ct, format, control = draw_control(), ...) {
  draw(open_model(ct, "ct"), format, control, ...)
}

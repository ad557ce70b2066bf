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

#' @rawNamespace S3method(generics::tidy, ctxtree_tune, tidy_search)
#' @rawNamespace S3method(generics::tidy, ctxtree_cv, tidy_search)
tidy_search <- function(x, ...) {
  check_no_dots(...)
  new_tidy_table(as.list(open_search(x, "x")$results))
}

#' @export
summary.ctxtree_cv <- function(object, ...) {
  check_no_dots(...)
  structure(list(search = open_search(object, "object")), class = "ctxtree_cv_summary")
}

#' @export
print.ctxtree_cv_summary <- function(x, n = 20, ...) {
  n <- check_whole(n, min = 1, max = Inf)
  results <- x$search$results
  print(x$search)
  writeLines("")
  print(x$search$best_model)
  writeLines(c("", "Models with the least loss"))
  print(results[sort(utils::head(order(results$loss), n)), ], digits = 4, row.names = FALSE)
  note_omitted(nrow(results) - n, "models")
  invisible(x)
}

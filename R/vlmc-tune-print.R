# Printing the result of `tune_vlmc()` or `tune_covlmc()`.

#' @export
print.ctxtree_tune <- function(x, ...) {
  print(open_search(x, "x")$best_model)
  writeLines(paste(" Selected by", describe_best(x)))
  invisible(x)
}

#' @rdname tune_vlmc
#' @param object The result of `tune_vlmc()`.
#' @export
summary.ctxtree_tune <- function(object, ...) {
  check_no_dots(...)
  object <- open_search(object, "object")
  object$saved_models <- NULL
  structure(object, class = "ctxtree_tune_summary")
}

#' @export
print.ctxtree_tune_summary <- function(x, n = 1000, ...) {
  n <- check_whole(n, min = 1, max = Inf)
  kind <- if (is_covlmc(x$best_model)) "VLMC with covariates" else "VLMC"
  writeLines(c(
    paste(kind, "tune results"),
    "",
    paste("Best", kind, "selected by", describe_best(x))
  ))
  print(x$best_model)
  writeLines(c("", "Pruning results"))
  print(x$results[seq_len(min(n, nrow(x$results))), ], row.names = FALSE)
  note_omitted(nrow(x$results) - n, "models")
  invisible(x)
}

describe_best <- function(x) {
  best <- x$results[which.min(x$results[[x$criterion]]), ]
  paste0(
    x$criterion,
    " (",
    format(best[[x$criterion]]),
    ") with likelihood function \"",
    x$initial,
    "\" (",
    format(best$loglikelihood),
    ")"
  )
}

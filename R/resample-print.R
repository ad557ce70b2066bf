# Printing the result of `groups_test()` or `order_test()`.

#' Check the result of a test, which may have been saved
#' @noRd
open_test <- function(x, arg) {
  check_format_version(x, arg)
  if (!is.data.frame(x$contexts) || !is_column_list(x$contexts, c("depth", "p_adjusted"))) {
    abort_damaged(arg, "it has lost its contexts")
  }
  x
}

#' The rows of a test's `contexts` that are significant at `alpha`, and not redundant
#' @noRd
notable_contexts <- function(test, alpha) {
  which(test$contexts$p_adjusted <= alpha & !(test$contexts[["redundant"]] %||% FALSE))
}

#' The contexts of a table, in at most `most` characters
#' @noRd
short_contexts <- function(contexts, most) {
  distinct_labels(replace(contexts$context, !nzchar(contexts$context), "(root)"), most)
}

#' @rawNamespace S3method(print, ctxtree_groups_test, print_test)
#' @rawNamespace S3method(print, ctxtree_order_test, print_test)
print_test <- function(x, digits = getOption("digits"), n = 6, ...) {
  n <- check_whole(n, min = 1, max = Inf)
  rows <- notable_contexts(open_test(x, "x"), 0.05)
  print(`class<-`(x, "htest"), digits = digits, ...)
  if (length(rows) > 0) {
    writeLines("Contexts with an adjusted p-value of at most 0.05:")
  } else if (x$p.value <= 0.05) {
    writeLines("No context stands out alone. The strongest are:")
    rows <- utils::head(seq_len(nrow(x$contexts)), 3)
  } else {
    return(invisible(x))
  }
  hidden <- c("depth", "statistic", "p_value", "redundant")
  shown <- x$contexts[utils::head(rows, n), setdiff(names(x$contexts), hidden)]
  shown$context <- short_contexts(shown, 40)
  shown$freq <- round(shown$freq)
  print(shown, digits = max(digits - 4, 2), row.names = FALSE)
  note_omitted(length(rows) - n, "contexts")
  invisible(x)
}

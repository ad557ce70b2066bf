#' An error of the package, of some `kind`, whose message has `text`
expect_refusal <- function(code, text, kind = "argument") {
  error <- testthat::expect_error(code, class = paste0("ctxtree_error_", kind))
  testthat::expect_s3_class(error, "ctxtree_error")
  testthat::expect_match(conditionMessage(error), text, fixed = TRUE)
}

#' The strings that some plotting code draws
drawn_text <- function(code) {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  grDevices::dev.control("enable")
  force(code)
  arguments <- lapply(grDevices::recordPlot()[[1]], function(call) as.list(call[[2]])[-1])
  trimws(unlist(lapply(arguments, Filter, f = is.character), use.names = FALSE))
}

#' Run a function in a new R process, with the package attached
in_new_process <- function(fun, ...) {
  testthat::skip_if_not_installed("callr")
  environment(fun) <- globalenv()
  callr::r(args = list(fun, list(...)), timeout = 300, function(fun, arguments) {
    library(ctxtree)
    do.call(fun, arguments)
  })
}

# Large sizes run only where CTXTREE_THOROUGH is "true", as in CI.
is_thorough <- function() {
  identical(Sys.getenv("CTXTREE_THOROUGH"), "true")
}

skip_unless_thorough <- function() {
  skip_if_not(is_thorough(), "CTXTREE_THOROUGH is not true")
}

# Every argument of a function, against values that make no sense for it.

nonsense <- list(
  closure = mean,
  environment = emptyenv(),
  complex = 1i,
  na = NA,
  nan = NaN,
  negative = -1,
  fraction = 1.5,
  huge = 1e300,
  empty = numeric(),
  text = "nonsense"
)

#' A function of the package, or the one that is registered as the method of that name
find_function <- function(name) {
  package <- asNamespace("ctxtree")
  parts <- strsplit(name, "[.](?=ctxtree_)", perl = TRUE)[[1]]
  get0(name, package) %||% utils::getS3method(parts[1], parts[2], envir = package)
}

#' The cases of `name` that are not refused by an error of ours that names the argument
unrefused <- function(name, valid, sensible) {
  fun <- find_function(name)
  args <- setdiff(names(formals(fun)), "...")
  unlist(lapply(args, function(arg) {
    kinds <- setdiff(names(nonsense), sensible[[paste0(name, ":", arg)]] %||% sensible[[arg]])
    if (!is_thorough()) {
      # Wording so many errors is slow, so each argument meets a different third of the kinds.
      kinds <- kinds[(seq_along(kinds) + match(arg, args) + nchar(name)) %% 3 == 0]
    }
    refused <- vapply(nonsense[kinds], FUN.VALUE = NA, function(value) {
      error <- rlang::catch_cnd(do.call(fun, replace(valid, arg, list(value))), "error")
      inherits(error, "ctxtree_error") &&
        grepl(paste0("`", arg, "`"), conditionMessage(error), fixed = TRUE)
    })
    paste0(name, "(", arg, " = ", kinds[!refused], ")", recycle0 = TRUE)
  }))
}

#' @param calls A list, named by functions and methods, of arguments that work.
#' @param sensible A list of the kinds of nonsense that do make sense, named by argument or by
#'   `function:argument`.
expect_checked_arguments <- function(calls, sensible = list()) {
  withr::local_pdf(NULL)
  # Backtraces would take most of the time.
  withr::local_options("rlang:::disable_trace_capture" = TRUE)
  for (name in names(calls)) {
    fun <- find_function(name)
    testthat::expect_no_error(do.call(fun, calls[[name]]))
    testthat::expect_error(do.call(fun, c(calls[[name]], misspelt = 1)), "misspelt")
    if (name %in% getNamespaceExports("ctxtree") && length(calls[[name]]) > 0) {
      expect_refusal(fun(), paste0("`", names(calls[[name]])[1], "` cannot be missing"))
    }
    testthat::expect_identical(as.character(unrefused(name, calls[[name]], sensible)), character())
  }
}

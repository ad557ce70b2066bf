# Checks of arguments. Each returns the value to use, or signals a `ctxtree_error`.

abort_argument <- function(x, arg, wanted) {
  problem <- if (missing(x)) "cannot be missing." else "cannot be {describe(x)}."
  abort_ctxtree(paste("{.arg {arg}}", problem), "Give {wanted}.")
}

#' What a generic dispatches on, so that a missing argument is refused by its default method
#' @noRd
if_given <- function(x) {
  if (!missing(x)) x
}

is_number <- function(x) {
  is.numeric(x) && length(x) == 1 && !is.na(x)
}

check_flag <- function(x, arg = rlang::caller_arg(x)) {
  if (missing(x) || !is.logical(x) || length(x) != 1 || is.na(x)) {
    abort_argument(x, arg, "TRUE or FALSE")
  }
  x
}

check_string <- function(x, arg = rlang::caller_arg(x)) {
  if (missing(x) || !is.character(x) || length(x) != 1 || is.na(x)) {
    abort_argument(x, arg, "a single string")
  }
  x
}

#' @param min,max Numbers: the range allowed. With `max = Inf`, `Inf` itself is allowed.
#' @noRd
check_whole <- function(x, min = 0, max = .Machine$integer.max, arg = rlang::caller_arg(x)) {
  fits <- !missing(x) && is_number(x) && x == trunc(x) && x >= min && x <= max
  if (!fits) {
    upper <- if (is.finite(max)) format_count(max) else "Inf"
    abort_argument(x, arg, paste("a whole number from", format_count(min), "to", upper))
  }
  as.vector(x)
}

check_wholes <- function(x, min = 0, max = .Machine$integer.max, arg = rlang::caller_arg(x)) {
  if (
    missing(x) ||
      !is.numeric(x) ||
      length(x) == 0 ||
      !isTRUE(all(x == trunc(x), x >= min, x <= max))
  ) {
    abort_argument(x, arg, paste("whole numbers from", format_count(min), "to", format_count(max)))
  }
  as.vector(x)
}

#' @param zero,infinite Flags: whether 0 and `Inf` are allowed.
#' @noRd
check_positive <- function(x, zero = FALSE, infinite = FALSE, arg = rlang::caller_arg(x)) {
  fits <- !missing(x) && is_number(x) && (if (zero) x >= 0 else x > 0) && (infinite || x < Inf)
  if (!fits) {
    range <- if (zero) "number of 0 or more" else "number above 0"
    abort_argument(x, arg, paste(if (infinite) "a" else "a finite", range))
  }
  as.double(x)
}

#' Like `match.arg()`: the first choice is the default, and a unique prefix is enough
#' @param choices A character vector; by default that in the caller's signature.
#' @noRd
check_choice <- function(x, choices = NULL, arg = rlang::caller_arg(x)) {
  if (is.null(choices)) {
    # A symbol will do as an index, and is far cheaper than `arg`.
    name <- if (missing(arg)) substitute(x) else arg
    choices <- eval(formals(sys.function(sys.parent()))[[name]], baseenv())
  }
  # A caller may pass on the choices of an earlier release, which later ones add to.
  if (length(x) > 1 && identical(x, choices[seq_along(x)])) {
    return(choices[1])
  }
  found <- if (is.character(x) && length(x) == 1) pmatch(x, choices) else NA
  if (is.na(found)) {
    abort_argument(x, arg, paste("one of", quote_labels(choices, Inf)))
  }
  choices[found]
}

#' @param class A string: the class that `x` must have.
#' @param wanted A string: the same in words.
#' @noRd
check_class <- function(x, class, wanted, arg = rlang::caller_arg(x)) {
  if (missing(x) || !inherits(x, class)) {
    abort_argument(x, arg, wanted)
  }
  x
}

#' Refuse arguments that nothing would use. Call it as `check_no_dots(...)`.
#' @noRd
check_no_dots <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  given <- as.list(substitute(list(...)))[-1]
  unused <- rlang::names2(given)
  unused[unused == ""] <- vapply(given[unused == ""], rlang::as_label, "")
  known <- setdiff(names(formals(sys.function(sys.parent()))), "...")
  is_method <- exists(".Generic", parent.frame(), inherits = FALSE)
  series <- intersect(c("newdata", if (!is_method) "x"), known)
  for_dts <- intersect(unused, names(formals(dts))[-1])
  remedy <- if (length(series) > 0 && length(for_dts) > 0) {
    "Give it to `dts()`, and pass `dts({series[1]}, {for_dts[1]} = )` as `{series[1]}`."
  } else {
    paste0("Check the spelling: the arguments are `", paste(known, collapse = "`, `"), "`.")
  }
  abort_ctxtree("Unused argument: {quote_labels(unused)}.", remedy)
}

#' Refuse a result that would pass a stated limit
#' @param size,limit Numbers.
#' @param what,arg,remedy Strings: what is counted (plural), the argument at fault, what to do.
#' @noRd
check_limit <- function(size, limit, what, arg, remedy) {
  if (size > limit) {
    abort_ctxtree(
      "{.arg {arg}} would need {format_count(size)} {what}; the limit is {format_count(limit)}.",
      "{remedy}",
      "limit"
    )
  }
}

#' The version of the saved format that this release writes, and the newest that it reads
#' @noRd
format_version <- 1L

check_format_version <- function(x, arg) {
  version <- if (is.list(x)) .subset2(x, "format_version")
  if (!is_number(version) || version < 1) {
    abort_damaged(arg, "it has no format version")
  }
  if (version > format_version) {
    abort_ctxtree(
      "{.arg {arg}} is in format {version}, but this ctxtree reads up to format {format_version}.",
      "Update ctxtree to open it.",
      "version"
    )
  }
}

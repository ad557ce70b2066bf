# Errors and warnings. Messages are cli templates; users' text enters them only as a value, through
# `quote_labels()`, so it is never read as markup.

#' Signal an error of classes `ctxtree_error_<kind>` and `ctxtree_error`
#' @param problem,remedy Strings: cli templates, filled in from the caller's variables.
#' @param kind A string.
#' @noRd
abort_ctxtree <- function(problem, remedy, kind = "argument") {
  env <- parent.frame()
  rlang::abort(
    fill_message(problem, remedy, env),
    class = c(paste0("ctxtree_error_", kind), "ctxtree_error"),
    call = user_call()
  )
}

#' Signal a warning of classes `ctxtree_warning_<kind>` and `ctxtree_warning`
#' @inheritParams abort_ctxtree
#' @return `TRUE`, so that `%||%` can chain checks that give `NULL` when they find nothing.
#' @noRd
warn_ctxtree <- function(problem, remedy, kind) {
  lines <- fill_message(problem, remedy, parent.frame())
  class <- c(paste0("ctxtree_warning_", kind), "ctxtree_warning")
  rlang::warn(lines, class = class, lines = lines)
  invisible(TRUE)
}

#' Refuse an object whose fields break an invariant
#' @param arg,cause Strings: the argument, and what is wrong with it.
#' @noRd
abort_damaged <- function(arg, cause) {
  abort_ctxtree(
    "{.arg {arg}} is damaged: {cause}.",
    "Build it again from its data, or read it from an intact file.",
    "damaged"
  )
}

fill_message <- function(problem, remedy, env) {
  c(cli::format_inline(problem, .envir = env), i = cli::format_inline(remedy, .envir = env))
}

#' The frame by which the user entered the package: the outermost of ours among the callers
#' @return An environment.
#' @noRd
user_call <- function() {
  parents <- sys.parents()
  frame <- sys.nframe()
  entry <- frame
  while (parents[frame] > 0 && parents[frame] < frame) {
    frame <- parents[frame]
    if (identical(environment(sys.function(frame)), topenv())) {
      entry <- frame
    }
  }
  sys.frame(entry)
}

#' Quote values for a message
#' @param labels An atomic vector.
#' @param most A number: how many to show.
#' @return A string.
#' @noRd
quote_labels <- function(labels, most = 6) {
  shown <- encodeString(as.character(utils::head(labels, most)))
  long <- nchar(shown) > 40
  shown[long] <- paste0(substr(shown[long], 1, 37), "...")
  paste(c(paste0("\"", shown, "\""), if (length(labels) > most) "..."), collapse = ", ")
}

#' Write numbers in full, with thousands marked
#' @noRd
format_count <- function(x) {
  format(x, big.mark = ",", scientific = FALSE, trim = TRUE)
}

#' Say in a few words what a rejected value is
#' @noRd
describe <- function(x) {
  if (is.null(x)) {
    "NULL"
  } else if (is.object(x) || !is.atomic(x)) {
    paste("an object of class", quote_labels(class(x)[1]))
  } else if (length(x) != 1) {
    paste("a vector of", format_count(length(x)), typeof(x), "values")
  } else if (is.character(x) && !is.na(x)) {
    quote_labels(x)
  } else {
    format(x)
  }
}

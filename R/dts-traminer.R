# TraMineR's state sequences, which have one code for padding and another for missing values.

#' The shape keeps the `missing_code` if it occurs, and `missing_at` has its indices in the codes
#' @noRd
read_stslist <- function(x, arg) {
  # TraMineR's own methods would keep the class through every step.
  parts <- read_rows(structure(x, class = "data.frame"), arg)
  missing_at <- which(parts$codes == match(attr(x, "nr"), parts$states)[1])
  parts <- drop_states(parts, c(attr(x, "void"), attr(x, "nr")))
  alphabet <- as_utf8(as.character(attr(x, "alphabet")), arg)
  remedy <- "Add it to the `alphabet` of `seqdef()`."
  parts <- use_states(parts, factor(alphabet, alphabet), arg, remedy)
  if (length(missing_at) > 0) {
    parts$shape$missing_code <- as.character(attr(x, "nr"))
    parts$missing_at <- missing_at
  }
  c(parts, list(weights = unname(attr(x, "weights")), has_declared_gaps = TRUE))
}

#' Read the missing code as a state if it is declared as one
#' @param declared A vector of states, or `NULL`.
#' @noRd
keep_missing_code <- function(parts, declared) {
  code <- parts$shape$missing_code
  if (!is.null(parts$missing_at) && code %in% declared) {
    parts$states <- add_states(parts$states, code)
    parts$codes[parts$missing_at] <- match(code, parts$states)
    parts$shape$missing_code <- NULL
  }
  parts
}

#' `dts()` has made gaps of what a model with these `states` would score
#' @noRd
warn_of_skipped_state <- function(data, states, arg) {
  code <- data$shape$missing_code
  if (!is.null(code) && code %in% states) {
    warn_ctxtree(
      "{.arg {arg}} has gaps for the missing code {quote_labels(code)}, a state of the model.",
      "To read it as that state, give the `stslist` itself, or `dts(x, vals = states(model))`.",
      "missing_code"
    )
  }
}

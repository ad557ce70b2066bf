# Values that stand for missing ones: blanks, and those that the user names.

drop_na_values <- function(parts, na_values, gaps_allowed) {
  if (!gaps_allowed) {
    abort_ctxtree("{.arg na_values} marks gaps, which are refused.", "Add `na = \"break\"`.")
  }
  na_values <- check_values(na_values, "na_values")
  na_values <- unique(na_values[!is.na(na_values)])
  found <- find_states(parts, na_values)
  parts <- keep_states(parts, is.na(found))
  is_matched <- seq_along(na_values) %in% found
  # Shards are judged together, from these notes.
  note <- list(values = na_values, is_matched = is_matched)
  signalCondition(structure(note, class = c("ctxtree_na_values", "condition")))
  warn_of_idle_na_values(na_values, is_matched, parts$states)
  parts
}

#' @param is_matched A logical vector: whether each of `na_values` occurs.
#' @noRd
warn_of_idle_na_values <- function(na_values, is_matched, states) {
  idle <- na_values[!is_matched]
  # Codes that are listed in case they occur are no mistake, unless a state nearly matches one.
  if (any(is_matched)) {
    idle <- idle[!is.na(match_twins(idle, states))]
  }
  if (length(idle) > 0) {
    warn_ctxtree(
      "{.arg na_values} has values that match nothing in {.arg x}: {quote_labels(idle)}.",
      "Spell {.arg na_values} as the states are, or leave it out: {quote_labels(states)}.",
      "na_values"
    )
  }
}

#' Make blanks missing wherever missing values are allowed
#' @param declared A vector of values that are states whatever they look like, or `NULL`.
#' @noRd
drop_blanks <- function(parts, declared = NULL, gaps_allowed = FALSE) {
  gaps_allowed <- gaps_allowed || isTRUE(parts$has_declared_gaps)
  if (is_dts(parts$input) || !(gaps_allowed || is_table_shape(parts$shape))) {
    return(parts)
  }
  blank <- blank_states(parts)
  blank[blank] <- is.na(match_states(parts$states[blank], declared))
  if (gaps_allowed || !any(blank)) {
    return(keep_states(parts, !blank))
  }
  at <- which(blank[parts$codes])
  filled <- replace(parts$codes, at, NA)
  spans <- series_spans(c(parts, list(segments = find_segments(filled, parts$lengths))))
  row <- (at - 1L) %/% parts$lengths[1] + 1L
  inner <- at[at > spans$first[row] & at < spans$last[row]]
  parts$codes <- replace(filled, inner, parts$codes[inner])
  keep_states(parts, !blank | tabulate(parts$codes[inner], length(blank)) > 0)
}

#' @param first The result of `first_twins()` for the labels.
#' @return A logical vector by state.
#' @noRd
blank_states <- function(parts, first = first_twins(labels)) {
  if (!is_text(parts$states) || identical(parts$sep, "")) {
    return(logical(length(parts$states)))
  }
  labels <- as.character(parts$states)
  blank <- first == 0
  if (!is.null(parts$sep)) {
    blank | grepl("^ *NA *$", labels, perl = TRUE)
  } else if (any(blank) && is_split_text(parts, labels[!blank])) {
    !nzchar(labels)
  } else {
    blank
  }
}

#' Whether the values are the letters of a text, which has more of them than a few codes would
#' @param visible A character vector: the labels that are not blank.
#' @noRd
is_split_text <- function(parts, visible) {
  parts$shape$kind %in% c("vector", "list") && length(visible) > 5 && all(nchar(visible) == 1)
}

warn_of_blanks <- function(parts, first) {
  blank <- blank_states(parts, first)
  index <- if (any(blank)) match(TRUE, blank[parts$codes]) else NA
  if (!is.na(index)) {
    warn_ctxtree(
      paste(
        "{.arg x} has blank values that are read as states: {quote_labels(parts$states[blank])},",
        "first at {describe_position(parts, index)}."
      ),
      "Read them as gaps with `dts(x, na = \"break\")`, or confirm them with `dts(x, vals = )`.",
      "blank"
    )
  }
}

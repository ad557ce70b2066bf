#' States of a series or a tree
#'
#' @param x A [dts()], a context tree, a VLMC, or a suffix tree or trie.
#' @return A vector of the states, of the type of the series.
#' @examples
#' states(vlmc(sunspot.year > 50))
#' @export
states <- function(x) {
  UseMethod("states", if_given(x))
}

#' @export
states.default <- function(x) {
  abort_argument(x, "x", "a `dts`, a tree or a model")
}

#' @export
states.ctxtree_dts <- function(x) {
  open_dts(x, "x")$states
}

#' @export
states.ctxtree_tree <- function(x) {
  open_tree(x, "x")$states
}

#' @export
states.ctxtree_suffix_index <- function(x) {
  open_suffix_index(x, "x")$alphabet[alphabet_order(x)]
}

is_state_vector <- function(x) {
  is_plain <- is.character(x) || is.numeric(x) || is.logical(x)
  (is_plain || (is.factor(x) && identical(as.integer(x), seq_len(nlevels(x))))) &&
    !anyNA(x) &&
    !anyDuplicated(x)
}

#' The states as distinct strings
#' @noRd
state_labels <- function(states) {
  labels <- as.character(states)
  if (is.double(states) && anyDuplicated(labels)) sprintf("%.17g", states) else labels
}

#' The same, visible and each on one line
#' @noRd
display_labels <- function(states) {
  labels <- state_labels(states)
  hidden <- !nzchar(trimws(labels)) | grepl("[[:cntrl:]]", labels)
  replace(labels, hidden, encodeString(labels[hidden], quote = "\""))
}

#' The states for a heading
#' @noRd
list_states <- function(states, most = 30) {
  shown <- display_labels(utils::head(states, most))
  more <- if (length(states) > most) paste0("... (", format_count(length(states)), " states)")
  paste(c(shown, more), collapse = ", ")
}

#' Like `match()`, by label across types
#' @noRd
match_states <- function(values, states) {
  found <- match(state_labels(values), state_labels(states))
  if (is.numeric(values) || is.numeric(states)) {
    # One number has several labels: "1e+05" and "100000", say.
    as_number <- function(x) if (is.numeric(x)) x else suppressWarnings(as.double(as.character(x)))
    same_number <- match(as_number(values), as_number(states), incomparables = c(NA, NaN))
    both <- is.numeric(values) && is.numeric(states)
    found <- ifelse(!is.na(same_number) & (both | is.na(found)), same_number, found)
  }
  as.integer(found)
}

#' Code a series by other states, which must cover its values
#' @param parts A `ctxtree_dts`, or a list from `read_series()`.
#' @param remedy A string.
#' @noRd
use_states <- function(parts, states, arg, remedy) {
  new_code <- match_states(parts$states, states)
  if (anyNA(new_code)) {
    index <- match(TRUE, is.na(new_code)[parts$codes])
    if (!is.na(index)) {
      if (looks_unsplit(parts)) {
        remedy <- "To split strings into values, use `dts(x, sep = \"\")`."
      }
      abort_ctxtree(
        paste(
          "{.arg {arg}} has the unknown state {quote_labels(parts$states[parts$codes[index]])}",
          "at {describe_position(parts, index)}."
        ),
        paste("The states are {quote_labels(states)}.", remedy),
        "state"
      )
    }
  }
  recode(parts, new_code, states)
}

#' Turn the values in `dropped` into gaps
#' @noRd
drop_states <- function(parts, dropped) {
  kept <- is.na(match_states(parts$states, dropped))
  states <- parts$states[kept]
  recode(
    parts,
    match(seq_along(kept), which(kept)),
    if (is.factor(states)) factor(states) else states
  )
}

recode <- function(parts, new_code, states) {
  if (!identical(new_code, seq_along(new_code))) {
    parts$codes <- new_code[parts$codes]
  }
  parts$states <- states
  parts
}

#' The states, followed by those of `values` that they lack. Mixed types become text.
#' @param values A vector of distinct values.
#' @noRd
add_states <- function(states, values) {
  new <- values[is.na(match_states(values, states))]
  labels <- c(state_labels(states), state_labels(new))
  if (length(new) == 0) {
    states
  } else if (is.factor(states)) {
    factor(labels, labels, ordered = is.ordered(states))
  } else if (is.numeric(states) && is.numeric(new)) {
    c(states, new)
  } else {
    labels
  }
}

is_values <- function(x) {
  is_text(x) || is.numeric(x) || is.logical(x)
}

check_values <- function(x, arg = rlang::caller_arg(x)) {
  if (!is_values(x) || length(x) == 0) {
    abort_argument(x, arg, "a vector of one or more values")
  }
  x
}

check_vals <- function(vals) {
  check_values(vals)
  labels <- if (is_text(vals)) as_utf8(as.character(vals), "vals")
  if (anyNA(vals) || anyDuplicated(labels %||% vals)) {
    abort_ctxtree("{.arg vals} has a missing or repeated state.", "List each state once.")
  }
  if (is.factor(vals)) {
    factor(labels, labels, ordered = is.ordered(vals))
  } else {
    labels %||% as.vector(vals)
  }
}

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
  if (is.factor(x)) {
    return(identical(as.integer(x), seq_len(nlevels(x))))
  }
  (is.character(x) || is.numeric(x) || is.logical(x)) && !anyNA(x) && is_distinct(x)
}

#' `factor(labels, labels)` for distinct labels, at a fraction of its cost
#' @noRd
factor_states <- function(labels, is_ordered = FALSE) {
  class <- c(if (is_ordered) "ordered", "factor")
  `attributes<-`(seq_along(labels), list(levels = labels, class = class))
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

#' Some of the states, in the order of `index`. A factor gets those for its levels.
#' @noRd
take_states <- function(states, index) {
  states <- states[index]
  if (is.factor(states)) factor(states, as.character(states)) else states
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
    factor_states(labels, is.ordered(states))
  } else if (is.numeric(states) && is.numeric(new)) {
    c(states, new)
  } else {
    labels
  }
}

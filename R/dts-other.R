# The state `other`, which stands for the rare states and for those never seen.

#' Code a series by `vals` if given, with `other` for the values that they lack
#' @param other A single value, or `NULL`.
#' @param vals A vector of states, or `NULL`.
#' @noRd
declare_states <- function(parts, vals, other) {
  if (!is.null(vals)) {
    states <- if (is.null(other)) vals else add_states(vals, other)
    remedy <- "Add it to `vals`, or lump it with `other = \"?\"`."
    other_code <- if (!is.null(other)) match_states(other, states)
    parts <- use_states(parts, states, "x", remedy, other_code)
  } else if (!is.null(other)) {
    warn_of_taken_other(parts, other)
  }
  if (is.null(other)) parts else add_role(parts, "other", other)
}

warn_of_taken_other <- function(parts, other) {
  code <- setdiff(match_states(other, parts$states), c(NA, parts$roles$other))
  index <- if (length(code) > 0) match(code, parts$codes)
  if (is_number(index)) {
    warn_ctxtree(
      paste(
        "{.arg other} is {quote_labels(other)}, a value of {.arg x} at",
        "{describe_position(parts, index)}, so rare and unknown states will be read as that value."
      ),
      "Give {.arg other} a name of its own, or confirm the states with `vals = states(dts(x))`.",
      "other"
    )
  }
}

check_min_count <- function(min_count, other) {
  if (!is.null(min_count) && is.null(other)) {
    abort_ctxtree(
      "{.arg min_count} lumps rare states into {.arg other}, which is NULL.",
      "Name that state, as in `other = \"?\"`."
    )
  }
  if (!is.null(min_count)) check_positive(min_count, zero = TRUE)
}

#' Turn the states that occur less than `min_count` times into `other`
#' @param data A `ctxtree_dts` that has that role.
#' @param spared A list of values that stay, as they will get a role.
#' @noRd
lump_rare_states <- function(data, min_count, spared) {
  counts <- state_counts(data)
  roles <- c(unlist(data$roles), vapply(spared, match_states, 0L, data$states))
  is_plain <- !seq_along(counts) %in% roles
  kept <- counts >= min_count | !is_plain
  if (!any(kept & is_plain)) {
    abort_ctxtree(
      paste(
        "{.arg min_count} is {format_count(min_count)}, which leaves no state:",
        "the commonest has a count of {format_count(max(counts[is_plain], 0))}."
      ),
      "Give a lower {.arg min_count}."
    )
  }
  new_code <- match(seq_along(kept), which(kept))
  new_code[!kept] <- new_code[data$roles$other]
  data <- recode(data, new_code, take_states(data$states, kept))
  data$min_count <- min_count
  data
}

#' By state: its weighted count
#' @noRd
state_counts <- function(data) {
  size <- length(data$states)
  if (is.null(data$weights)) {
    return(tabulate(data$codes, size))
  }
  segments <- data$segments
  codes <- data$codes[sequence(segments$length, segments$start)]
  sum_by(rep(segments$weight, segments$length), codes, size)
}

#' `other` takes in anything, and so would hide input that is spelt or laid out wrongly
#' @param is_unknown A logical vector by state of `parts`: whether `states` lack it.
#' @noRd
warn_of_unknown_states <- function(parts, is_unknown, states, arg) {
  counts <- tabulate(parts$codes, length(is_unknown))
  unknown <- parts$states[is_unknown & counts > 0]
  if (length(unknown) == 0) {
    return(NULL)
  }
  share <- sum(counts[is_unknown]) / sum(counts)
  advice <- advice_on_twins(unknown, states) %||%
    (if (share > 0.5) advice_on_joined(unknown, states)) %||%
    if (share >= 0.9 && sum(counts) >= 10) {
      paste0("Spell the values as the states are: ", quote_labels(states), ".")
    }
  if (!is.null(advice)) {
    warn_ctxtree(
      paste(
        "{.arg {arg}} has unknown states that are read as {.arg other}, in",
        "{format_count(sum(counts[is_unknown]))} of {format_count(sum(counts))} values:",
        "{quote_labels(unknown, 3)}."
      ),
      "{advice} If they are meant to be {.arg other}, replace them with that state.",
      "other"
    )
  }
}

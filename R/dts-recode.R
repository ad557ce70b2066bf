# Coding a series by states other than its own.

#' Code a series by `states`
#' @param parts A `ctxtree_dts`, or a list from `read_series()`.
#' @param remedy A string: what to do about a value that `states` lack.
#' @param other The code for such values, or `NULL` to refuse them.
#' @noRd
use_states <- function(parts, states, arg, remedy, other = NULL) {
  if (identical(parts$states, states)) {
    return(parts)
  }
  new_code <- find_states(parts, states)
  if (!is.null(other) && anyNA(new_code)) {
    # A `begin` or an `end` is no rare state.
    is_unknown <- replace(is.na(new_code), c(parts$roles$begin, parts$roles$end), FALSE)
    warn_of_unknown_states(unclass(parts), is_unknown, states, arg)
    new_code[is_unknown] <- other
  }
  index <- if (anyNA(new_code)) match(TRUE, is.na(new_code)[parts$codes]) else NA
  if (!is.na(index)) {
    parts <- unclass(parts)
    abort_ctxtree(
      paste(
        "{.arg {arg}} has the unknown state {quote_labels(parts$states[parts$codes[index]])}",
        "at {describe_position(parts, index)}."
      ),
      paste(
        "The states are {quote_labels(states)}.",
        "{advice_on_unknown(parts, parts$codes[index], states, arg, remedy)}"
      ),
      "state"
    )
  }
  recode(parts, new_code, states)
}

#' What to do about the state of `parts` with this `code`, which `states` lack
#' @noRd
advice_on_unknown <- function(parts, code, states, arg, remedy) {
  role <- c("begin", "end")[c(code %in% parts$roles$begin, code %in% parts$roles$end)]
  if (length(role) > 0) {
    return(paste0("It is the `", role[1], "` of `", arg, "`: leave that out, or make it a state."))
  }
  cause <- advice_on_twins(parts$states[code], states) %||%
    advice_on_layout(parts, arg) %||%
    advice_on_joined(parts$states[code], states)
  paste(c(cause, remedy), collapse = " ")
}

#' Where each state of `parts` is among `values`. Labelled states answer to their codes too.
#' @noRd
find_states <- function(parts, values) {
  found <- match_states(parts$states, values)
  if (!is.null(parts$aliases) && anyNA(found)) {
    aliases <- unname(parts$aliases[state_labels(parts$states)])
    by_alias <- match_states(aliases, values)
    found <- ifelse(is.na(found) & !by_alias %in% found, by_alias, found)
  }
  found
}

#' Turn the values in `dropped` into gaps
#' @noRd
drop_states <- function(parts, dropped) {
  keep_states(parts, is.na(find_states(parts, dropped)))
}

#' @param kept A logical vector by state. The other states become gaps.
#' @noRd
keep_states <- function(parts, kept) {
  if (all(kept)) {
    return(parts)
  }
  recode(parts, match(seq_along(kept), which(kept)), take_states(parts$states, kept))
}

recode <- function(parts, new_code, states) {
  if (!identical(new_code, seq_along(new_code))) {
    parts$codes <- new_code[parts$codes]
  }
  parts$states <- states
  parts$roles <- recode_roles(parts$roles, new_code)
  parts
}

is_values <- function(x) {
  is_text(x) || is.numeric(x) || is.logical(x)
}

#' @return The values as a factor or a plain vector, read as a series would be.
#' @noRd
check_values <- function(x, arg = rlang::caller_arg(x)) {
  if (!is_values(x) || length(x) == 0) {
    abort_argument(x, arg, "a vector of one or more values")
  }
  parts <- encode(x, arg)
  decode(parts$codes, parts$states)
}

check_vals <- function(vals) {
  vals <- check_values(vals, "vals")
  if (anyNA(vals) || !is_distinct(vals)) {
    abort_ctxtree("{.arg vals} has a missing or repeated state.", "List each state once.")
  }
  if (is.factor(vals)) factor(vals, as.character(vals)) else vals
}

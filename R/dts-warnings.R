# Signs that the input is not what its owner thinks it is. Each `warn_of_*()` gives `TRUE` if it
# warned, else `NULL`. They look at the states and at bounded samples, and at all the values only
# to confirm a sign.

#' A wrong layout explains odd states, so only its first sign is told
#' @param parts A list from `read_series()`.
#' @param data The `ctxtree_dts` made from it.
#' @param is_declared A flag: whether the user has confirmed the states.
#' @return A flag: whether there was a warning.
#' @noRd
warn_of_misreading <- function(parts, data, is_declared = FALSE) {
  warned <- warn_of_layout(parts, "x", is_declared) %||%
    c(
      warn_of_no_transitions(unclass(data)),
      if (!is_declared) warn_of_continuous(parts) %||% warn_of_labels(parts)
    )
  any(warned)
}

warn_of_layout <- function(parts, arg, is_declared = FALSE) {
  warn_of_table(parts, arg, is_declared) %||%
    if (!is_declared) warn_of_strings(parts, arg) %||% warn_of_lines(parts, arg)
}

warn_of_labels <- function(parts) {
  first <- if (is_text(parts$states)) first_twins(as.character(parts$states))
  c(warn_of_blanks(parts, first), warn_of_twins(parts$states, "x", "states", first))
}

#' What an error should say about the layout, as a string, or `NULL`
#' @noRd
advice_on_layout <- function(parts, arg) {
  warning <- rlang::catch_cnd(warn_of_layout(parts, arg), "ctxtree_warning")
  if (!is.null(warning)) paste(warning$lines, collapse = " ")
}

warn_of_continuous <- function(parts) {
  states <- parts$states
  if (!is.numeric(states) || length(states) <= 10) {
    return(NULL)
  }
  size <- length(parts$codes)
  fractional <- is.double(states) && any(states != trunc(states))
  if ((fractional && length(states) > 50) || length(states) > size / (2 + 3 * fractional)) {
    warn_ctxtree(
      paste(
        "{.arg x} looks continuous: it has {format_count(length(states))} states",
        "for {format_count(size)} values."
      ),
      "Group the values with `cut()`, or confirm the states with `dts(x, vals = )`.",
      "continuous"
    )
  }
}

warn_of_no_transitions <- function(data) {
  segments <- data$segments
  count <- length(segments$start)
  if (count > 1 && max(segments$length) == 1 && (count >= 5 || max(data$lengths) == 1)) {
    warn_ctxtree(
      "Every series of {.arg x}, or stretch between gaps, has one value: nothing follows anything.",
      "For one series, give a vector, as from `unlist(x)`. In long format, check `id` and `step`.",
      "no_transitions"
    )
  } else if (length(data$lengths) >= 10 && length(data$states) > 1 && never_changes(data)) {
    warn_ctxtree(
      "Every series of {.arg x} repeats one value: the state never changes.",
      "Check that {.arg x} is the column of states. If series run down the columns, use `t(x)`.",
      "no_transitions"
    )
  }
}

never_changes <- function(data) {
  are_constant <- function(rows, most) {
    segments <- take_rows(data$segments[c("start", "length")], rows)
    lengths <- pmin(segments$length, most)
    all(data$codes[sequence(lengths, segments$start)] == rep(data$codes[segments$start], lengths))
  }
  are_constant(spread(length(data$segments$start), 64), 256L) && are_constant(TRUE, max_values)
}

#' Up to `most` increasing indices from 1 to `size`, spread so as to follow no period in the data
#' @noRd
spread <- function(size, most) {
  if (size <= most) {
    return(seq_len(size))
  }
  sort.int(unique(floor((seq_len(most) * (sqrt(5) - 1) / 2) %% 1 * size))) + 1
}

#' `$` and `[[` give `NULL` for a column that does not exist, which then reads as no argument
#' @param values A named list of arguments.
#' @param code A call to `list()`, with the expressions of those and of `x`.
#' @param env The environment of the caller.
#' @noRd
warn_of_absent_columns <- function(values, code, env) {
  for (arg in names(values)) {
    owner <- if (is.null(values[[arg]])) owner_of(code[[arg]])
    if (!is.null(owner) && (identical(owner, owner_of(code$x)) || !names_settings(owner, env))) {
      warn_ctxtree(
        "{.arg {arg}} is not used, because `{rlang::as_label(code[[arg]])}` is NULL.",
        "Check the name of the column against `names({rlang::as_label(owner)})`.",
        "null"
      )
    }
  }
}

#' The `a` of the expression `a$b` or `a[[b]]`, or else `NULL`
#' @noRd
owner_of <- function(expr) {
  if (is.call(expr) && rlang::is_call(expr, c("$", "[["))) expr[[2]]
}

#' Unlike a table, a list of settings may leave things out on purpose
#' @noRd
names_settings <- function(expr, env) {
  found <- if (is.symbol(expr)) get0(as.character(expr), env)
  (is.list(found) || is.environment(found)) && !is.data.frame(found)
}

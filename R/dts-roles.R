# States with a role. The optional field `roles` of a `dts` or a model is a list of integer codes:
# `other` stands for unknown states, `begin` opens every series, and `end` closes it. A role that no
# state has is left out, and so is an empty list. After `c()`, `begin` and `end` can be several.

role_names <- c("other", "begin", "end")

#' @param roles A list of integer vectors, which may be empty or hold `NA`; or `NULL`.
#' @return The form that is stored.
#' @noRd
new_roles <- function(roles) {
  roles <- lapply(roles[intersect(role_names, names(roles))], function(codes) sort(unique(codes)))
  roles <- roles[lengths(roles) > 0]
  if (length(roles) > 0) roles
}

#' @param new_code An integer vector by old code, `NA` for a state that is gone.
#' @noRd
recode_roles <- function(roles, new_code) {
  if (!is.null(roles)) new_roles(lapply(roles, function(codes) new_code[codes]))
}

#' The roles of several sets of states, as codes of their union
#' @param groups A list of lists of `states` and `roles`.
#' @noRd
unite_roles <- function(groups, states) {
  groups <- Filter(function(group) !is.null(group$roles), groups)
  if (length(groups) == 0) {
    return(NULL)
  }
  each <- lapply(groups, function(group) {
    recode_roles(group$roles, match_states(group$states, states))
  })
  roles <- lapply(stats::setNames(nm = role_names), function(role) unlist(lapply(each, `[[`, role)))
  roles$other <- roles$other[1]
  new_roles(roles)
}

#' Time runs the other way, so that beginnings become ends
#' @noRd
reverse_roles <- function(roles) {
  new_roles(list(other = roles$other, begin = roles$end, end = roles$begin))
}

#' A `begin` that occurs after the start of a series, or an `end` before its close, is a plain state
#' @param data A `ctxtree_dts` whose values were rearranged, or joined by others.
#' @noRd
drop_false_roles <- function(data) {
  roles <- data$roles
  if (is.null(roles)) {
    return(data)
  }
  spans <- take_rows(series_spans(data), unique(data$segments$series))
  roles$begin <- setdiff(roles$begin, data$codes[-spans$first])
  roles$end <- setdiff(roles$end, data$codes[-spans$last])
  data$roles <- new_roles(roles)
  data
}

#' Whether the `roles` of a saved object fit its `size` states
#' @noRd
are_roles <- function(roles, size) {
  is.null(roles) ||
    is.list(roles) &&
      rlang::is_named(roles) &&
      all(names(roles) %in% role_names, vapply(roles, is_index, NA, 1, size)) &&
      length(roles$other) <= 1
}

#' @param values A list by role of the user's arguments.
#' @return The same without those that are `NULL`, each a plain value.
#' @noRd
check_roles <- function(values) {
  values <- values[!vapply(values, is.null, NA)]
  for (role in names(values)) {
    value <- values[[role]]
    if (!is_values(value) || length(value) != 1 || is.na(value)) {
      abort_argument(value, role, "a single string or number")
    }
    values[[role]] <- check_values(if (is.factor(value)) as.character(value) else value, role)
  }
  values
}

#' Give the state `value` a role. If it is new it comes last, but for states with a later role.
#' @param parts The fields of a `dts`, or a list from `read_series()`.
#' @noRd
add_role <- function(parts, role, value) {
  states <- add_states(parts$states, value)
  code <- match_states(value, states)
  roles <- parts$roles[names(parts$roles) != role]
  taken <- names(roles)[vapply(roles, function(codes) code %in% codes, NA)]
  if (length(taken) > 0) {
    abort_ctxtree(
      "{.arg {role}} is {quote_labels(value)}, which is {.arg {taken}} already.",
      "Give each a name of its own."
    )
  }
  later <- unlist(roles[match(names(roles), role_names) > match(role, role_names)])
  is_new <- length(states) > length(parts$states)
  parts$states <- states
  parts$roles <- new_roles(c(roles, stats::setNames(list(code), role)))
  if (is_new && (code - 1L) %in% later) {
    sorted <- c(seq_along(states)[-later], later)
    parts <- recode(parts, order(sorted), take_states(states, sorted))
  }
  parts
}

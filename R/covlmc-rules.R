# Whether the strict rules would decide a result in place of the data.

#' @param tree A tree that has every string with the count that a context of length 1 needs.
#' @param rules The user's choice.
#' @param can_grow A flag: whether `max_depth` allows any context but the root.
#' @return `"strict"` or `"flexible"`.
#' @noRd
choose_rules <- function(tree, rules, can_grow) {
  if (can_grow && node_count(tree) == 1) {
    warn_of_bare_root(tree)
    return(sub("auto", "flexible", rules))
  }
  loss <- if (can_grow && rules != "flexible") lost_level(tree) %||% lost_lag(tree)
  if (is.null(loss)) {
    return(sub("auto", "strict", rules))
  }
  if (rules == "strict") {
    warn_ctxtree("The strict rules {loss}.", "Use `rules = \"flexible\"`.", "strict")
  }
  sub("auto", "flexible", rules)
}

describe_need <- function(tree) {
  paste("the", format_count(ceiling(least_count(tree, 1))), "times that a context needs")
}

warn_of_bare_root <- function(tree) {
  warn_ctxtree(
    paste(
      "None of the states {quote_labels(tree$states)} is followed {describe_need(tree)},",
      "so the model is the root alone, and uses no covariate."
    ),
    "Lower {.arg min_size}, or use fewer states or terms{widest_column(tree$covariates)}.",
    "root"
  )
}

widest_column <- function(covariates) {
  widths <- column_widths(covariates)
  name <- quote_labels(covariates$name[which.max(widths)])
  if (any(widths > 1)) paste0(": column ", name, " has ", format_count(max(widths))) else ""
}

#' @return A string that says why only the root is left, or `NULL`.
#' @noRd
lost_level <- function(tree) {
  lacking <- tree$states[-branch_states(tree, children_of(tree, 1L))]
  if (length(lacking) > 0) {
    subject <- if (length(lacking) > 1) c("states", "are") else c("state", "is")
    paste(
      "leave only the root, because",
      subject[1],
      quote_labels(lacking),
      subject[2],
      "not followed",
      describe_need(tree)
    )
  }
}

#' @return A string that says why a context of length 1 has no covariate, or `NULL`.
#' @noRd
lost_lag <- function(tree) {
  nodes <- children_of(tree, 1L)
  # Where one state always follows, no rules have any use for covariates.
  nodes <- nodes[diff(c(0L, tree$nodes$cell_end))[nodes] > 1 & length(tree$covariate_values) > 0]
  for (node in nodes) {
    rows <- counted_occurrences(tree, list(node = node), "x")$index
    terms <- count_terms(tree$covariates, tree$covariate_values, rows)
    is_lost <- terms$estimable < pmax(terms$present, 1)
    if (any(is_lost)) {
      return(paste0(
        "leave context ",
        quote_labels(tree$states[branch_states(tree, node)]),
        " without covariates, because column ",
        quote_labels(tree$covariates$name[is_lost][1]),
        " is constant or redundant there"
      ))
    }
  }
  NULL
}

# Checks of the groups, the numbers of clusters, and a mixture that may have been saved.

#' @return A factor with the group of each series. Every level has something to count.
#' @noRd
check_groups <- function(groups, data) {
  if (!is_values(groups) || length(dim(groups)) > 1) {
    abort_argument(groups, "groups", "a vector with the group of each series")
  }
  if (anyNA(groups) || anyNA(levels(groups))) {
    abort_ctxtree(
      "{.arg groups} has a missing value.",
      "Fit to the series whose group is known, and classify the others with `predict()`."
    )
  }
  # Unlike the states of a series, a flag that never occurs is no group.
  parts <- encode(if (is.logical(groups)) as.character(groups) else groups, "groups")
  codes <- parts$codes[group_rows(groups, data)]
  labels <- state_labels(parts$states)
  empty <- sum_by(counted_weights(data), codes, length(labels)) == 0
  if (any(empty)) {
    abort_ctxtree(
      "{.arg groups} has no values to fit for {quote_labels(labels[empty])}.",
      "Leave out those groups; `droplevels()` removes the unused levels of a factor."
    )
  }
  factor(labels[codes], labels)
}

#' By series: the index of its group in `groups`
#' @noRd
group_rows <- function(groups, data) {
  count <- length(data$lengths)
  rows <- data$shape$rows
  if (length(groups) == sum(!is.na(rows)) && length(groups) > count) {
    first <- rows[series_starts(data$lengths)]
    changed <- match(TRUE, groups[rows] != groups[rep(first, data$lengths)])
    if (!is.na(changed)) {
      abort_ctxtree(
        "{.arg groups} changes within a series, at {describe_position(data, changed)}.",
        "Give every row of an id the same group."
      )
    }
    return(first)
  }
  if (length(groups) != count) {
    abort_ctxtree(
      "{.arg groups} has {length(groups)} value{?s} for {count} series.",
      "Give one group for each series."
    )
  }
  if (is.null(data$names) || is.null(names(groups)) || identical(data$names, names(groups))) {
    return(seq_len(count))
  }
  found <- match(data$names, names(groups))
  unmatched <- is.na(found) | duplicated(found)
  if (any(unmatched)) {
    abort_ctxtree(
      "{.arg groups} has no group of its own for series {quote_labels(data$names[unmatched])}.",
      "Name each group after its series, or give them in order without names."
    )
  }
  found
}

#' @return An increasing integer vector.
#' @noRd
check_cluster_counts <- function(k, data) {
  k <- sort(unique(as.integer(check_wholes(k, min = 1))))
  count <- sum(counted_weights(data) > 0)
  if (max(k) > count) {
    abort_ctxtree(
      "{.arg k} asks for {max(k)} clusters of {count} series.",
      "Lower it, or give {.arg x} as a list or a table of more series."
    )
  }
  size <- as.double(max(k)) * length(data$lengths)
  check_limit(size, 2e8, "posterior probabilities", "k", "Ask for fewer clusters.")
  k
}

is_mixture <- function(x) {
  inherits(x, "ctxtree_mixture")
}

#' @param x The user's value for the argument named `arg`.
#' @noRd
open_mixture <- function(x, arg) {
  check_class(x, "ctxtree_mixture", "the result of `vlmc_mixture()`", arg)
  check_format_version(x, arg)
  components <- x$components
  if (!is.list(components) || length(components) == 0 || !all(vapply(components, is_vlmc, NA))) {
    abort_damaged(arg, "it has lost its components")
  }
  x$components <- lapply(components, open_tree, arg)
  valid <- valid_mixture_fields(x)
  if (!all(valid)) {
    abort_damaged(arg, paste0("its field `", names(valid)[!valid][1], "` is invalid"))
  }
  x
}

valid_mixture_fields <- function(x) {
  labels <- names(x$components)
  shares <- x$proportions
  c(
    components = is_state_vector(labels) &&
      length(unique(lapply(x$components, `[[`, "states"))) == 1,
    proportions = rlang::is_double(shares, length(labels), finite = TRUE) && all(shares > 0),
    posterior = is.matrix(x$posterior) &&
      rlang::is_double(x$posterior, finite = TRUE) &&
      identical(colnames(x$posterior), labels),
    loglik = inherits(x$loglik, "logLik") &&
      all(vapply(list(x$loglik, attr(x$loglik, "df"), attr(x$loglik, "nobs")), is_number, NA)),
    results = is.null(x$results) || is_column_list(x$results, c("k", "BIC"))
  )
}

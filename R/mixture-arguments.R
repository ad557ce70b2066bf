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
      "Leave out the series whose group is unknown. A mixture can classify them with `predict()`."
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
  if (length(groups) == sum(!is.na(data$shape$rows)) && length(groups) > count) {
    return(first_rows(groups, data))
  }
  if (length(groups) != count) {
    abort_ctxtree(
      "{.arg groups} has {length(groups)} value{?s} for {count} series.",
      "Give one group for each series."
    )
  }
  if (is.null(names(groups))) {
    warn_of_group_order(groups, data)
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

#' By series: its first row in long format, where `groups` has a value for each row
#' @noRd
first_rows <- function(groups, data) {
  rows <- data$shape$rows
  series <- rep(seq_along(data$lengths), data$lengths)
  # What `begin` adds has no row.
  first <- rows[!is.na(rows)][!duplicated(series[!is.na(rows)])]
  changed <- match(TRUE, groups[rows] != groups[first[series]])
  if (!is.na(changed)) {
    abort_ctxtree(
      "{.arg groups} changes within a series, at {describe_position(data, changed)}.",
      "Give every row of an id the same group."
    )
  }
  first
}

#' Long format sorts its ids, but a vector made from its rows has them as they appear
#' @noRd
warn_of_group_order <- function(groups, data) {
  seen <- appearance_order(data)
  if (any(groups[seen] != groups)) {
    warn_ctxtree(
      paste(
        "{.arg groups} has no names, so it follows the sorted ids, {quote_labels(data$names, 3)},",
        "but the rows have them in the order {quote_labels(data$names[seen], 3)}."
      ),
      "Name each group after its id, as in `setNames(groups, unique(id))`, or give each row's.",
      "order"
    )
  }
}

#' @param given A character vector: the names of the user's arguments.
#' @noRd
check_smooth_settings <- function(given, k) {
  if (!is.null(k)) {
    abort_ctxtree(
      "{.arg smooth} needs known {.arg groups}.",
      "Find clusters without it, and give their `predict()` as {.arg groups}."
    )
  }
  unused <- setdiff(given, c("", "x", "groups", "k", "max_depth", "smooth"))
  if (length(unused) > 0) {
    abort_ctxtree(
      "{.arg {unused}} would have no effect, since {.arg smooth} components tune themselves.",
      "Leave out {.arg {unused}}."
    )
  }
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
  is_component <- function(model) is_vlmc(model) || inherits(model, "ctxtree_smooth")
  if (!is.list(components) || !all(length(components) > 0, vapply(components, is_component, NA))) {
    abort_damaged(arg, "it has lost its components")
  }
  x$components <- lapply(components, open_model, arg)
  valid <- valid_mixture_fields(x)
  if (!all(valid)) {
    abort_damaged(arg, paste0("its field `", names(valid)[!valid][1], "` is invalid"))
  }
  x
}

valid_mixture_fields <- function(x) {
  labels <- names(x$components)
  chances <- x$proportions
  c(
    components = is_state_vector(labels) &&
      length(unique(lapply(x$components, `[[`, "states"))) == 1,
    proportions = rlang::is_double(chances, length(labels), finite = TRUE) && all(chances > 0),
    posterior = is.matrix(x$posterior) &&
      rlang::is_double(x$posterior, finite = TRUE) &&
      identical(colnames(x$posterior), labels),
    loglik = inherits(x$loglik, "logLik") &&
      all(is_number(x$loglik), is_number(attr(x$loglik, "nobs"))) &&
      (is_number(attr(x$loglik, "df")) || isTRUE(is.na(attr(x$loglik, "df")))),
    results = is.null(x$results) || is_column_list(x$results, c("k", "BIC"))
  )
}

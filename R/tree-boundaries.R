# Where series start and stop. A tree keeps the `starts` by state, and its `final` states: the end
# of a `dts`, and those that end several series and are never followed.

#' Count how series start and stop. The counts of parts of the data add up, if they have the same
#' states and no series is in two of them.
#' @param data A `ctxtree_dts`, perhaps with only some of its segments.
#' @return A list of double vectors by state: the weight of the series that it `starts`; the number
#'   that it `stops`, a series of weight 2 counting as two; and how often it is `followed`.
#' @noRd
count_boundaries <- function(data) {
  if (!is.null(data$boundaries)) {
    return(data$boundaries)
  }
  data <- drop_weightless(unclass(data))
  segments <- data$segments
  size <- length(data$states)
  if (length(segments$start) == 0) {
    return(list(starts = numeric(size), stops = numeric(size), followed = numeric(size)))
  }
  is_whole <- sum(segments$length) == length(data$codes)
  values <- if (is_whole) data$codes else data$codes[sequence(segments$length, segments$start)]
  is_last <- !duplicated(segments$series, fromLast = TRUE)
  last <- data$codes[(segments$start + segments$length - 1L)[is_last]]
  list(
    starts = count_starts(data),
    stops = sum_by(ceiling(segments$weight[is_last]), last, size),
    followed = as.double(tabulate(values, size) - tabulate(last, size))
  )
}

#' A value after a gap starts no series, but one after padding does
#' @noRd
count_starts <- function(data) {
  segments <- data$segments
  is_start <- segments$start == series_spans(data)$first[segments$series]
  sum_by(segments$weight[is_start], data$codes[segments$start[is_start]], length(data$states))
}

add_boundaries <- function(a, b) {
  Map(`+`, a, b)
}

#' Give a tree the `roles`, `final` states and `starts` of its data
#' @param data A `ctxtree_dts`, or any list with its `roles` if `boundaries` are given.
#' @param boundaries A list from `count_boundaries()`.
#' @noRd
set_boundaries <- function(tree, data, boundaries = count_boundaries(data)) {
  roles <- data$roles %||% list()
  is_final <- boundaries$stops > 1 & boundaries$followed == 0
  is_final[roles$end] <- TRUE
  tree[c("roles", "final", "starts")] <- list(roles, which(is_final), boundaries$starts)
  tree
}

#' @return A sorted integer vector of codes.
#' @noRd
final_states <- function(tree) {
  tree[["final"]] %||% integer()
}

has_valid_boundaries <- function(tree) {
  size <- length(tree$states)
  roles <- tree[["roles"]] %||% list()
  final <- tree[["final"]] %||% integer()
  starts <- tree[["starts"]] %||% numeric(size)
  c(
    roles = length(roles) == 0 || are_roles(roles, size),
    final = is_index(final, 1, size) && !is.unsorted(final, strictly = TRUE),
    starts = rlang::is_double(starts, size, finite = TRUE) && all(starts >= 0)
  )
}

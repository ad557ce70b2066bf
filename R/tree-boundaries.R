# Where series start and stop. A tree keeps the `starts` by state, and its `final` states: the end
# of a `dts`, and those that end several series and are never followed.

#' Count how series start and stop. The counts of parts of the data add up, if they have the same
#' states and no series is in two of them.
#' @param data A `ctxtree_dts`, perhaps with only some of its segments.
#' @return A list of double vectors by state: the weight of the series that it `starts`; the number
#'   that it `stops`, a series of weight 2 counting as two; and above 0 if it is ever `followed`.
#' @noRd
count_boundaries <- function(data) {
  data <- unclass(data)
  if (!is.null(data$boundaries)) {
    return(data$boundaries)
  }
  if (length(data$segments$start) == 0) {
    none <- numeric(length(data$states))
    return(list(starts = none, stops = none, followed = none))
  }
  is_padded <- any(is_table_shape(data$shape))
  call_core(ffi_boundaries, data, is_padded, length(data$roles$end), arg = "x")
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

begin_states <- function(tree) {
  tree[["roles"]]$begin %||% integer()
}

#' Give a valid tree that was saved without these fields whatever it tells of them
#' @noRd
recover_boundaries <- function(tree) {
  if (!is.null(tree[["final"]])) {
    return(tree)
  }
  if (!is.null(tree$data)) {
    return(set_boundaries(tree, tree$data))
  }
  # The root counts the first values, and those after each state. If its children account for all
  # the rest, a state without a child is never followed.
  children <- children_of(tree, 1L)
  first <- sum(tree$head$weight[tree$head$offset == 0L])
  if (first > 0 && first + sum(tree$nodes$total[children]) == tree$nodes$total[1]) {
    final <- setdiff(which(count_matrix(tree, 1L) > 1), tree$text[tree$nodes$word_end[children]])
    tree$final <- if (length(final) > 0) final
  }
  tree
}

has_valid_boundaries <- function(tree) {
  size <- length(tree$states)
  roles <- tree[["roles"]]
  # An older saved tree has no `roles`, and need not have the others.
  final <- tree[["final"]] %||% if (is.null(roles)) integer()
  starts <- tree[["starts"]] %||% if (is.null(roles)) numeric(size)
  c(
    roles = length(roles) == 0 || are_roles(roles, size),
    final = is_index(final, 1, size) && !is.unsorted(final, strictly = TRUE),
    starts = rlang::is_double(starts, size, finite = TRUE) && all(starts >= 0)
  )
}

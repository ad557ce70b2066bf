# The saved form of a tree, and the door through which every function opens one.

new_tree <- function(data, nodes, cells, head) {
  fields <- list(
    format_version = format_version,
    states = data$states,
    nodes = nodes,
    cells = cells,
    text = data$codes,
    head = head,
    several_segments = has_several_segments(data),
    pseudo_count = 0
  )
  structure(fields, class = "ctxtree_tree")
}

last_opened <- new.env()

#' Check a tree that may have come from a file
#' @param x The user's value for the argument named `arg`.
#' @return A `ctxtree_tree` whose fields can index each other.
#' @noRd
open_tree <- function(x, arg) {
  check_class(x, "ctxtree_tree", "a context tree or a VLMC", arg)
  # Scripts query one tree many times. The weak reference lets go of it at the next collection.
  known <- open_weak_box(last_opened$ref)
  if (identical(x, known$given)) {
    return(known$tree)
  }
  check_format_version(x, arg)
  tree <- if (is.null(x$deferred)) validate_tree(x, arg) else complete_deferred(x, arg)
  last_opened$ref <- weak_box(new.env(parent = emptyenv()), list(given = x, tree = tree))
  tree
}

open_vlmc <- function(x, arg) {
  check_class(
    x,
    "ctxtree_vlmc",
    "a fitted VLMC; `as_vlmc()` makes one from a tree or a search",
    arg
  )
  open_tree(x, arg)
}

#' The core checks the columns that it reads; the others are checked here
#' @noRd
validate_tree <- function(tree, arg) {
  call_core(ffi_validate, tree, arg = arg)
  valid <- c(
    states = is_state_vector(tree$states),
    statistic = has_valid_statistic(tree),
    head = has_valid_head(tree),
    several_segments = rlang::is_bool(tree$several_segments),
    occurrences = is.null(tree$data) || has_valid_occurrences(tree, arg),
    cutoff = !is_vlmc(tree) || has_valid_threshold(tree)
  )
  if (!all(valid)) {
    abort_damaged(arg, paste0("its field `", names(valid)[!valid][1], "` is invalid"))
  }
  tree
}

has_valid_statistic <- function(tree) {
  statistic <- tree$nodes$statistic
  rlang::is_double(statistic, node_count(tree), finite = TRUE) && min(statistic) >= 0
}

#' Only the optimum for a criterion has no cutoff
#' @noRd
has_valid_threshold <- function(model) {
  threshold <- c(model$cutoff, model$alpha)
  rlang::is_double(threshold, 2) && (!anyNA(threshold) || is_number(as.list(model$selection)$value))
}

has_valid_head <- function(tree) {
  head <- tree$head
  is_column_list(head, c("node", "offset", "state", "weight")) &&
    all(
      is_index(head$node, 1, node_count(tree)),
      is_index(head$offset, 0, head_length(tree$nodes$depth) - 1L),
      is_index(head$state, 1, length(tree$states)),
      length(head$weight) > 0,
      is.finite(head$weight) & head$weight > 0
    )
}

has_valid_occurrences <- function(tree, arg) {
  data <- drop_weightless(open_dts(tree$data, arg, codes = TRUE))
  if (!is.list(tree$occurrences) || !is_column_list(tree$ends, c("node", "depth"))) {
    return(FALSE)
  }
  position <- tree$occurrences$position
  before <- tree$occurrences$before
  all(
    is_index(position, 0, length(data$codes) - 1L),
    length(position) == sum(data$segments$length),
    is_index(before, 0, length(position)) && !is.unsorted(before),
    length(before) == node_count(tree),
    is_index(tree$ends$node, 1, node_count(tree)),
    is_index(tree$ends$depth, 0, Inf),
    length(tree$ends$node) == length(data$segments$start)
  )
}

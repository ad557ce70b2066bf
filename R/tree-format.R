# The saved form of a tree, and the door through which every function opens one.

#' The columns of `nodes` that every tree has. A kind of model may add vectors, lists or matrices,
#' which follow their nodes when the tree is pruned or cut.
#' @noRd
node_columns <- c("parent", "statistic", "depth", "last", "word_end", "total", "cell_end")

new_tree <- function(data, nodes, cells, head) {
  fields <- list(
    format_version = format_version,
    states = data$states,
    nodes = nodes[node_columns],
    cells = cells,
    text = data$codes,
    head = head,
    several_segments = has_several_segments(data),
    pseudo_count = 0
  )
  `class<-`(set_boundaries(fields, data), "ctxtree_tree")
}

#' Check a tree that may have come from a file
#' @param x The user's value for the argument named `arg`.
#' @return A `ctxtree_tree` whose fields can index each other.
#' @noRd
open_tree <- function(x, arg) {
  opened(x, arg)$tree
}

#' @return A list of that `tree` and its `size`: the numbers `depth`, `points` and `contexts`.
#' @noRd
opened <- function(x, arg) {
  if (missing(x) || !is_ctx_tree(x)) {
    abort_no_tree(x, arg)
  }
  known <- recall(x)
  if (!is.null(known)) {
    return(known)
  }
  check_format_version(x, arg)
  tree <- if (is.null(x$deferred)) x else complete_deferred(x, arg)
  size <- validate_tree(tree, arg)
  remember(x, list(tree = recover_boundaries(tree), size = size))
}

open_vlmc <- function(x, arg) {
  if (missing(x) || !is_vlmc(x)) {
    abort_no_model(x, arg)
  }
  open_tree(x, arg)
}

abort_no_model <- function(x, arg) {
  if (!missing(x) && is_ctx_tree(x)) {
    remedy <- if (inherits(x, "ctxtree_covlmc")) {
      "Fit the series without covariates, with `vlmc()`."
    } else {
      "Make a VLMC from it with `as_vlmc()`."
    }
    abort_ctxtree("{.arg {arg}} must be a fitted VLMC, not {describe(x)}.", remedy)
  }
  abort_no_tree(x, arg, "a fitted VLMC")
}

abort_no_tree <- function(x, arg, wanted = "a context tree or a VLMC") {
  if (!missing(x) && is_search(x)) {
    getter <- if (is_vlmc(x$best_model)) "`as_vlmc()`" else "`$best_model`"
    abort_ctxtree(
      "{.arg {arg}} is the result of a model search, not a model.",
      paste0("Take its best model with ", getter, ".")
    )
  }
  remedy <- if (!missing(x)) way_to_vlmc[intersect(class(x), names(way_to_vlmc))]
  if (length(remedy) > 0) {
    abort_ctxtree("{.arg {arg}} must be {wanted}, not {describe(x)}.", remedy[[1]])
  }
  abort_argument(x, arg, wanted)
}

way_to_vlmc <- c(
  ctxtree_bayes = "Take its likeliest model with `as_vlmc()`.",
  ctxtree_smooth = "Make a VLMC of its main contexts with `as_vlmc()`.",
  ctxtree_mixture = "Take the model of its first component with `as_vlmc(x, 1)`, and so on.",
  ctxtree_changepoints = "Take the model of its first piece with `as_vlmc(x, 1)`, and so on."
)

#' @return The size of the tree.
#' @noRd
validate_tree <- function(tree, arg) {
  size <- call_core(ffi_validate, tree, arg = arg)
  valid <- valid_fields(tree, arg)
  if (!all(valid)) {
    abort_damaged(arg, paste0("its field `", names(valid)[!valid][1], "` is invalid"))
  }
  size
}

#' Check the fields that the core does not read. A kind of model adds its own to `NextMethod()`.
#' @return A logical vector named by the fields.
#' @noRd
valid_fields <- function(tree, arg) {
  UseMethod("valid_fields")
}

#' @export
valid_fields.ctxtree_tree <- function(tree, arg) {
  c(
    states = is_state_vector(tree$states),
    statistic = has_valid_statistic(tree),
    nodes = all(vapply(tree$nodes, NROW, 0) == node_count(tree)),
    head = has_valid_head(tree),
    several_segments = rlang::is_bool(tree$several_segments),
    has_valid_boundaries(tree),
    occurrences = is.null(tree$data) || has_valid_occurrences(tree, arg)
  )
}

#' @export
valid_fields.ctxtree_vlmc <- function(tree, arg) {
  c(NextMethod(), cutoff = has_valid_threshold(tree))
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

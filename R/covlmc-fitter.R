# The regressions of one tree. The core remembers each, so asking again costs a look-up.
#
# A regression is named by its `rows` and its `memory`. `rows` is a vector of nodes, or a list in
# which a vector of nodes stands for their rows together. The rows of a node that none of its
# children has count as one more child, its `rest`.

#' @param tree A tree from `grow_covlmc()`, or a model that keeps its data.
#' @return A list of the `tree`; of its nodes' `parent`, `depth`, `total`, `rest` and `children`;
#'   and of functions:
#' * `fit(rows, memory, skipped, shorter)` gives, for as much of `memory` as the rules allow, that
#'   `memory`, the `loglik`, the part of it `beyond` the first `skipped` values of each segment,
#'   `df`, the number of states `occurring`, and whether it is `separated`. It fits up to `shorter`
#'   shorter memories too, for later calls;
#' * `estimates(rows, memory, has_errors)` gives, end to end, the `coef` and `std_error` of such
#'   fits, and `covariances(rows, memory)` their matrices;
#' * `parameters(fits)` counts those that the tests charge for;
#' * `report(stage, fraction)` shows progress, and `close()` frees everything.
#' @noRd
new_fitter <- function(tree, arg) {
  covariates <- core_covariates(tree$covariates, tree$covariate_values, length(tree$data$codes))
  # One bar covers the many short calls, so the core's own reports only keep it moving.
  host <- c(list(threads = thread_count()), new_progress())
  show <- host$report
  status <- list("Fitting regressions", 0)
  host$report <- function(...) do.call(show, status)
  handle <- call_core(ffi_new_fitter, tree$data, covariates, core_tree(tree), arg = arg)
  ask <- function(entry) {
    with_host <- function(batch) entry(handle, covariates, batch, host)
    function(rows, memory, skipped = 0L, shorter = 0L, has_errors = TRUE) {
      batch <- list(
        nodes = as.integer(unlist(rows, use.names = FALSE)),
        sizes = lengths(rows),
        memory = memory,
        skipped = rep_len(skipped, length(rows)),
        shorter = shorter,
        has_errors = has_errors
      )
      call_core(with_host, batch, arg = arg, remedy = "Raise `min_size`, or use fewer covariates.")
    }
  }
  per_intercept <- length(tree$states) - 1
  per_lag <- per_intercept * lag_width(tree$covariates)
  nominal <- function(fits) per_intercept + per_lag * fits$memory
  list(
    tree = tree,
    parent = tree$nodes$parent,
    depth = tree$nodes$depth,
    total = tree$nodes$total,
    rest = node_count(tree) + seq_len(node_count(tree)),
    children = if (!is_flexible(tree)) child_matrix(tree),
    fit = ask(ffi_fit),
    estimates = ask(ffi_estimates),
    covariances = ask(ffi_covariances),
    parameters = if (is_flexible(tree)) function(fits) fits$df else nominal,
    report = function(stage, fraction) {
      status <<- list(stage, fraction)
      host$report()
    },
    close = function() {
      host$close()
      ffi_release(handle)
    }
  )
}

#' The rows of each node, then those of its rest, and the rules for their regressions
#' @noRd
core_tree <- function(tree) {
  before <- tree$occurrences$before
  bounds <- c(before, length(tree$occurrences$position))
  list(
    times = tree$occurrences$position,
    from = c(before, before),
    to = c(bounds[tree$nodes$last + 1L], bounds[-1]),
    parents = c(tree$nodes$parent, seq_along(before)),
    depth = max(tree$nodes$depth),
    pseudo_obs = tree$pseudo_obs,
    is_flexible = is_flexible(tree),
    min_size = tree$min_size,
    fixed = as.integer(fixed_columns(tree))
  )
}

#' A column for each node, with its child for each state, or zeros
#' @noRd
child_matrix <- function(tree) {
  parent <- tree$nodes$parent
  children <- matrix(0L, length(tree$states), length(parent))
  children[, is_complete(tree)] <- order(parent)[-1]
  children
}

#' By node: the first of those that share its regression
#' @noRd
regression_owners <- function(parent, merged) {
  members <- which(merged)
  replace(seq_along(parent), members, members[match(parent[members], parent[members])])
}

#' By node: the nodes whose rows its regression is fitted to
#' @noRd
regression_rows <- function(parent, merged) {
  rows <- as.list(seq_along(parent))
  members <- which(merged)
  if (length(members) > 0) {
    families <- match(parent[members], unique(parent[members]))
    rows[members] <- split_lengths(members[order(families)], tabulate(families))[families]
  }
  rows
}

#' The `rows` of the regression of each of some kept `nodes`, as their `tests` stand
#' @noRd
fitted_rows <- function(fitter, tests, nodes) {
  if (is_flexible(fitter$tree)) {
    other_rows(fitter, tests, nodes)$rows
  } else {
    regression_rows(fitter$parent, tests$merged)[nodes]
  }
}

#' By node: the weight of the rows that its regression is fitted to
#' @noRd
regression_sizes <- function(model) {
  parent <- model$nodes$parent
  total <- model$nodes$total
  if (!is_flexible(model)) {
    owners <- regression_owners(parent, model$nodes$merged)
    return(sum_by(total, owners, length(total))[owners])
  }
  size <- total - sum_by(total[-1], parent[-1], length(total))
  ifelse(has_own_regression(model, seq_along(size), size), size, total)
}

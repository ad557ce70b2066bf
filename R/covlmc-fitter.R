# The regressions of one tree. The core remembers each, so asking again costs a look-up.
#
# A regression is named by its `rows` and its `memory`. `rows` is a vector of nodes, or a list in
# which a vector of siblings stands for their rows together.

#' @param tree A tree from `grow_covlmc()`, or a model that keeps its data.
#' @return A list of the tree's `parent`, `depth` and `children`, of the numbers of parameters
#'   `per_intercept` and `per_lag`, and of functions:
#' * `fit(rows, memory, skipped)` gives, for the longest usable memory up to `memory`, that
#'   `memory`, the `loglik`, the part of it `beyond` the first `skipped` values of each segment,
#'   `df`, and whether it is `separated`;
#' * `estimates(rows, memory)` gives, end to end, the `coef` and `std_error` of such fits;
#' * `report(stage, fraction)` shows progress, and `close()` frees everything.
#' @noRd
new_fitter <- function(tree, arg) {
  covariates <- core_covariates(tree, tree$covariate_values)
  times <- tree$occurrences$position
  bounds <- c(tree$occurrences$before, length(times))
  occurrences <- list(
    times = times,
    from = tree$occurrences$before,
    to = bounds[tree$nodes$last + 1L],
    depth = max(tree$nodes$depth),
    pseudo_obs = tree$pseudo_obs
  )
  # One bar covers the many short calls, so the core's own reports only keep it moving.
  host <- c(list(threads = thread_count()), new_progress())
  show <- host$report
  status <- list("Fitting regressions", 0)
  host$report <- function(...) do.call(show, status)
  handle <- call_core(ffi_new_fitter, tree$data, covariates, occurrences, arg = arg)
  ask <- function(entry) {
    with_host <- function(batch) entry(handle, covariates, batch, host)
    function(rows, memory, skipped = 0L) {
      batch <- list(
        nodes = as.integer(unlist(rows, use.names = FALSE)),
        sizes = lengths(rows),
        memory = memory,
        skipped = rep_len(skipped, length(rows))
      )
      call_core(with_host, batch, arg = arg, remedy = "Raise `min_size`, or use fewer covariates.")
    }
  }
  list(
    parent = tree$nodes$parent,
    depth = tree$nodes$depth,
    children = child_matrix(tree),
    per_intercept = length(tree$states) - 1,
    per_lag = (length(tree$states) - 1) * lag_width(tree$covariates),
    fit = ask(ffi_fit),
    estimates = ask(ffi_estimates),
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

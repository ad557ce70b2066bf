#' A context tree or a VLMC as a table
#'
#' Besides `as.data.frame()`, a VLMC has methods for broom's three generics, and a context tree for
#' the first:
#' * `tidy(x, conf.int = FALSE, conf.level = 0.95)` has a row for each context and state, with
#'   columns `context`, `depth`, `state`, `count`, `probability` and `lift`, which is the
#'   probability over that of the state at the root. `conf.int = TRUE` adds `conf.low` and
#'   `conf.high`, as in [confint()][coef.ctxtree_vlmc]; they are conditional on the tree.
#' * `glance(x, initial)` has one row, with `n_states`, `n_contexts`, `depth`, `cutoff`, `alpha`,
#'   `logLik`, `AIC`, `BIC`, `df` and `nobs`; `initial` is as in [loglikelihood()].
#' * `augment(x, data, newdata)` has a row for each value of a series, given under either name or
#'   kept by `keep_match = TRUE`. Its columns are `.series`, `.position`, `.observed`, `.fitted` (as
#'   in `predict()`), `.probability` (of the observed state) and `.context` (the deepest node that
#'   matched, cut after the last value that can change the prediction). Long format keeps its row
#'   order.
#'
#' They return tibbles if that package is installed. The limits of [contexts()] apply. A
#' [stated model][as_vlmc.matrix()] has no `freq`, `count` or `lift`, and no intervals.
#'
#' @param x A context tree or a VLMC.
#' @param row.names,optional Not used.
#' @param ... Not used.
#' @return A data frame with a row for each context, and columns `context` (a string, oldest value
#'   first), `depth`, `freq`, and one for each next state: its probability for a VLMC, and its count
#'   for a context tree.
#' @examples
#' model <- vlmc(sunspot.year > 50, alpha = 0.01)
#' as.data.frame(model)
#' if (requireNamespace("generics", quietly = TRUE)) generics::glance(model)
#' @export
as.data.frame.ctxtree_tree <- function(
  x,
  row.names = NULL, # nolint: object_name_linter.
  optional = FALSE,
  ...
) {
  if (!is_from_data_frame(...)) {
    check_no_dots(...)
  }
  tree <- open_tree(x, "x")
  points <- tabled_contexts(tree, "x")
  columns <- list(context = points$label, depth = points$depth)
  columns$freq <- if (!is_stated(tree)) as_count(tree$nodes$total[points$node])
  table_with_states(columns, context_values(tree, points$node, "x"), tree$states)
}

#' `data.frame()` passes `stringsAsFactors` to every method of `as.data.frame()`
#' @noRd
is_from_data_frame <- function(...) {
  identical(names(list(...)), "stringsAsFactors")
}

#' Probabilities for a VLMC, and counts for a context tree
#' @noRd
context_values <- function(tree, nodes, arg) {
  if (is_vlmc(tree)) probability_matrix(tree, nodes, arg) else as_count(count_matrix(tree, nodes))
}

tabled_contexts <- function(tree, arg = "x") {
  points <- listed_contexts(tree, arg)
  check_listing(as.double(length(points$node)) * length(tree$states), "counts", arg)
  check_listing(sum(as.double(points$depth)), "values in its sequences", arg)
  c(points, list(label = point_labels(tree, points)))
}

new_tidy_table <- function(columns) {
  table <- new_table(columns)
  if (requireNamespace("tibble", quietly = TRUE)) tibble::as_tibble(table) else table
}

#' @rawNamespace S3method(generics::tidy, ctxtree_tree, tidy_vlmc)
tidy_vlmc <- function(
  x,
  conf.int = FALSE, # nolint: object_name_linter.
  conf.level = 0.95, # nolint: object_name_linter.
  ...
) {
  check_no_dots(...)
  check_level(conf.level)
  tree <- open_tree(x, "x")
  if (check_flag(conf.int)) {
    check_counted(tree, "x", "Leave out `conf.int`.")
  }
  points <- tabled_contexts(tree)
  size <- length(tree$states)
  probability <- as.vector(t(probability_matrix(tree, points$node, "x")))
  columns <- list(
    context = rep(points$label, each = size),
    depth = rep(points$depth, each = size),
    state = rep(tree$states, length(points$node)),
    count = as_count(as.vector(t(count_matrix(tree, points$node)))),
    probability = probability,
    lift = probability / as.vector(probability_matrix(tree, 1L, "x"))
  )
  if (is_stated(tree)) {
    columns[c("count", "lift")] <- NULL
  }
  new_tidy_table(c(columns, if (conf.int) probability_limits(tree, points$node, conf.level, "x")))
}

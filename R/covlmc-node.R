#' The regression of a context
#'
#' These describe a [node][find_sequence()] of a VLMC with covariates. Merged contexts are siblings
#' that share one regression.
#'
#' The reference state of a regression is the first one that follows its context, and the reference
#' of a factor at some lag is the first level that occurs there.
#'
#' @param node A node of a VLMC with covariates.
#' @param type A string: `"coef"` or `"full"`.
#' @param model A VLMC with covariates.
#' @return
#' * `model()`: `NULL` for a node that is not a context. Otherwise, for `"coef"` and two states, a
#'   vector named by column, lag and level, such as `wind_1` or `day_2TRUE`, with 0 for a level that
#'   does not occur. With more states, a matrix with a row for each state that follows, but the
#'   reference, and a column for each estimated term. For `"full"`, a list of class
#'   `ctxtree_regression`, which prints and has a `logLik()`: those `coefficients`, a `table` of
#'   them as in [tidy()][coef.ctxtree_covlmc], `memory`, `loglik`, `df`, `nobs` and `separated`.
#' * `covariate_memory()`: the number of lags, an integer, or `NULL` for a node that is no context.
#' * `covariate_depth()`: the longest memory of a context, an integer.
#' * `is_merged()`: a flag.
#' * `merged_with()`: `NULL` for a node that is not merged. Otherwise a list named by the states,
#'   with each other node that shares the regression, and `NULL` elsewhere.
#' @examples
#' fit <- covlmc(airquality$Temp > 80, airquality["Wind"])
#' covariate_depth(fit)
#' node <- contexts(fit)[[1]]
#' covariate_memory(node)
#' model(node)
#' model(node, "full")
#' is_merged(node)
#' merged_with(node)
#' @export
model <- function(node, type = c("coef", "full")) {
  type <- check_choice(type)
  node <- open_covlmc_node(node, "node")
  if (is_context(node)) context_models(node$tree, node$node, type)[[1]] else NULL
}

#' @rdname model
#' @export
covariate_memory <- function(node) {
  node <- open_covlmc_node(node, "node")
  if (is_context(node)) node$tree$nodes$memory[node$node] else NULL
}

#' @rdname model
#' @export
covariate_depth <- function(model) {
  model <- open_covlmc(model, "model")
  max(model$nodes$memory[!is_complete(model)])
}

#' @rdname model
#' @export
is_merged <- function(node) {
  node <- open_covlmc_node(node, "node")
  node$tree$nodes$merged[node$node]
}

#' @rdname model
#' @export
merged_with <- function(node) {
  if (!is_merged(node)) {
    return(NULL)
  }
  others <- setdiff(sharing_nodes(node$tree, node$node), node$node)
  lapply(children(parent(node)), function(sibling) if (sibling$node %in% others) sibling)
}

#' @export
node_class.ctxtree_covlmc <- function(tree) {
  c("ctxtree_covlmc_node", NextMethod())
}

open_covlmc_node <- function(node, arg) {
  check_class(node, "ctxtree_covlmc_node", "a node of a VLMC with covariates", arg)
  open_covlmc(open_node(node, arg)$tree, arg)
  node
}

#' A node, and those merged with it
#' @noRd
sharing_nodes <- function(model, node) {
  nodes <- model$nodes
  if (nodes$merged[node]) which(nodes$merged & nodes$parent == nodes$parent[node]) else node
}

#' What `model()` gives for each of some contexts
#' @noRd
context_models <- function(model, nodes, type) {
  names <- covariate_terms(model$covariates, max(model$nodes$memory))$name
  sizes <- if (type == "full") regression_sizes(model)
  lapply(nodes, function(node) {
    shown <- shown_coefficients(model, node)
    coef <- shown$values
    if (length(model$states) == 2) {
      coef <- stats::setNames(as.vector(coef), names[shown$terms])
    }
    if (type == "coef") coef else new_regression(model, node, coef, sizes[node])
  })
}

#' The coefficients of a node without those that are fixed, but with two states all its terms
#' @return A list of `values`, a matrix, and of the indices of its `states` (in rows) and `terms`,
#'   and that of the `reference` state.
#' @noRd
shown_coefficients <- function(model, node) {
  by_state <- function(values) matrix(values[[node]], length(model$states), byrow = TRUE)
  coef <- by_state(model$nodes$coef)
  is_estimated <- !is.na(by_state(model$nodes$std_error))
  states <- which(is_estimated[, 1])
  terms <- which(colSums(is_estimated) > 0 | nrow(coef) == 2)
  list(
    values = coef[states, terms, drop = FALSE],
    states = states,
    terms = terms,
    reference = match(TRUE, coef[, 1] > -Inf)
  )
}

new_regression <- function(model, node, coef, size) {
  nodes <- model$nodes
  columns <- c("state", "reference", "term", "estimate", "std.error", "statistic", "p.value")
  fields <- list(
    format_version = format_version,
    coefficients = coef,
    table = new_table(coefficient_table(model, node)[columns]),
    memory = nodes$memory[node],
    loglik = nodes$loglik[node],
    df = nodes$df[node],
    nobs = size,
    separated = nodes$separated[node]
  )
  structure(fields, class = "ctxtree_regression")
}

#' @export
toString.ctxtree_regression <- function(x, ...) {
  paste0("<memory ", x$memory, ">")
}

#' @export
print.ctxtree_regression <- function(x, ...) {
  check_format_version(x, "x")
  writeLines(paste0(
    "Logistic regression of memory ",
    x$memory,
    " on ",
    format_count(x$nobs),
    " values"
  ))
  print(x$table, digits = 4, row.names = FALSE)
  print(logLik(x))
  if (isTRUE(x$separated)) {
    writeLines("The fit is separated: some coefficients are arbitrarily large.")
  }
  invisible(x)
}

#' @export
logLik.ctxtree_regression <- function(object, ...) {
  check_no_dots(...)
  check_format_version(object, "object")
  structure(object$loglik, nobs = object$nobs, df = object$df, class = "logLik")
}

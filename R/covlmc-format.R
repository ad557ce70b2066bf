# The saved form of a covariate model. `vignette("internals")` describes its fields.

#' Sweep a tree from `grow_covlmc()`, or a model that keeps its data, and make the result a model
#' @noRd
sweep_model <- function(tree, alpha, is_first) {
  fitter <- new_fitter(tree, if (is_first) "x" else "vlmc")
  on.exit(fitter$close())
  tests <- sweep_tests(fitter, new_tests(tree), alpha, is_first)
  warn_of_separation(new_covlmc(tree, fitter, tests, alpha))
}

new_covlmc <- function(tree, fitter, tests, alpha) {
  kept <- which(tests$is_kept)
  tests <- test_inner_nodes(fitter, tests, alpha)
  rows <- fitted_rows(fitter, tests, kept)
  fits <- fitter$fit(rows, tests$memory[kept])
  model <- subset_tree(tree, kept)
  model$nodes[saved_tests] <- take_rows(tests[saved_tests], kept)
  fits$separated <- fits$separated == 1L
  model$nodes[c("loglik", "df", "separated")] <- fits[c("loglik", "df", "separated")]
  estimates <- node_estimates(fitter, rows, fits$memory, is_complete(model))
  model$nodes[names(estimates)] <- estimates
  model$alpha <- alpha
  model$training <- training_summary(model)
  `class<-`(model, c("ctxtree_covlmc", "ctxtree_tree"))
}

#' @param is_unlisted A logical vector by node: whether it is no context, and so needs no errors.
#' @return A list of `coef` and `std_error`, each a list by node.
#' @noRd
node_estimates <- function(fitter, rows, memory, is_unlisted) {
  estimate <- function(nodes, has_errors) {
    found <- fitter$estimates(rows[nodes], memory[nodes], has_errors = has_errors)
    lapply(found, split_lengths, coefficient_counts(fitter$tree, memory[nodes]))
  }
  found <- bind_rows(list(estimate(!is_unlisted, TRUE), estimate(is_unlisted, FALSE)))
  take_rows(found, order(order(is_unlisted)))
}

coefficient_counts <- function(model, memory) {
  length(model$states) * (1L + memory * lag_width(model$covariates))
}

warn_of_separation <- function(model) {
  points <- covlmc_contexts(model)
  points <- take_rows(points, model$nodes$separated[points$node])
  if (length(points$node) > 0) {
    warn_ctxtree(
      paste(
        "The covariates predict some values perfectly in {length(points$node)} context{?s}:",
        "{quote_labels(point_labels(model, points), 10)}."
      ),
      "Some coefficients there are arbitrarily large; `tidy()` marks them as separated.",
      "separated"
    )
  }
  model
}

#' @param auc A vector from `training_auc()`, to keep in place of the data, or `NULL`.
#' @noRd
without_data <- function(model, auc = NULL) {
  model[c("data", "occurrences", "ends", "covariate_values")] <- NULL
  model$training$auc <- auc
  model
}

check_kept_data <- function(model, arg, use) {
  if (is.null(model$data)) {
    abort_ctxtree(
      "{.arg {arg}} does not keep its data, {use}.",
      "Fit it with `keep_data = TRUE`, or tune it with trimming \"none\", and do not `trim()` it."
    )
  }
  model
}

open_covlmc <- function(x, arg) {
  if (missing(x) || !is_covlmc(x)) {
    abort_no_tree(x, arg, "a VLMC with covariates, from `covlmc()`")
  }
  open_tree(x, arg)
}

#' @export
valid_fields.ctxtree_covlmc <- function(tree, arg) {
  valid <- c(NextMethod(), covariates = has_valid_covariates(tree$covariates))
  if (!all(valid)) {
    return(valid)
  }
  c(
    nodes = has_valid_tests(tree),
    coef = has_valid_regressions(tree),
    alpha = is_number(tree$alpha),
    rules = is.null(tree$rules) || identical(tree$rules, "strict") || is_flexible(tree),
    min_size = !is_flexible(tree) || (is_number(tree$min_size) && tree$min_size >= 1),
    rare = is_index(tree$rare %||% integer(), 1, length(tree$states)),
    pseudo_obs = rlang::is_double(tree$pseudo_obs, 1, finite = TRUE) && tree$pseudo_obs > 0,
    training = has_valid_training(tree),
    covariate_values = is.null(tree$data) || has_valid_values(tree)
  )
}

is_list_of <- function(x, test) {
  is.list(x) && all(vapply(x, test, NA))
}

has_valid_covariates <- function(covariates) {
  is.list(covariates) &&
    identical(setdiff(names(covariates), "fixed"), c("name", "kind", "levels", "spread")) &&
    all(
      lengths(covariates) == length(covariates$name),
      is.null(covariates$fixed) || (is.logical(covariates$fixed) && !anyNA(covariates$fixed)),
      is_list_of(covariates[c("name", "kind")], is.character),
      is_list_of(covariates$levels, is.character),
      rlang::is_double(covariates$spread, finite = TRUE)
    ) &&
    identical(covariates$kind == "categories", lengths(covariates$levels) > 0)
}

has_valid_tests <- function(tree) {
  nodes <- tree$nodes
  is_memory <- function(x) is_index(x, 0, Inf) && all(x <= nodes$depth)
  is_level <- function(x) is.double(x) && all(x >= 0 & x <= 1, na.rm = TRUE)
  all(
    is_flexible(tree) | child_counts(nodes$parent) %in% c(0, length(tree$states)),
    edge_lengths(nodes) == 1,
    is_list_of(nodes[c("memory", "pool_memory")], is_memory),
    is_list_of(nodes[c("p_value", "pool_p_value")], is_level),
    is_list_of(nodes[c("loglik", "df")], function(x) rlang::is_double(x, finite = TRUE)),
    is_list_of(nodes[c("merged", "pooled", "separated")], function(x) is.logical(x) && !anyNA(x))
  ) &&
    !any(nodes$merged & (is_flexible(tree) | is_complete(tree) | nodes$depth == 0))
}

has_valid_regressions <- function(tree) {
  nodes <- tree$nodes
  is_whole <- function(x) {
    is_list_of(x, is.double) && all(lengths(x) == coefficient_counts(tree, nodes$memory))
  }
  is.integer(nodes$memory) &&
    isTRUE(is_whole(nodes$coef) && is_whole(nodes$std_error) && all(unlist(nodes$coef) < Inf))
}

has_valid_training <- function(tree) {
  training <- if (is.list(tree$training)) tree$training
  confusion <- training$confusion
  is_column_list(confusion, c("node", "predicted", "state", "count")) &&
    all(
      rlang::is_double(training$loglik, max(tree$nodes$depth) + 1, finite = TRUE),
      is_index(confusion$node, 1, node_count(tree)),
      is_index(c(confusion$predicted, confusion$state), 1, length(tree$states)),
      is.finite(confusion$count),
      is.null(training$auc) || rlang::is_double(training$auc, node_count(tree) + 1)
    )
}

has_valid_values <- function(tree) {
  values <- tree$covariate_values
  types <- c("double", "integer")[1 + (lengths(tree$covariates$levels) > 0)]
  is.list(values) &&
    identical(vapply(values, typeof, ""), types) &&
    all(lengths(values) == length(tree$data$codes))
}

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
  inner <- which(!tests$is_leaf)
  tests$memory[inner] <- choose_memory(fitter, inner, tests$reach[inner], alpha)$memory
  rows <- regression_rows(fitter$parent, tests$merged)[kept]
  fits <- fitter$fit(rows, tests$memory[kept])
  sizes <- coefficient_counts(tree, fits$memory)
  estimates <- lapply(fitter$estimates(rows, fits$memory), split_lengths, sizes)

  model <- subset_tree(tree, kept)
  model$nodes[saved_tests] <- take_rows(tests[saved_tests], kept)
  fits$separated <- fits$separated == 1L
  model$nodes[c("loglik", "df", "separated")] <- fits[c("loglik", "df", "separated")]
  model$nodes[c("coef", "std_error")] <- estimates
  model$alpha <- alpha
  model$training <- training_summary(model)
  `class<-`(model, c("ctxtree_covlmc", "ctxtree_tree"))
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
    identical(names(covariates), c("name", "kind", "levels", "spread")) &&
    all(
      lengths(covariates) == max(length(covariates$name), 1),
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
    child_counts(nodes$parent) %in% c(0, length(tree$states)),
    edge_lengths(nodes) == 1,
    is_list_of(nodes[c("memory", "pool_memory")], is_memory),
    is_list_of(nodes[c("p_value", "pool_p_value")], is_level),
    is_list_of(nodes[c("loglik", "df")], function(x) rlang::is_double(x, finite = TRUE)),
    is_list_of(nodes[c("merged", "pooled", "separated")], function(x) is.logical(x) && !anyNA(x))
  ) &&
    !any(nodes$merged & (is_complete(tree) | nodes$depth == 0))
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
  types <- ifelse(lengths(tree$covariates$levels) > 0, "integer", "double")
  is.list(values) &&
    identical(vapply(values, typeof, ""), types) &&
    all(lengths(values) == length(tree$data$codes))
}

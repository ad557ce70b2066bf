# The generics that each class refuses. Their default methods would return `NULL`, or fail without
# saying why.

#' @param classes,generics Strings of names, parted by spaces. A class is given without its prefix.
#' @param cause A string that follows the name of the argument.
#' @param remedy A string in which `{arg}` and `{generic}` are filled in. The tests run its code.
#' @noRd
refusal <- function(classes, generics, cause, remedy) {
  words <- function(text) strsplit(text, " ")[[1]]
  classes <- paste0("ctxtree_", words(classes))
  list(classes = classes, generics = words(generics), cause = cause, remedy = remedy)
}

# fmt: skip
refusals <- list(
  refusal("tree", "coef confint deviance logLik nobs simulate",
          "is a context tree, not a fitted VLMC", "Use `{generic}(as_vlmc({arg}))`."),
  refusal("tree", "predict fitted residuals augment glance vcov anova",
          "is a context tree, not a fitted VLMC", "Make one with `as_vlmc({arg})`."),
  refusal("vlmc", "vcov", "has probabilities, not regressions", "Use `confint({arg})`."),
  refusal("vlmc covlmc mixture", "anova",
          "has no terms to test in turn", "Compare models by `BIC({arg})`."),
  refusal("stated", "logLik nobs", "was stated, not fitted, so it has no data",
          "Score a series with `loglikelihood({arg}, simulate({arg}, 1000))`, or one of yours."),
  refusal("stated", "confint vcov anova prune cutoff",
          "was stated, not fitted, so it has no counts",
          "Its probabilities are `coef({arg})`; `vlmc(simulate({arg}, 1000))` is a fitted model."),
  refusal("stated_node", "cutoff metrics", "is a node of a stated model, so it has no counts",
          "`print({arg})` shows its probabilities."),
  refusal("covlmc", "fitted residuals deviance",
          "has covariates, and this function is for a plain VLMC",
          "Use `logLik({arg})`, or `predict()` and `augment()` with `newcov`."),
  refusal("covlmc", "as.matrix", "has probabilities that depend on the covariates",
          "Use `as.data.frame({arg})` for the coefficients, or `predict()` for probabilities."),
  refusal("covlmc covlmc_tune", "as_vlmc", "has covariates, which a plain VLMC would lose",
          "Use `as_covlmc({arg})`, or fit without covariates by `vlmc()`."),
  refusal("covlmc_tune", "coef confint vcov fitted residuals deviance logLik nobs anova as.matrix",
          "is the result of a model search, not a model",
          "Take its best model with `as_covlmc()`."),
  refusal("tune cv", "coef confint vcov fitted residuals deviance logLik nobs anova as.matrix",
          "is the result of a model search, not a model", "Take its best model with `as_vlmc()`."),
  refusal("tune cv", "as.data.frame", "is the result of a model search, not a model",
          "The models tried are in `{arg}$results`."),
  refusal("bayes", "logLik deviance anova", "has no maximised likelihood, since it averages",
          "Use `evidence({arg})`, or take one model with `as_vlmc({arg})`."),
  refusal("bayes", "coef confint vcov as.matrix as.data.frame", "averages over many trees",
          "List them with `top_trees({arg})`, or take the best with `as_vlmc({arg})`."),
  refusal("bayes", "depth context_number draw", "averages over many trees",
          "See `summary({arg})`, or take the best tree with `as_vlmc({arg})`."),
  refusal("smooth", "logLik deviance anova", "is cross-validated, and has no maximised likelihood",
          "See `summary({arg})`, or score new data with `loglikelihood()`."),
  refusal("smooth", "coef confint vcov as.matrix as.data.frame contexts depth context_number draw",
          "keeps every context of its data", "Take the main ones with `as_vlmc({arg})`."),
  refusal("mixture", "contexts depth context_number draw",
          "has a model for each component", "Take one with `as_vlmc({arg}, 1)`."),
  refusal("changepoints", "contexts depth context_number draw",
          "has a model for each piece", "Take one with `as_vlmc({arg}, 1)`."),
  refusal("mixture", "coef confint vcov deviance as.matrix as.data.frame",
          "has a model for each component", "Take one with `as_vlmc({arg}, 1)`."),
  refusal("bayes", "fitted residuals", "is not one VLMC", "Use `predict({arg})`."),
  refusal("mixture", "fitted residuals", "is not one VLMC",
          "`predict({arg})` gives the component of each series."),
  refusal("changepoints", "coef confint vcov as.matrix as.data.frame", "has several models",
          "See `{arg}$positions`, or take the model of a piece with `as_vlmc({arg}, 1)`."),
  refusal("changepoints", "logLik nobs deviance anova", "averages over the places of its changes",
          "The evidence for each number of changes is in `{arg}$number`."),
  refusal("changepoints", "predict simulate fitted residuals augment loglikelihood metrics",
          "has a model for each piece", "Take one with `as_vlmc({arg}, 1)`."),
  refusal("model", "coef confint vcov fitted residuals deviance anova",
          "does not have this method", "See `summary({arg})`, `predict()` and `loglikelihood()`.")
)

#' @return The row for the first of `classes` that refuses `generic`, or `NULL`.
#' @noRd
find_refusal <- function(generic, classes) {
  rows <- Filter(function(row) generic %in% row$generics, refusals)
  place <- vapply(rows, function(row) min(match(row$classes, classes), Inf, na.rm = TRUE), 0)
  if (any(place < Inf)) rows[[which.min(place)]]
}

#' @importFrom stats anova vcov
#' @evalNamespace unlist(lapply(refusals, function(row) {
#'   outer(row$generics, row$classes, namespace_lines, "refuse")
#' }))
refuse <- function(...) {
  generic <- .Generic # nolint: object_usage_linter.
  # The frame before this one is the generic's.
  arg <- names(formals(sys.function(sys.nframe() - 1)))[1]
  row <- find_refusal(generic, class(get(arg, sys.frame(sys.nframe() - 1))))
  abort_ctxtree(paste0("{.arg {arg}} ", row$cause, "."), row$remedy)
}

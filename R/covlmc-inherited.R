# What a covariate model must not simply inherit from a tree.

#' The same nodes and counts as a plain tree, which can be cut at any depth
#' @noRd
as_plain_tree <- function(model) {
  `class<-`(without_data(model), "ctxtree_tree")
}

#' @export
as.dendrogram.ctxtree_covlmc <- function(object, ...) {
  as.dendrogram(as_plain_tree(open_covlmc(object, "object")), ...)
}

#' @rawNamespace S3method(as_vlmc, ctxtree_covlmc, refuse_as_vlmc)
#' @rawNamespace S3method(as_vlmc, ctxtree_covlmc_tune, refuse_as_vlmc)
refuse_as_vlmc <- function(x, ...) {
  abort_ctxtree(
    "{.arg x} has covariates, which a plain VLMC would lose.",
    "Use `as_covlmc()`, or fit without covariates by `vlmc()`."
  )
}

#' @export
as.matrix.ctxtree_covlmc <- function(x, ...) {
  abort_ctxtree(
    "{.arg x} has no matrix of probabilities, since they depend on the covariates.",
    "Use `predict()` for probabilities, or `as.data.frame()` for the coefficients."
  )
}

# The default methods would return `NULL`.
#' @rawNamespace S3method(deviance, ctxtree_covlmc, refuse_residuals)
#' @rawNamespace S3method(fitted, ctxtree_covlmc, refuse_residuals)
#' @rawNamespace S3method(residuals, ctxtree_covlmc, refuse_residuals)
refuse_residuals <- function(object, ...) {
  abort_ctxtree(
    "{.arg object} has covariates, and this function is for a plain VLMC.",
    "Use `predict()`, `augment()` or `logLik()`."
  )
}

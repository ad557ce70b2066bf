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

#' List the contexts of a VLMC with covariates
#'
#' Contexts come in the order of the states, but merged ones come after all else below their parent.
#' Each merged context has its own counts and positions, and the regression and metrics of all.
#' Under flexible rules, a context comes before the longer ones that extend it.
#'
#' @inheritParams contexts
#' @param ct A VLMC with covariates.
#' @param local A flag: whether counts leave out the rows of longer contexts, which only flexible
#'   rules allow.
#' @param model `NULL`, or a string: `"coef"` adds a list column `coef`, and `"full"` a list column
#'   `model`, as from [model()].
#' @param hsize A flag: whether to add the [covariate_memory()], as a column `hsize`.
#' @param merging A flag: whether to add [is_merged()], as a column `merged`.
#' @return A list of nodes or a data frame, as for [contexts()].
#' @examples
#' fit <- covlmc(airquality$Temp > 80, airquality["Wind"])
#' contexts(fit, frequency = "total", model = "coef", hsize = TRUE)
#' @export
contexts.ctxtree_covlmc <- function(
  ct,
  sequence = FALSE,
  reverse = FALSE,
  frequency = NULL,
  positions = FALSE,
  local = FALSE,
  metrics = FALSE,
  model = NULL,
  hsize = FALSE,
  merging = FALSE,
  ...
) {
  check_no_dots(...)
  tree <- open_covlmc(ct, "ct")
  check_flag(reverse)
  check_flag(local)
  frequency <- if (!is.null(frequency)) check_choice(frequency, c("total", "detailed"))
  points <- covlmc_contexts(tree)
  extras <- c(
    if (check_flag(positions)) list(positions = I(point_positions(tree, points, "ct"))),
    regression_columns(tree, points$node, model, hsize, metrics, merging)
  )
  if (!check_flag(sequence) && is.null(frequency) && is.null(extras)) {
    return(new_contexts(tree, points, reverse))
  }
  sequences <- list(context = I(point_sequences(tree, points, reverse, "ct")))
  context_table(tree, points, sequences, frequency, local, extras)
}

#' The columns that the user's arguments ask for
#' @noRd
regression_columns <- function(tree, nodes, model, hsize, metrics, merging) {
  type <- if (is.null(model)) "none" else check_choice(model, c("coef", "full"))
  c(
    if (type == "coef") list(coef = I(context_models(tree, nodes, type))),
    if (type == "full") list(model = I(context_models(tree, nodes, type))),
    if (check_flag(hsize)) list(hsize = tree$nodes$memory[nodes]),
    if (check_flag(metrics)) {
      list(accuracy = regression_accuracy(tree)[nodes], auc = context_auc(tree, nodes, "ct"))
    },
    if (check_flag(merging)) list(merged = tree$nodes$merged[nodes])
  )
}

#' The nodes in preorder, but with the merged children of a node after its other descendants
#' @noRd
merged_last <- function(nodes) {
  place <- ifelse(nodes$merged, c(0L, nodes$last[nodes$parent]) + 0.5, seq_along(nodes$merged))
  order(place, -nodes$depth)
}

#' The points that are contexts, in the order of a listing
#' @noRd
covlmc_contexts <- function(model) {
  nodes <- merged_last(model$nodes)
  nodes <- nodes[!is_complete(model)[nodes]]
  list(node = nodes, depth = model$nodes$depth[nodes])
}

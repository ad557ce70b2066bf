#' How well a VLMC predicts its own data
#'
#' Each value of the training data is predicted as [predict()][predict.ctxtree_vlmc] would. The
#' figures come from the counts, so they need no series and respect weights.
#'
#' @param model A model, or one of its contexts. A context is judged on the values that no longer
#'   context predicts; with covariates, on those of its regression, which merged contexts share.
#' @param ... Not used.
#' @return A list of class `ctxtree_metrics`:
#' * `accuracy`: the share of right predictions;
#' * `conf_mat`: a table with predicted states in rows and true ones in columns, for up to 10,000
#'   states;
#' * `roc`: a data frame of class `ctxtree_roc`, which [plots][plot.ctxtree_roc], with columns
#'   `state`, `thresholds`, `sensitivities` and `specificities`. It has the curve of the second of
#'   two states, or of each of up to 32 states against the rest; otherwise it is `NULL`;
#' * `auc`: the area under the ROC curve, in Hand and Till's version beyond two states. It covers
#'   the states that occur. It is `NA` for a context, unless it has covariates and every state
#'   follows it;
#' * `model`: the argument.
#'
#' A covariate model without its data has no `roc`; after [trim()][trim.ctxtree_covlmc], its `auc`
#' is `NA` too, with a warning.
#' @references Hand, D. J. and Till, R. J. (2001). A simple generalisation of the area under the ROC
#'   curve for multiple class classification problems. *Machine Learning* 45, 171-186.
#' @examples
#' model <- vlmc(sunspot.year > 50)
#' metrics(model)
#' metrics(contexts(model)[[1]])
#' @aliases metrics.ctxtree_covlmc
#' @export
metrics <- function(model, ...) {
  UseMethod("metrics", if_given(model))
}

#' @export
metrics.default <- function(model, ...) {
  abort_no_model(model, "model")
}

#' @export
metrics.ctxtree_model <- function(model, ...) {
  check_no_dots(...)
  model <- open_model(model, "model")
  (model_facts(model)$own_metrics %||% function(model) abort_no_model(model, "model"))(model)
}

#' @export
metrics.ctxtree_node <- function(model, ...) {
  check_no_dots(...)
  node <- open_node(model, "model")
  if (is_vlmc(node$tree)) {
    check_context(node, "model")
  }
  states <- node$tree$states
  cells <- list(state = seq_along(states), count = as.vector(node_counts(node, local = TRUE)))
  predicted <- which.max(node_counts(node, local = FALSE))
  new_metrics(node, confusion_matrix(predicted, cells, states), NULL, NA_real_)
}

check_context <- function(node, arg) {
  if (!is_context(node)) {
    abort_ctxtree("{.arg {arg}} is a node but not a context.", "Give one of `contexts(model)`.")
  }
}

new_metrics <- function(model, confusion, roc, auc) {
  accuracy <- sum(diag(confusion)) / sum(confusion)
  fields <- list(accuracy = accuracy, conf_mat = confusion, roc = roc, auc = auc, model = model)
  structure(fields, class = "ctxtree_metrics")
}

confusion_matrix <- function(predicted, cells, states) {
  size <- length(states)
  check_limit(size, 10000, "rows in its confusion matrix", "model", "Group the states.")
  counts <- as_count(sum_by(cells$count, predicted + size * (cells$state - 1L), size^2))
  names <- list("predicted value" = state_labels(states), "true value" = state_labels(states))
  structure(counts, dim = c(size, size), dimnames = names, class = "table")
}

#' By point: the share of its local counts that its prediction gets right
#' @noRd
point_accuracy <- function(tree, points) {
  counts <- local_counts(tree, "ct")
  is_hit <- tree$cells$state == likeliest_states(tree)[cell_nodes(tree)]
  accuracy <- (counts[is_hit] / node_sums(tree, counts))[points$node]
  replace(accuracy, points$depth < tree$nodes$depth[points$node], NaN)
}

#' @export
print.ctxtree_metrics <- function(x, ...) {
  print(x$model)
  if (nrow(x$conf_mat) <= 30) {
    writeLines(" Confusion matrix:")
    shown <- x$conf_mat
    dimnames(shown) <- lapply(dimnames(shown), display_labels)
    print(shown)
  } else {
    writeLines(" Confusion matrix: in `$conf_mat`")
  }
  writeLines(paste0(c(" Accuracy: ", " AUC: "), signif(c(x$accuracy, x$auc), 4)))
  invisible(x)
}

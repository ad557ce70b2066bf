# What a covariate model knows of its fit to its own data. `?metrics` describes the results.

regression_metrics <- function(model) {
  cells <- model$training$confusion
  if (is.null(model$data)) {
    return(new_metrics(model, cells, model$states, NULL, saved_auc(model, 0L, "model")))
  }
  rows <- scored_rows(model)
  roc <- roc_table(
    model$states,
    occurring = unique(rows$state),
    scores = rows$scores,
    counts = rows$weight * (col(rows$scores) == rows$state)
  )
  new_metrics(model, cells, model$states, roc, overall_auc(rows))
}

#' @export
metrics.ctxtree_covlmc_node <- function(model, ...) {
  check_no_dots(...)
  node <- open_covlmc_node(model, "model")
  check_context(node, "model")
  tree <- node$tree
  cells <- tree$training$confusion
  cells <- take_rows(cells, cells$node %in% sharing_nodes(tree, node$node))
  new_metrics(node, cells, tree$states, NULL, context_auc(tree, node$node, "model"))
}

#' The values of the training data that `nodes` predict
#' @return A list of vectors: `node`, `time`, `state`, `weight`, and the length of the `past`.
#' @noRd
training_rows <- function(model, nodes = seq_len(node_count(model))) {
  before <- model$occurrences$before
  counts <- diff(c(before, length(model$occurrences$position)))[nodes]
  time <- model$occurrences$position[sequence(counts, before[nodes] + 1L)] + 1L
  segments <- model$data$segments
  segment <- findInterval(time, segments$start)
  list(
    node = rep(nodes, counts),
    time = time,
    state = model$data$codes[time],
    weight = segments$weight[segment],
    past = time - segments$start[segment]
  )
}

#' The same with `scores`, the matrix of their probabilities
#' @noRd
scored_rows <- function(model, ...) {
  rows <- training_rows(model, ...)
  question <- new_question("probs", length(model$states))
  size <- as.double(length(rows$node)) * question$size
  check_limit(size, 2e9, "probabilities", "model", "Judge a part of the data, as `newdata`.")
  rows$scores <- regression_answers(model, own_series(model), rows$node, rows$time, question)
  rows
}

#' What a model still knows of its data once that is dropped
#' @return A list: the `loglik` by length of past, from 0 to the depth or more; and the `confusion`,
#'   a `count` by `node`, `predicted` state and true `state`.
#' @noRd
training_summary <- function(model) {
  data <- drop_weightless(own_series(model))
  nodes <- predicting_nodes(model, data)
  request <- list(data = data, nodes = nodes, depth = max(model$nodes$depth))
  call_regressions(ffi_regression_tally, model, data, request, "x")
}

#' By node: the share of right predictions of its regression
#' @noRd
regression_accuracy <- function(model) {
  cells <- model$training$confusion
  owners <- regression_owners(model$nodes$parent, model$nodes$merged)
  total <- function(counts) sum_by(counts, owners[cells$node], length(owners))[owners]
  total(cells$count * (cells$predicted == cells$state)) / total(cells$count)
}

#' The AUC of the model, then that of each node
#' @noRd
training_auc <- function(model) {
  c(overall_auc(scored_rows(model)), context_auc(model, seq_len(node_count(model))))
}

overall_auc <- function(rows) {
  grouped_auc(rows$scores, rows$state, rows$weight, rep(1L, length(rows$state)), 1L, least = 2)
}

context_auc <- function(model, nodes, arg) {
  if (is.null(model$data)) {
    return(saved_auc(model, nodes, arg))
  }
  owners <- regression_owners(model$nodes$parent, model$nodes$merged)
  rows <- scored_rows(model, which(owners %in% owners[nodes]))
  groups <- owners[rows$node]
  auc <- grouped_auc(
    rows$scores,
    rows$state,
    rows$weight,
    groups,
    length(owners),
    ncol(rows$scores)
  )
  auc[owners[nodes]]
}

#' @param nodes An integer vector, in which 0 stands for the whole model.
#' @noRd
saved_auc <- function(model, nodes, arg) {
  if (is.null(model$training$auc)) {
    warn_ctxtree("{.arg {arg}} is trimmed, so it has no AUC.", "Get it before `trim()`.", "trimmed")
    return(rep(NA_real_, length(nodes)))
  }
  model$training$auc[nodes + 1L]
}

#' How well a model predicts
#'
#' Each value is predicted from its past, as by [predict()][predict.ctxtree_vlmc], and counts by the
#' weight of its series. Without `newdata` these are the values that the model was fitted to, which
#' flatters it; a VLMC finds the figures from its counts, and needs no series.
#'
#' @inheritParams loglikelihood
#' @param model A model; a search, which stands for its best model; or a context. A context is
#'   judged on the values that no longer context predicts; with covariates, on those of its
#'   regression, which merged contexts have in common.
#' @return A list of class `ctxtree_metrics`:
#' * `accuracy`: the share of right predictions;
#' * `conf_mat`: a table with predicted states in rows and true ones in columns. Beyond 2,000 states
#'   (10,000 for a VLMC's own data), a data frame of the pairs that occur, with columns
#'   `predicted`, `true` and `count`;
#' * `roc`: a data frame of class `ctxtree_roc`, which [plots][plot.ctxtree_roc], with columns
#'   `state`, `thresholds`, `sensitivities` and `specificities`. It has the curve of the second of
#'   two states, or of each of up to 32 states against the rest; otherwise it is `NULL`;
#' * `auc`: the area under the ROC curve, in Hand and Till's version beyond two states. It covers
#'   the states that occur. It is `NA` for a context, unless it has covariates and every state
#'   follows it;
#' * `model`: the model or context;
#' * `log_loss`: the mean [surprisal()] in nats a value, and `perplexity`, its exponential. A
#'   context has neither.
#'
#' Only a VLMC, with or without covariates, has a `roc` and an `auc`, and only for its own data. A
#' covariate model without its data has no `roc`; after [trim()][trim.ctxtree_covlmc], its `auc` is
#' `NA` too, with a warning.
#' @references Hand, D. J. and Till, R. J. (2001). A simple generalisation of the area under the ROC
#'   curve for multiple class classification problems. *Machine Learning* 45, 171-186.
#' @examples
#' x <- sunspot.year > 50
#' model <- vlmc(x[1:200], pseudo_count = 0.5)
#' metrics(model)
#' metrics(model, newdata = x[201:289])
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

#' @rdname metrics
#' @export
metrics.ctxtree_model <- function(model, newdata, ..., newcov) {
  check_no_dots(...)
  model <- open_model(model, "model")
  facts <- model_facts(model)
  if (missing(newdata) && missing(newcov) && !is.null(facts$own_metrics)) {
    loglik <- facts$own_loglik(model, 0)
    return(with_loss(facts$own_metrics(model), loglik, weight_beyond(model, NULL, 0)))
  }
  sums <- over_series(scored_series(model, newdata, newcov), model, count_hits, add_hits)
  weight <- check_scored(sum(sums$pairs$count))
  out <- new_metrics(model, sums$pairs, facts$tree$states, most = 2000)
  with_loss(out, sums$loglik, weight)
}

#' @return A list: the `loglik` of `data`, and the `pairs` of predicted and true states.
#' @noRd
count_hits <- function(model, data) {
  data <- drop_weightless(data)
  rows <- sequence(data$segments$length, data$segments$start)
  pairs <- list(
    predicted = likeliest_codes(model, data)[rows],
    state = data$codes[rows],
    count = rep(data$segments$weight, data$segments$length)
  )
  list(loglik = weighted_sum(series_logs(model, data, 0), data$weights), pairs = sum_pairs(pairs))
}

add_hits <- function(sum, more) {
  list(loglik = sum$loglik + more$loglik, pairs = sum_pairs(join_elements(sum$pairs, more$pairs)))
}

#' @param pairs A list of the codes of a `predicted` and a true `state`, and their `count`.
#' @return The same with each pair once, in order.
#' @noRd
sum_pairs <- function(pairs) {
  key <- pairs$predicted * 2^16 + pairs$state
  distinct <- sort(unique(key))
  list(
    predicted = as.integer(distinct %/% 2^16),
    state = as.integer(distinct %% 2^16),
    count = sum_by(pairs$count, match(key, distinct), length(distinct))
  )
}

check_scored <- function(weight) {
  if (weight == 0) {
    abort_ctxtree(
      "{.arg newdata} has no value to score.",
      "Give a series that has values and a positive weight.",
      "series"
    )
  }
  weight
}

with_loss <- function(metrics, loglik, weight) {
  metrics$log_loss <- abs(loglik) / weight
  metrics$perplexity <- exp(metrics$log_loss)
  metrics
}

#' @export
metrics.ctxtree_node <- function(model, ...) {
  check_no_dots(...)
  node <- open_node(model, "model")
  if (is_vlmc(node$tree)) {
    check_context(node, "model")
  }
  states <- node$tree$states
  pairs <- list(
    predicted = rep(which.max(node_counts(node, local = FALSE)), length(states)),
    state = seq_along(states),
    count = as.vector(node_counts(node, local = TRUE))
  )
  new_metrics(node, pairs, states)
}

check_context <- function(node, arg) {
  if (!is_context(node)) {
    abort_ctxtree("{.arg {arg}} is a node but not a context.", "Give one of `contexts(model)`.")
  }
}

#' @param pairs A list as for `sum_pairs()`.
#' @param most A number: with more states, the confusion is listed by pair.
#' @noRd
new_metrics <- function(model, pairs, states, roc = NULL, auc = NA_real_, most = 10000) {
  pairs <- sum_pairs(pairs)
  fields <- list(
    accuracy = sum(pairs$count[pairs$predicted == pairs$state]) / sum(pairs$count),
    conf_mat = (if (length(states) <= most) confusion_matrix else confusion_list)(pairs, states),
    roc = roc,
    auc = auc,
    model = model
  )
  structure(fields, class = "ctxtree_metrics")
}

confusion_matrix <- function(pairs, states) {
  labels <- state_labels(states)
  names <- list("predicted value" = labels, "true value" = labels)
  counts <- matrix(0L, length(states), length(states), dimnames = names)
  counts[cbind(pairs$predicted, pairs$state)] <- as_count(pairs$count)
  `class<-`(counts, "table")
}

confusion_list <- function(pairs, states) {
  pairs <- take_rows(pairs, pairs$count > 0)
  new_table(list(
    predicted = decode(pairs$predicted, states),
    true = decode(pairs$state, states),
    count = as_count(pairs$count)
  ))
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
  if (is.table(x$conf_mat) && nrow(x$conf_mat) <= 30) {
    writeLines(" Confusion matrix:")
    shown <- x$conf_mat
    dimnames(shown) <- lapply(dimnames(shown), display_labels)
    print(shown)
  } else {
    writeLines(" Confusion matrix: in `$conf_mat`")
  }
  has_auc <- !is.na(x$auc) || is.null(x$log_loss)
  figures <- c(
    Accuracy = x$accuracy,
    AUC = if (has_auc) x$auc,
    "Log loss" = x$log_loss,
    Perplexity = x$perplexity
  )
  writeLines(paste0(" ", names(figures), ": ", signif(figures, 4)))
  note_impossible(x$log_loss)
  invisible(x)
}

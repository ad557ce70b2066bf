#' Choose a VLMC by cross-validation
#'
#' `cv_vlmc()` chooses the cutoff that best predicts held-out data. For each fold it grows one tree
#' from the other folds and scores the fold at every cutoff, by the extended likelihood.
#'
#' With at least as many series as folds, whole series are dealt to the folds in turn. Otherwise the
#' folds are contiguous blocks of equal length. No context, in fitting or in scoring, crosses the
#' edge of a fold. Nothing is random; shuffle the series for other folds.
#'
#' @inheritParams vlmc
#' @param folds A whole number of 2 or more.
#' @param alpha_init,cutoff_init Numbers, as `alpha` and `cutoff` in [prune()], for the largest
#'   model tried. With neither, its cutoff is `log(n) / 4`.
#' @param pseudo_count A number above 0, as in [vlmc()]. It keeps the loss finite.
#' @return A list of class `ctxtree_cv`:
#' * `best_model`: the VLMC of all the data at `cutoff_min`;
#' * `cutoff_min`: the cutoff with the least loss, the largest of equals;
#' * `cutoff_1se`: the largest cutoff whose loss is within one standard error of that;
#' * `results`: a data frame with a row for each model of all the data, and columns `cutoff`,
#'   `alpha`, `depth`, `nb_contexts`, `loss` (minus the log-likelihood of a held-out value, on
#'   average) and `se` (its standard error across folds);
#' * `folds`, a number, and `fold_unit`, `"series"` or `"blocks"`.
#'
#' `predict()`, `simulate()` and [draw()] use the best model.
#' @seealso [as_vlmc()] returns either choice; [plot.ctxtree_cv()].
#' @examples
#' cv <- cv_vlmc(sunspot.month > median(sunspot.month))
#' cv
#' as_vlmc(cv, rule = "1se")
#' @export
cv_vlmc <- function(
  x,
  folds = 5L,
  alpha_init = NULL,
  cutoff_init = NULL,
  min_size = 2L,
  max_depth = 100L,
  engine = c("auto", "sort", "ukkonen"),
  pseudo_count = 0.5,
  ...
) {
  check_no_dots(...)
  growth <- check_growth(min_size, max_depth, engine)
  pseudo_count <- check_pseudo_count(pseudo_count, zero = FALSE)
  data <- drop_weightless(as_training_data(x))
  folds <- check_folds(folds, data)
  threshold <- initial_threshold(alpha_init, cutoff_init, data)

  model <- new_vlmc(grow_tree(data, growth, threshold$cutoff), threshold, pseudo_count)
  path <- new_path(model)
  cutoffs <- path_cutoffs(model, path, threshold$cutoff)
  by_series <- sum(starts_run(data$segments$series)) >= folds
  stretches <- if (by_series) deal_series(data, folds) else deal_blocks(data, folds)
  scores <- score_folds(data, stretches, growth, cutoffs, pseudo_count)
  shapes <- path_shapes(model, path, cutoffs, path_sizes(path, cutoffs))
  results <- new_table(c(path_table(model, cutoffs, shapes), pool_folds(scores)))

  best <- max(which_least(results$loss))
  simplest <- max(which(results$loss <= results$loss[best] + results$se[best]))
  fields <- list(
    best_model = prune_at(model, new_threshold(cutoffs[best], model$states)),
    cutoff_min = cutoffs[best],
    cutoff_1se = cutoffs[simplest],
    results = results,
    folds = folds,
    fold_unit = if (by_series) "series" else "blocks",
    format_version = format_version
  )
  structure(fields, class = "ctxtree_cv")
}

check_folds <- function(folds, data) {
  values <- sum(data$segments$length)
  if (check_whole(folds, min = 2) > values) {
    abort_ctxtree("{.arg folds} is above the number of values, {values}.", "Give fewer folds.")
  }
  as.integer(folds)
}

#' The segments, each with the `fold` of its series
#' @noRd
deal_series <- function(data, folds) {
  segments <- data$segments
  c(segments, list(fold = (cumsum(starts_run(segments$series)) - 1L) %% folds + 1L))
}

#' The segments, cut at the edges of the blocks, each with its `fold`
#' @noRd
deal_blocks <- function(data, folds) {
  segments <- data$segments
  total <- sum(segments$length)
  # Edges are counted in observed values.
  segment_edges <- cumsum(segments$length) - segments$length
  block_edges <- as.integer(floor(as.double(total) * (seq_len(folds) - 1) / folds))
  edges <- sort(union(segment_edges, block_edges))
  segment <- findInterval(edges, segment_edges)
  stretches <- take_rows(segments, segment)
  stretches$start <- stretches$start + (edges - segment_edges[segment])
  stretches$length <- diff(c(edges, total))
  c(stretches, list(fold = findInterval(edges, block_edges)))
}

#' @param stretches A list from `deal_series()` or `deal_blocks()`.
#' @param cutoffs An increasing double vector.
#' @return By fold, a list of the mean `loss` at each cutoff and the `weight` of its values.
#' @noRd
score_folds <- function(data, stretches, growth, cutoffs, pseudo_count) {
  folds <- max(stretches$fold)
  growth <- c(growth, growth_bounds(cutoffs[1]), positions = FALSE)
  plan <- list(
    stretches = stretches,
    folds = folds,
    least_cutoff = cutoffs[1],
    pseudo_count = pseudo_count
  )
  nodes <- call_core(ffi_score_folds, data, growth, plan, arg = "x", remedy = growth_remedy)
  score <- function(first, size, weight) {
    rows <- seq.int(first, length.out = size)
    path <- survival_path(nodes$survival[rows])
    loglik <- path_sums(path, nodes$gain[rows], path_sizes(path, cutoffs))
    list(loss = -loglik / weight, weight = weight)
  }
  weights <- sum_by(stretches$weight * stretches$length, stretches$fold, folds)
  Map(score, series_starts(nodes$size), nodes$size, weights)
}

pool_folds <- function(scores) {
  losses <- do.call(cbind, lapply(scores, `[[`, "loss"))
  share <- prop.table(vapply(scores, `[[`, 0, "weight"))
  loss <- drop(losses %*% share)
  list(loss = loss, se = sqrt(drop((losses - loss)^2 %*% share) / (length(scores) - 1)))
}

#' @export
print.ctxtree_cv <- function(x, ...) {
  x <- open_search(x, "x")
  unit <- if (x$fold_unit == "series") "whole series" else "contiguous blocks"
  writeLines(c(
    paste("VLMC on", list_states(x$best_model$states)),
    paste0(
      " ",
      x$folds,
      "-fold cross-validation by ",
      unit,
      ", pseudo-count ",
      x$best_model$pseudo_count
    )
  ))
  chosen <- x$results[match(c(x$cutoff_min, x$cutoff_1se), x$results$cutoff), ]
  print(`row.names<-`(chosen, c("min", "1se")), digits = 4)
  if (nrow(x$results) > 1 && x$cutoff_min == x$results$cutoff[1]) {
    writeLines("The largest model tried is the best: a lower `cutoff_init` may do better.")
  }
  invisible(x)
}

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
  fit <- function(data) new_vlmc(grow_tree(data, growth, threshold$cutoff), threshold, pseudo_count)

  model <- fit(data)
  path <- new_path(model)
  cutoffs <- path_cutoffs(model, path, threshold$cutoff)
  by_series <- length(unique(data$segments$series)) >= folds
  scores <- lapply(seq_len(folds), function(fold) {
    parts <- if (by_series) {
      hold_out_series(data, fold, folds)
    } else {
      hold_out_block(data, fold, folds)
    }
    held_out_loss(fit(parts$training), parts$held_out, cutoffs)
  })
  shapes <- path_shapes(model, path, cutoffs, path_sizes(path, cutoffs))
  results <- new_table(c(path_table(model, cutoffs, shapes), pool_folds(scores)))

  best <- max(which(results$loss == min(results$loss)))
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

#' @return A list of two `ctxtree_dts`, `training` and `held_out`, over the same codes.
#' @noRd
hold_out_series <- function(data, fold, folds) {
  held <- (cumsum(starts_run(data$segments$series)) - 1L) %% folds == fold - 1L
  list(training = keep_segments(data, !held), held_out = keep_segments(data, held))
}

hold_out_block <- function(data, fold, folds) {
  segments <- data$segments
  before <- cumsum(segments$length) - segments$length
  # The part of each segment between two counts of observed values.
  between <- function(from, to) {
    skipped <- as.integer(pmax(from - before, 0))
    segments$length <- as.integer(pmin(to - before, segments$length)) - skipped
    segments$start <- segments$start + skipped
    take_rows(segments, segments$length > 0)
  }
  edges <- floor(as.double(sum(segments$length)) * (fold - 1:0) / folds)
  training <- held_out <- data
  training$segments <- Map(c, between(0, edges[1]), between(edges[2], Inf))
  held_out$segments <- between(edges[1], edges[2])
  list(training = training, held_out = held_out)
}

#' @return A list of the mean `loss` at each cutoff, and the `weight` of the held-out values.
#' @noRd
held_out_loss <- function(model, data, cutoffs) {
  index <- sequence(data$segments$length, data$segments$start)
  observations <- list(
    node = predicting_nodes(model, data)[index],
    state = data$codes[index],
    weight = rep(data$segments$weight, data$segments$length)
  )
  path <- new_path(model)
  weight <- sum(observations$weight)
  loglik <- path_sums(path, gains_on(model, observations), path_sizes(path, cutoffs))
  list(loss = -loglik / weight, weight = weight)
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

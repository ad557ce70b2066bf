#' Choose a VLMC by an information criterion
#'
#' `tune_vlmc()` fits a large model, scores every smaller one that [prune()] can make from it, and
#' keeps the one with the least BIC or AIC. The tree is grown once, however many models there are.
#'
#' With `initial = "truncated"`, every model leaves out as many values as the largest one does, so
#' that all are scored on the same data. The criteria use the maximised likelihood, which
#' `pseudo_count` does not change.
#'
#' So the BIC in `results` differs from `BIC(as_vlmc(x))`. Likelihoods can be compared only on the
#' same values, and the search scores the best model without the first `results$depth[1]` of them.
#' On its own, that model leaves out only as many as its own depth: it scores more values, and so
#' has a lower likelihood and a larger `n`. With the other two likelihoods the two BICs agree.
#'
#' @inheritParams vlmc
#' @param criterion A string: `"BIC"` or `"AIC"`.
#' @param initial A string: the likelihood, as in [loglikelihood()]. With several segments the
#'   default is `"extended"`.
#' @param alpha_init,cutoff_init Numbers, as `alpha` and `cutoff` in [prune()], for the large model.
#'   With neither, its cutoff is `log(n) / 4` for the BIC and 1 for the AIC.
#' @param max_depth A whole number, accepted for mixvlmc's scripts, where it is a first guess. The
#'   tree grows as deep as `min_size` allows.
#' @param verbose A whole number: above 0, messages report the search.
#' @param save A string: `"best"` keeps the chosen model, `"initial"` also the large one, and
#'   `"all"` every model. These share the large tree and are pruned when used.
#' @return A list of class `ctxtree_tune`:
#' * `best_model`: a VLMC, which [as_vlmc()] returns too;
#' * `criterion`, `initial`: strings;
#' * `results`: a data frame with a row for each model, and columns `cutoff`, `alpha`, `depth`,
#'   `nb_contexts`, `loglikelihood`, `AIC` and `BIC`;
#' * `cutoffs`: its first column;
#' * `saved_models`: on request, a list of `initial`, a VLMC, and `all`, a list of the others.
#'
#' `predict()`, `simulate()` and [draw()] use the best model.
#' `summary()` returns the same without `saved_models`, and prints the results too.
#' @seealso [optimal_vlmc()] searches all subtrees; [plot.ctxtree_tune()].
#' @examples
#' tuned <- tune_vlmc(sunspot.year > median(sunspot.year))
#' summary(tuned)
#' draw(as_vlmc(tuned))
#' @export
tune_vlmc <- function(
  x,
  criterion = c("BIC", "AIC"),
  initial = c("truncated", "specific", "extended"),
  alpha_init = NULL,
  cutoff_init = NULL,
  min_size = 2L,
  max_depth = 100L,
  backend = getOption("mixvlmc.backend", "C++"),
  verbose = 0,
  save = c("best", "initial", "all"),
  engine = c("auto", "sort", "ukkonen"),
  pseudo_count = 0,
  ...
) {
  check_no_dots(...)
  criterion <- check_choice(criterion)
  save <- check_choice(save)
  verbose <- if (rlang::is_bool(verbose)) verbose else check_whole(verbose) > 0
  growth <- replace(check_growth(min_size, max_depth, engine, backend), "max_depth", Inf)
  pseudo_count <- check_pseudo_count(pseudo_count)
  data <- as_training_set(x)
  initial <- check_initial(initial, has_several_segments(data))
  threshold <- initial_threshold(alpha_init, cutoff_init, data, criterion)

  if (verbose) {
    message("Fitting a VLMC with cutoff ", signif(threshold$cutoff, 7))
  }
  tree <- grow_tree(data, growth, threshold$cutoff)
  results <- criterion_table(tree, threshold$cutoff, initial)
  best <- which_least(results[[criterion]])[1]
  if (verbose) {
    message("Best of ", nrow(results), " models: cutoff ", signif(results$cutoff[best], 7))
  }

  large <- new_vlmc(tree, threshold, pseudo_count)
  fields <- list(
    best_model = prune_at(large, take_rows(results[c("cutoff", "alpha")], best)),
    criterion = criterion,
    initial = initial,
    results = results,
    cutoffs = results$cutoff
  )
  fields$saved_models <- switch(
    save,
    initial = list(initial = large),
    all = list(initial = large, all = deferred_models(large, results[-1, ]))
  )
  structure(c(fields, format_version = format_version), class = "ctxtree_tune")
}

initial_threshold <- function(alpha_init, cutoff_init, data, criterion = "BIC") {
  if (is.null(alpha_init) && is.null(cutoff_init)) {
    cutoff_init <- if (criterion == "BIC") bic_penalty(data) / 4 else 1
  }
  check_threshold(alpha_init, cutoff_init, data$states, "_init")
}

bic_penalty <- function(data) {
  total <- sum(data$segments$weight * data$segments$length)
  if (total <= 1 && !is.null(data$weights)) {
    abort_ctxtree(
      "The {.arg weights} make the data count for {signif(total, 3)} values, too few for the BIC.",
      "Scale them to a mean of 1."
    )
  }
  log(total)
}

criterion_table <- function(tree, first_cutoff, initial) {
  path <- new_path(tree)
  cutoffs <- path_cutoffs(tree, path, first_cutoff)
  sizes <- path_sizes(path, cutoffs)
  shapes <- path_shapes(tree, path, cutoffs, sizes)
  unscored <- switch(initial, truncated = shapes$depth[1], specific = shapes$depth, extended = 0L)
  head <- head_along_path(tree, path, sizes, rep_len(unscored, length(sizes)))

  loglik <- pmin(path_sums(path, training_gains(tree), sizes) - head$loglik, 0)
  df <- (length(tree$states) - 1) * if (initial == "extended") shapes$points else shapes$contexts
  nobs <- tree$nodes$total[1]
  if (initial == "specific") {
    df <- df + pmax(shapes$depth, head$weight)
  }
  if (initial == "truncated") {
    nobs <- nobs - head$weight[1]
  }
  scores <- list(
    loglikelihood = loglik,
    AIC = 2 * df - 2 * loglik,
    BIC = log(nobs) * df - 2 * loglik
  )
  new_table(c(path_table(tree, cutoffs, shapes), scores))
}

#' By model: the `loglik` and the `weight` of the first `unscored` values of each segment
#' @noRd
head_along_path <- function(tree, path, sizes, unscored) {
  loglik <- weight <- numeric(length(sizes))
  for (count in unique(unscored[unscored > 0])) {
    head <- take_rows(tree$head, tree$head$offset < count)
    models <- unscored == count
    loglik[models] <- path_sums(path, gains_on(tree, head), sizes[models])
    weight[models] <- sum(head$weight)
  }
  list(loglik = loglik, weight = weight)
}

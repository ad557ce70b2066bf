# The models that a tuning visits. They are scored from their tests, without being built.

#' Sweep at `alpha`, then at each level that turns a test
#' @return A list of the `results`, the `best` step, and the first or all `steps`. A step is a list
#'   of `tests` and `alpha`.
#' @noRd
walk_levels <- function(tree, fitter, alpha, initial, criterion, keeps_all, verbose) {
  tests <- sweep_tests(fitter, new_tests(tree), alpha, is_first = TRUE)
  first_depth <- max(fitter$depth[tests$is_kept])
  first_count <- length(turning_levels(tests))
  add_up <- if (is_flexible(tree)) flexible_scorer(fitter) else strict_scorer(fitter)
  rows <- steps <- list()
  least <- Inf
  repeat {
    step <- list(tests = tests, alpha = alpha)
    row <- score_step(tree, add_up, step, initial, first_depth)
    rows[[length(rows) + 1]] <- row
    if (verbose) {
      value <- signif(row[[criterion]], 7)
      message(
        "alpha ",
        signif(alpha, 7),
        ": ",
        row[["nb_contexts"]],
        " contexts, ",
        criterion,
        " ",
        value
      )
    }
    if (row[[criterion]] <= least) {
      least <- row[[criterion]]
      best <- step
    }
    if (keeps_all || length(steps) == 0) {
      steps[[length(steps) + 1]] <- step
    }
    levels <- turning_levels(tests)
    alpha <- max(levels[levels < alpha], 0)
    if (alpha == 0) {
      break
    }
    fitter$report("Pruning", max(1 - length(levels) / first_count, 0))
    tests <- sweep_tests(fitter, tests, alpha, is_first = FALSE, shows_progress = FALSE)
  }
  results <- as.data.frame(do.call(rbind, rows))
  counts <- c("depth", "nb_contexts", "cov_depth")
  results[counts] <- lapply(results[counts], as.integer)
  list(results = results, best = best, steps = steps)
}

#' @return A named double vector: a row of the results.
#' @noRd
score_step <- function(tree, add_up, step, initial, first_depth) {
  tests <- step$tests
  children <- child_counts(tree$nodes$parent * tests$is_kept)
  contexts <- which(tests$is_kept & children < length(tree$states))
  depth <- max(tree$nodes$depth[contexts])
  unscored <- switch(initial, truncated = first_depth, specific = depth, extended = 0L)
  sums <- add_up(step, contexts, unscored, initial == "extended")
  loglik <- sums[["loglik"]]
  df <- sums[["df"]]
  if (initial == "specific") {
    df <- df + max(depth, weight_beyond(tree, NULL, 0) - weight_beyond(tree, NULL, depth))
  }
  nobs <- weight_beyond(tree, NULL, if (initial == "truncated") first_depth else 0)
  c(
    alpha = step$alpha,
    depth = depth,
    nb_contexts = length(contexts),
    loglikelihood = loglik,
    cov_depth = max(tests$memory[contexts]),
    AIC = 2 * df - 2 * loglik,
    BIC = log(nobs) * df - 2 * loglik
  )
}

#' @return A function that gives the `loglik` and `df` of a step with some `contexts`, less the
#'   first `unscored` values of each segment, and with the other nodes if it `is_extended`.
#' @noRd
strict_scorer <- function(fitter) {
  function(step, contexts, unscored, is_extended) {
    tests <- step$tests
    owners <- contexts[regression_owners(fitter$parent, tests$merged)[contexts] == contexts]
    fits <- fitter$fit(fitted_rows(fitter, tests, owners), tests$memory[owners], unscored)
    sums <- c(loglik = sum(fits$beyond), df = sum(fits$df))
    if (!is_extended) {
      return(sums)
    }
    inner <- which(!tests$is_leaf)
    memory <- test_inner_nodes(fitter, tests, step$alpha)$memory[inner]
    fits <- fitter$fit(inner, memory, fitter$depth[inner] + 1L)
    sums + c(sum(fits$loglik - fits$beyond), sum(fits$df))
  }
}

flexible_scorer <- function(fitter) {
  tree <- fitter$tree
  # A node without a regression of its own predicts its few rows by the frequencies of all.
  nodes <- seq_along(fitter$parent)
  few <- nodes[!other_rows(fitter, new_tests(tree), nodes)$is_own]
  rows <- training_rows(tree, few)
  counts <- count_matrix(tree, few)
  counts <- counts + tree$pseudo_obs * (rowSums(counts > 0) == 1)
  logs <- rows$weight * log(proportions(counts, 1)[cbind(match(rows$node, few), rows$state)])
  function(step, contexts, unscored, is_extended) {
    kept <- which(step$tests$is_kept)
    others <- other_rows(fitter, step$tests, kept)
    fits <- fitter$fit(others$rows, step$tests$memory[kept], unscored)
    is_scored <- rows$past >= unscored & rows$node %in% kept[!others$is_own]
    c(
      loglik = sum(fits$beyond[others$is_own], logs[is_scored]),
      df = sum(fits$df[is_extended | kept %in% contexts])
    )
  }
}

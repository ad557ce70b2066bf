# The models that a tuning visits. They are scored from their tests, without being built.

#' Sweep at `alpha`, then at each level that turns a test
#' @return A list of the `results`, the `best` step, and the first or all `steps`. A step is a list
#'   of `tests` and `alpha`.
#' @noRd
walk_levels <- function(tree, fitter, alpha, initial, criterion, keeps_all, verbose) {
  tests <- sweep_tests(fitter, new_tests(tree), alpha, is_first = TRUE)
  first_depth <- max(fitter$depth[tests$is_kept])
  first_count <- length(turning_levels(tests))
  rows <- steps <- list()
  least <- Inf
  repeat {
    step <- list(tests = tests, alpha = alpha)
    row <- score_step(tree, fitter, step, initial, first_depth)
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
score_step <- function(tree, fitter, step, initial, first_depth) {
  tests <- step$tests
  contexts <- which(tests$is_leaf & tests$is_kept)
  depth <- max(fitter$depth[contexts])
  owners <- contexts[regression_owners(fitter$parent, tests$merged)[contexts] == contexts]
  rows <- regression_rows(fitter$parent, tests$merged)[owners]
  unscored <- switch(initial, truncated = first_depth, specific = depth, extended = 0L)
  fits <- fitter$fit(rows, tests$memory[owners], unscored)
  loglik <- sum(fits$beyond)
  df <- sum(fits$df)
  if (initial == "extended") {
    inner <- which(!tests$is_leaf)
    memory <- choose_memory(fitter, inner, tests$reach[inner], step$alpha)$memory
    fits <- fitter$fit(inner, memory, fitter$depth[inner] + 1L)
    loglik <- loglik + sum(fits$loglik - fits$beyond)
    df <- df + sum(fits$df)
  }
  if (initial == "specific") {
    df <- df + leading_parameters(tree, NULL, depth)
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

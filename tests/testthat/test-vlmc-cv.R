#' By cutoff and fold: the mean held-out loss, by refitting
refit_losses <- function(cutoffs, folds, ...) {
  vapply(folds, FUN.VALUE = cutoffs, function(fold) {
    vapply(cutoffs, FUN.VALUE = 0, function(cutoff) {
      model <- vlmc(fold$training, cutoff = cutoff, pseudo_count = 0.5, ...)
      loglik <- loglikelihood(model, fold$held_out, "extended")
      -c(loglik) / attr(loglik, "nobs")
    })
  })
}

#' Check a few rows of a cross-validation of `x`, whose length the blocks must divide
expect_refits_by_block <- function(x, folds, cutoff_init, ...) {
  block <- rep(seq_len(folds), each = length(x) / folds)
  parts <- lapply(seq_len(folds), function(b) {
    list(training = dts(replace(x, block == b, NA), na = "break"), held_out = dts(x[block == b]))
  })
  results <- cv_vlmc(x, folds, cutoff_init = cutoff_init, ...)$results
  rows <- unique(round(seq(1, nrow(results), length.out = 3)))
  losses <- matrix(refit_losses(results$cutoff[rows], parts, ...), length(rows))
  expect_equal(results$loss[rows], rowMeans(losses))
}

test_that("blocks equal refits in which no context crosses an edge", {
  x <- activity[1:288]
  cv <- cv_vlmc(x, folds = 3)
  block <- rep(1:3, each = 96)
  folds <- lapply(1:3, function(b) {
    list(training = list(x[block < b], x[block > b]), held_out = x[block == b])
  })
  losses <- refit_losses(cv$results$cutoff, folds)
  expect_equal(cv$results$loss, rowMeans(losses))
  expect_equal(cv$results$se, apply(losses, 1, sd) / sqrt(3))
})

test_that("so do short blocks, and contexts longer than a block", {
  for_seeds(12, function() {
    k <- sample(c(2, 3, 9), 1)
    expect_refits_by_block(
      factor(random_codes(sample(c(20, 120), 1), k), seq_len(k)),
      folds = sample(c(2, 5, 10), 1),
      cutoff_init = sample(c(0, 0.4), 1),
      min_size = sample(3, 1),
      max_depth = sample(c(1, 4, Inf), 1)
    )
  })
})

test_that("so do long series, and contexts of over a thousand values", {
  withr::local_seed(1)
  expect_refits_by_block(factor(random_codes(3e4, 4, kind = 4)), 3, 2)
  phrase <- sample(2, 1300, replace = TRUE)
  x <- factor(c(replicate(6, c(phrase, sample(2, 1)))))
  expect_refits_by_block(x, 3, 0.1, max_depth = Inf)
})

test_that("blocks are counted in observed values, across gaps", {
  data <- dts(c(1, 2, 1, NA, NA, 2, 2, 1, 1, NA, 2), na = "break")
  expect_identical(
    deal_blocks(data, 2L)[c("start", "length", "fold")],
    list(start = c(1L, 6L, 7L, 11L), length = c(3L, 1L, 3L, 1L), fold = c(1L, 1L, 2L, 2L))
  )
})

test_that("many series are held out whole, with their weights", {
  weights <- c(1, 2, 0.5, 1, 3, 1)
  data <- dts(split(activity[1:288], rep(1:6, each = 48)), weights = weights)
  cv <- cv_vlmc(data, folds = 2)
  folds <- lapply(list(c(1, 3, 5), c(2, 4, 6)), function(held) {
    list(training = data[-held], held_out = data[held])
  })
  expect_identical(cv$fold_unit, "series")
  expect_equal(cv$results$loss, drop(refit_losses(cv$results$cutoff, folds) %*% c(4.5, 4)) / 8.5)
})

test_that("the two choices are models of all the data", {
  cv <- cv_vlmc(activity)
  results <- cv$results
  best <- results[results$cutoff == cv$cutoff_min, ]
  expect_identical(best$loss, min(results$loss))
  expect_identical(cv$cutoff_1se, max(results$cutoff[results$loss <= best$loss + best$se]))
  expect_identical(as_vlmc(cv), vlmc(activity, cutoff = cv$cutoff_min, pseudo_count = 0.5))
  expect_identical(as_vlmc(cv, "1se"), vlmc(activity, cutoff = cv$cutoff_1se, pseudo_count = 0.5))
})

test_that("folds and smoothing are checked", {
  expect_refusal(cv_vlmc(tiny, folds = 11), "`folds`")
  expect_refusal(cv_vlmc(tiny, pseudo_count = 0), "`pseudo_count`")
})

test_that("of equal losses, the smallest model wins", {
  # Each fold has too few values for any node, so every cutoff has the same loss.
  cv <- cv_vlmc(activity, folds = 2, min_size = 75)
  expect_gt(nrow(cv$results), 1)
  expect_length(unique(cv$results$loss), 1)
  expect_identical(cv$cutoff_min, max(cv$results$cutoff))
})

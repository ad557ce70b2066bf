#' By cutoff and fold: the mean held-out loss, by refitting
refit_losses <- function(cutoffs, folds) {
  vapply(folds, FUN.VALUE = cutoffs, function(fold) {
    vapply(cutoffs, FUN.VALUE = 0, function(cutoff) {
      loglik <- loglikelihood(
        vlmc(fold$training, cutoff = cutoff, pseudo_count = 0.5),
        fold$held_out,
        "extended"
      )
      -c(loglik) / attr(loglik, "nobs")
    })
  })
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

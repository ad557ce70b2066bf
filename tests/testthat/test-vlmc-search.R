searches <- list(tune_vlmc(activity), cv_vlmc(activity))

test_that("a search predicts, scores, simulates and draws as its best model", {
  for (search in searches) {
    best <- as_vlmc(search)
    expect_identical(predict(search, activity, "probs"), predict(best, activity, "probs"))
    expect_identical(loglikelihood(search, activity), loglikelihood(best, activity))
    expect_identical(metrics(search), metrics(best))
    expect_identical(simulate(search, 20, 1, burnin = 3), simulate(best, 20, 1, burnin = 3))
    expect_identical(format(draw(search, prob = FALSE)), format(draw(best, prob = FALSE)))
  }
})

test_that("elsewhere a search is refused, with the way to its model", {
  uses <- c(prune, contexts, depth, stationary, BIC, coef, fitted, residuals, as.matrix)
  for (search in searches) {
    for (use in uses) {
      expect_refusal(use(search), "Take its best model with `as_vlmc()`")
    }
  }
})

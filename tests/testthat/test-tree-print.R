test_that("trees and models print their size and settings", {
  expect_snapshot({
    ctx_tree(tiny)
    summary(vlmc(activity, pseudo_count = 0.5))
    optimal_vlmc(sunspots)
    ctx_tree(rep(1:40, 3), max_depth = 1)
    loglikelihood(vlmc(activity))
    metrics(vlmc(activity))
    summary(tune_vlmc(activity, cutoff_init = 10))
    cv_vlmc(activity)
  })
})

test_that("errors give the argument, the cause and the remedy", {
  expect_snapshot(error = TRUE, {
    vlmc(tiny, alpha = 2)
    vlmc(tiny, max_dept = 2, minsize = 1)
    predict(vlmc(activity), c("low", "huge"))
  })
})

test_that("a context tree is tidied as the VLMC with all its nodes", {
  skip_if_not_installed("generics")
  tree <- ctx_tree(activity, max_depth = 2)
  expect_identical(generics::tidy(tree, TRUE), generics::tidy(as_vlmc(tree), TRUE))
})

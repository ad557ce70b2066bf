test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  test <- groups_test(echoes, echo_groups, 19)
  calls <- list(
    groups_test = list(x = echoes, groups = echo_groups, replicates = 1),
    order_test = list(x = echoes, replicates = 1),
    plot.ctxtree_groups_test = list(x = test)
  )
  sensible <- list(seed = "negative", "groups_test:max_depth" = "huge", main = "text")
  expect_checked_arguments(calls, sensible)
  expect_refusal(groups_test(echoes, echo_groups, 1e9), "`replicates`", "limit")
})

# `fixtures/format-1-resample.rds` holds `both_tests(echoes, seed = 1)`. It is never rewritten.

test_that("whole weights equal replication, to the last bit", {
  describe_fit <- function(data, engine) {
    model <- vlmc(data, alpha = 0.5, min_size = 3, engine = engine)
    list(
      contexts(model, frequency = "detailed", cutoff = "native", metrics = TRUE),
      logLik(model),
      logLik(model, "specific"),
      nobs(model),
      metrics(model)[1:4],
      tune_vlmc(data)$results
    )
  }
  for_seeds(12, function() {
    case <- random_case(several = TRUE)
    weights <- c(sample(2:3, 1), sample(0:3, 3, replace = TRUE))
    states <- seq_len(case$k)
    expect_identical(
      describe_fit(dts(case$codes, states, weights = weights), sample(engines, 1)),
      describe_fit(dts(rep(case$codes, weights), states), "auto")
    )
  })
})

test_that("fractions that add up to `min_size` reach it", {
  tree <- ctx_tree(dts(rep(list(1:2), 20), weights = rep(0.1, 20)))
  expect_equal(counts(find_sequence(tree, 1), "total"), 2)
})

test_that("a count beyond R's integers is a double", {
  tree <- ctx_tree(dts(tiny, weights = 1e9))
  expect_identical(counts(find_sequence(tree, NULL), "total"), 1e10)
})

test_that("weights are matched by name, or by row in long format", {
  expect_identical(dts(list(a = 1:2, b = 2), weights = c(b = 5, a = 3))$weights, c(3, 5))
  expect_identical(dts(1:3, id = c("b", "a", "b"), weights = c(5, 3, 5))$weights, c(3, 5))
  expect_refusal(dts(1:3, id = c("b", "a", "b"), weights = 1:3), "row 3")
  expect_refusal(dts(list(a = 1, b = 2), weights = c(a = 1, c = 1)), "\"b\"")
})

test_that("bad weights are refused", {
  for (weights in list(c(1, -1), c(1, NA), c(1, Inf), 1, c("1", "2"))) {
    expect_refusal(dts(list(1, 2), weights = weights), "`weights`")
  }
  expect_refusal(vlmc(dts(tiny, weights = 0)), "`weights`", "series")
  expect_refusal(dts(tiny, weights = 1e300), "`weights`", "limit")
})

test_that("a bad weight is shown with its place", {
  expect_refusal(dts(list(1:2, 2:1), weights = c(1, -2)), "is -2 at position 2")
})

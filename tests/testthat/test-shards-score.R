test_that("each shard is read in the model's codes, and the results are added in order", {
  model <- vlmc(dts(c("b", "a", "b", "c"), other = "?"))
  parts <- shards(list(c("c", "a"), NULL, character(), c("b", "new", "b")), identity)
  codes <- function(model, data) data$codes
  expect_identical(sum_over_shards(parts, model, codes, c), c(3L, 1L, 2L, 4L, 2L))
  sizes <- function(model, data) list(values = length(data$codes), shards = 1)
  expect_identical(sum_over_shards(parts, model, sizes), list(values = 5L, shards = 2))
})

test_that("shards score as their series do in memory", {
  withr::local_seed(1)
  series <- random_series(3)
  weights <- runif(6, 0, 3)
  whole <- dts(series, na = "break", weights = weights)
  parts <- shards_of(series, c(1, 1, 2, 3, 3, 3), weights)
  model <- vlmc(whole, 0.2, pseudo_count = 0.5)
  expect_equal(loglikelihood(model, parts), loglikelihood(model, whole))
  figures <- c("accuracy", "conf_mat")
  expect_equal(metrics(model, newdata = parts)[figures], metrics(model, newdata = whole)[figures])
})

test_that("what is wrong with shards of new data is told of `newdata`", {
  model <- vlmc(c("a", "b", "a"))
  unknown <- shards(list(good = "a", bad = c("a", "z")), identity)
  expect_refusal(loglikelihood(model, unknown), "Shard \"bad\" of `newdata`", "shard")
  expect_refusal(loglikelihood(model, shards(1, function(i) NULL)), "`newdata` is empty", "series")
  twice <- shards(c(1, 1), function(i) c("a", "b"))
  expect_warning(loglikelihood(model, twice), "`newdata` has the same data twice")
})

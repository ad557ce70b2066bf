test_that("shards fit exactly as all their series in memory do", {
  for_seeds(12, function() {
    series <- random_series(sample(2:4, 1))
    weights <- if (runif(1) < 0.6) c(runif(5, 0, 3), 0)[sample(6)]
    expect_fits_as_in_memory(series, weights, shards_of(series, c(1, 2, 2, 2, 3, 3), weights))
  })
})

test_that("states are united by label, and totals can pass 2^32", {
  series <- list(factor(c("b", "c", "b")), factor(c("a", "b", "a")))
  model <- vlmc(shards_of(series, 1:2, c(3e9, 1e9)))
  expect_identical(model, vlmc(dts(series, weights = c(3e9, 1e9))))
  expect_identical(nobs(model), 1.2e10)
  expect_identical(vlmc(shards(1, function(i) tiny)), vlmc(tiny))
})

test_that("a shard that fails or changes is named", {
  broken <- shards(c("a.rds", "b.rds"), function(name) if (name == "a.rds") tiny else stop("gone"))
  expect_refusal(vlmc(broken), "Shard \"b.rds\"", "shard")
  expect_refusal(vlmc(broken), "gone", "shard")
  withr::local_seed(1)
  drifting <- shards(1:2, function(i) if (i == 1) tiny else sample(0:1, 100, replace = TRUE))
  expect_refusal(vlmc(drifting), "Shard 2", "shard")
  expect_refusal(vlmc(drifting), "changed since it was first read", "shard")
})

test_that("what needs the series together refuses shards", {
  parts <- shards(1:2, function(i) tiny)
  expect_refusal(ctx_tree(parts, keep_position = TRUE), "`keep_position = FALSE`")
  expect_refusal(vlmc(parts, keep_match = TRUE), "`keep_match = FALSE`")
  uses <- list(dts, cv_vlmc, bayes_vlmc, suffix_tree, function(x) predict(vlmc(tiny), x))
  for (use in uses) {
    expect_refusal(use(parts), "is in shards")
  }
})

test_that("a failure to allocate gets the advice to raise min_size", {
  expect_refusal(advising_on_memory(numeric(2^50)), "Raise `min_size`", "memory")
})

test_that("shards of format 1 open whole, and print", {
  saved <- readRDS(test_path("fixtures", "format-1-shards.rds"))
  expect_identical(vlmc(saved, 0.5), vlmc(list(tiny, rev(tiny)), 0.5))
  expect_output(print(saved), "Data in 2 shards: \"forwards\", \"backwards\"")
})

test_that("ctx_tree() takes shards with its defaults", {
  series <- list(tiny, rev(tiny))
  expect_identical(ctx_tree(shards(series, identity)), ctx_tree(series, keep_position = FALSE))
})

test_that("reading leaves the caller's random stream as it was", {
  withr::local_seed(1)
  before <- .Random.seed
  vlmc(shards(1:2, function(seed) withr::with_seed(seed, sample(2, 50, TRUE))))
  expect_identical(.Random.seed, before)
})

test_that("the order of states or series is no change, but a value or a weight is", {
  data <- dts(list(c("a", "B", "a", "a", "B"), c("B", "B")), vals = c("a", "B"))
  series <- dts_data(data)
  expect_identical(fingerprint(dts(rev(series), vals = c("B", "a"))), fingerprint(data))
  changed <- list(
    dts(series, weights = 1:2),
    dts(unlist(series)),
    dts(lapply(series, tolower)),
    dts(list(series[[1]][c(2, 1, 3:5)], series[[2]])),
    dts(list(replace(series[[1]], 5, "a"), series[[2]]))
  )
  expect_false(anyDuplicated(vapply(c(list(data), changed), fingerprint, "")) > 0)
})

test_that("batches are neighbours of like size, and none is too long", {
  expect_identical(deal_shards(rep(1, 8), 4), list(1:2, 3:4, 5:6, 7:8))
  expect_identical(deal_shards(c(6, 1, 2, 3), 2), list(1L, 2:4))
  expect_identical(deal_shards(c(9, 1, 1), Inf), list(1L, 2L, 3L))
  expect_identical(lengths(deal_shards(rep(1e8, 40), 2)), rep(10L, 4))
})

#' Shards that each hold some of the series of a list
shards_of <- function(series, shard, weights = NULL) {
  read <- function(rows) ctxtree::dts(series[rows], na = "break", weights = weights[rows])
  environment(read) <- list2env(list(series = series, weights = weights), parent = baseenv())
  shards(split(seq_along(series), shard), read)
}

#' Series with gaps and long repeats, some of which lack a state
random_series <- function(k) {
  repeated <- random_codes(80, k, kind = 1)
  lapply(1:6, function(index) {
    x <- c(random_codes(sample(60, 1), sample(k, 1)), if (index %% 2 == 0) repeated, sample(k))
    replace(x, runif(length(x)) < 0.01, NA)
  })
}

expect_fits_as_in_memory <- function(series, weights, parts) {
  whole <- dts(series, na = "break", weights = weights)
  fits <- list(
    function(x) vlmc(x, alpha = 0.3),
    function(x) optimal_vlmc(x, penalty = 1),
    function(x) tune_vlmc(x),
    function(x) ctx_tree(x, max_depth = Inf, keep_position = FALSE)
  )
  for (fit in fits) {
    expect_identical(fit(parts), fit(whole))
  }
}

test_that("shards fit exactly as all their series in memory do", {
  for_seeds(4, function() {
    series <- random_series(sample(2:4, 1))
    weights <- if (runif(1) < 0.6) c(runif(5, 0, 3), 0)[sample(6)]
    expect_fits_as_in_memory(series, weights, shards_of(series, c(1, 2, 2, 2, 3, 3), weights))
  })
})

test_that("the tree does not depend on how many rounds it takes", {
  for_seeds(25, function() {
    series <- random_series(sample(c(2, 3, 9), 1))
    weights <- if (runif(1) < 0.5) runif(6, 0, 3)
    cutoff <- sample(c(0, 0.5, 2), 1)
    growth <- check_growth(sample(3, 1), sample(c(0, 3, 30, Inf), 1), sample(engines, 1))
    parts <- as_training_set(shards_of(series, sort(sample(4, 6, TRUE)), weights))
    bounded <- c(growth, growth_bounds(cutoff), positions = FALSE)
    expect_identical(
      grow_in_rounds(parts, bounded, cutoff, budget = sample(c(8, 100, 2000), 1)),
      grow_tree(dts(series, na = "break", weights = weights), growth, cutoff)
    )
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

test_that("two worker processes give the same fits, and a lost one is named", {
  skip_on_cran()
  skip_if_not_installed("future")
  old <- future::plan("multisession", workers = 2)
  withr::defer(future::plan(old))
  withr::local_seed(1)
  series <- random_series(3)
  weights <- runif(6, 0, 3)
  expect_fits_as_in_memory(series, weights, shards_of(series, c(1, 1, 2, 2, 3, 3), weights))
  dying <- function(i) if (i == 2) quit(save = "no") else c(0, 1, 1)
  environment(dying) <- baseenv()
  expect_refusal(vlmc(shards(c(one = 1, two = 2), dying)), "Shard \"two\"", "shard")
})

test_that("what needs the series together refuses shards", {
  parts <- shards(1:2, function(i) tiny)
  expect_refusal(ctx_tree(parts), "`keep_position = FALSE`")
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

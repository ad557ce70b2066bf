expect_same_tree <- function(series, weights, growth, cutoff, budget) {
  shard <- sort(sample(4, length(series), TRUE))
  parts <- as_training_set(shards_of(series, shard, weights))
  bounded <- c(growth, growth_bounds(cutoff), positions = FALSE)
  expect_identical(
    grow_in_rounds(parts, bounded, cutoff, budget),
    grow_tree(dts(series, na = "break", weights = weights), growth, cutoff)
  )
}

test_that("the tree does not depend on how many rounds it takes", {
  for_seeds(60, function() {
    series <- random_series(sample(c(2, 3, 5, 9), 1))
    weights <- if (runif(1) < 0.5) runif(6, 0, 3)
    growth <- check_growth(sample(5, 1), sample(c(0, 1, 3, 30, Inf), 1), sample(engines, 1))
    budget <- sample(c(50, 300, 2000, 20000), 1)
    expect_same_tree(series, weights, growth, sample(c(0, 0.5, 2), 1), budget)
  })
})

test_that("tables count long, lopsided series, on several threads", {
  for_seeds(10, function() {
    k <- sample(2:6, 1)
    series <- lapply(c(2e4, 2e4, 7e4), sample, x = k, replace = TRUE, prob = 1:k)
    # This state, and so its nodes, first occur far into the last shard.
    series[[3]] <- c(series[[3]], rep(c(k + 1L, 1L, k + 1L), 60))
    growth <- check_growth(100, 30, "auto")
    expect_same_tree(series, if (k %% 2 == 0) c(1, 2.5, 2), growth, sample(c(0, 3), 1), 2^14)
  })
})

test_that("a long run takes few rounds", {
  withr::local_seed(1)
  series <- list(c(sample(2, 7e4, TRUE), rep(1L, 3000)))
  readings <- 0
  read <- function(x) {
    readings <<- readings + 1
    x
  }
  tree <- ctx_tree(shards(series, read), 200, Inf, FALSE)
  expect_identical(tree, ctx_tree(series, 200, Inf, FALSE))
  expect_gt(depth(tree), 2700)
  expect_lte(readings, 9)
})

test_that("states that are too many for a table are counted", {
  withr::local_seed(1)
  series <- replicate(2, factor(sample(8000, 4e4, TRUE, prob = 1 / 1:8000), 1:8000), FALSE)
  expect_identical(vlmc(shards(series, identity), cutoff = 10), vlmc(series, cutoff = 10))
})

withr::local_options(ctxtree.progress_after = Inf)

random_chains <- function(count) {
  replicate(count, first_order(proportions(matrix(rgamma(16, 2), 4), 1)), simplify = FALSE)
}

test_that("small groups beside large ones fit as well as if they were known", {
  for_seeds(10, function() {
    groups <- planted(random_chains(6), c(80, 40, 20, 10, 5, 5), 150)
    known <- vlmc_mixture(groups$series, groups$cluster)
    expect_lt(BIC(vlmc_mixture(groups$series, k = 6)), BIC(known) + 5)
  })
})

test_that("a cluster too rare for the sample is found among all the series", {
  withr::local_seed(1)
  groups <- planted(three_habits, c(if (is_thorough()) 30000 else 3000, 2000, 4), 30)
  found <- predict(vlmc_mixture(groups$series, k = 3, starts = 2))
  expect_identical(which(found == "3"), which(groups$cluster == 3))
})

test_that("a sample draws series in proportion to their weights", {
  withr::local_seed(1)
  data <- dts(rep(list(1:2), 100), weights = c(901, 0, rep(1, 97), 2))
  drawn <- sample_series(data, 100)
  expect_equal(sum(drawn$segments$weight), 100)
  expect_true(drawn$segments$weight[1] %in% 90:91)
  expect_false(3L %in% drawn$segments$start)
})

test_that("a series' ceiling is its own maximised likelihood", {
  series <- withr::with_seed(1, replicate(3, sample(3, 400, TRUE), simplify = FALSE))
  data <- dts(series)
  settings <- list(growth = check_growth(1, 2, "auto"), pruning = check_pruning(NULL, 0, data))
  pool <- pool_series(candidate_tree(data, settings), data, settings)
  ceilings <- call_core(ffi_pool_ceilings, pool$handle, which(pool$nodes$depth <= 1), arg = "x")
  own <- function(x) sum(table(x[-400], x[-1]) * log(proportions(table(x[-400], x[-1]), 1)))
  expect_equal(ceilings, vapply(series, own, 0))
})

test_that("trees pruned by tests find no clusters in noise, and still find real ones", {
  for_seeds(10, function() {
    noise <- replicate(60, sample(2, 40, TRUE), simplify = FALSE)
    expect_length(vlmc_mixture(noise, k = 1:3, alpha = 0.05, starts = 4)$components, 1)
  })
  withr::local_seed(1)
  habits <- planted(three_habits, c(30, 20, 10), 25)
  mixture <- vlmc_mixture(habits$series, k = 2:4, alpha = 0.05, starts = 4)
  expect_gt(agreement(predict(mixture), habits$cluster), 0.95)
  expect_identical(unname(vapply(mixture$components, `[[`, 0, "alpha")), rep(0.05, 3))
})

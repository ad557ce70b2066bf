withr::local_options(ctxtree.progress_after = Inf)

test_that("planted clusters are recovered, and the BIC finds their number", {
  for_seeds(3, function() {
    habits <- planted(three_habits, c(100, 60, 40), 25)
    mixture <- vlmc_mixture(habits$series, k = 1:5)
    expect_gt(mean(as.integer(predict(mixture)) == habits$cluster), 0.98)
    expect_equal(unname(mixture$proportions), c(0.5, 0.3, 0.2), tolerance = 0.03)
    expect_lt(max(mapply(divergence, three_habits, mixture$components)), 0.02)
    expect_identical(mixture$results$k, 1:5)
    expect_identical(BIC(mixture), min(mixture$results$BIC))
  })
})

test_that("clusters are found that look like noise together, and each gets its own tree", {
  # The next value repeats the one `lag` steps back with the chance `same`.
  echo <- function(lag, same) {
    x <- sample(0:1, 80, replace = TRUE)
    for (i in (lag + 1):80) {
      x[i] <- (x[i - lag] + (runif(1) > same)) %% 2
    }
    x
  }
  for_seeds(5, function() {
    truth <- rep(1:4, c(50, 40, 30, 20))
    series <- Map(echo, c(1, 1, 3, 3)[truth], c(0.9, 0.1, 0.9, 0.1)[truth])
    mixture <- vlmc_mixture(series, k = 4)
    expect_gt(agreement(predict(mixture), truth), 0.98)
    expect_identical(unname(vapply(mixture$components, depth, 0L)), c(1L, 1L, 3L, 3L))
  })
})

test_that("many small clusters are recovered", {
  withr::local_seed(1)
  models <- replicate(8, first_order(proportions(matrix(rexp(25)^2, 5), 1)), simplify = FALSE)
  many <- planted(models, rep(25, 8), 60)
  expect_gt(agreement(predict(vlmc_mixture(many$series, k = 8)), many$cluster), 0.97)
})

test_that("a step on the pooled counts equals a fit to the weighted series", {
  for_seeds(40, function() {
    case <- random_case(2:4, most = 200, several = TRUE)
    gappy <- lapply(case$codes, function(x) replace(x, runif(length(x)) < 0.03, NA))
    data <- dts(gappy, seq_len(case$k), "break", weights = case$weights)
    settings <- list(
      growth = check_growth(sample(3, 1), sample(c(2, 100), 1), "auto"),
      pruning = check_pruning(NULL, if (runif(1) < 0.5) 0.8, data),
      pseudo_count = 0.5
    )
    weights <- counted_weights(data) * c(1, sample(0:8, 3) / 8)
    weights[1] <- weights[1] + (sum(weights) == 0)
    pool <- pool_series(candidate_tree(data, settings), data, settings)
    # The candidates only cover parts of the series, so no weight exceeds the whole.
    columns <- cbind(weights, outer(pool$weights, 1:4 / 4), deparse.level = 0)
    fit <- fit_in_pool(pool, columns)
    models <- lapply(1:5, function(column) fit_component(data, columns[, column], settings))
    expected <- score_series(models, proportions(colSums(columns)), data)
    expect_equal(score_in_pool(pool, fit), expected, ignore_attr = "dimnames")
    expect_equal(pooled_points(pool, fit$trees), sum(vapply(models, point_count, 0)))
  })
})

habits <- withr::with_seed(1, planted(three_habits, c(30, 20, 10), 8))

test_that("the result is a fixed point of EM", {
  mixture <- withr::with_seed(1, vlmc_mixture(habits$series, k = 3))
  expect_equal(mixture$proportions, colMeans(mixture$posterior), tolerance = 0.01)
  for (cluster in 1:3) {
    data <- dts(habits$series, weights = mixture$posterior[, cluster])
    refit <- optimal_vlmc(data, penalty = log(480), pseudo_count = 0.5)
    expect_lt(divergence(refit, as_vlmc(mixture, cluster)), 1e-3)
  }
})

test_that("one cluster is the best single model", {
  mixture <- vlmc_mixture(habits$series, k = 1)
  single <- optimal_vlmc(habits$series, pseudo_count = 0.5)
  expect_equal(as.data.frame(as_vlmc(mixture)), as.data.frame(single))
  expect_equal(logLik(mixture), logLik(single))
})

test_that("a weight counts a series that many times", {
  clear <- withr::with_seed(1, planted(three_habits, c(12, 8, 4), 40))$series
  weights <- rep_len(c(2, 0, 1, 3), 24)
  weighted <- withr::with_seed(1, vlmc_mixture(dts(clear, weights = weights), k = 3))
  repeated <- withr::with_seed(2, vlmc_mixture(rep(clear, weights), k = 3))
  expect_equal(logLik(weighted), logLik(repeated), tolerance = 1e-6)
  expect_equal(
    predict(weighted, type = "probs"),
    predict(repeated, clear, "probs"),
    tolerance = 1e-4
  )
})

test_that("a seed fixes the result, whatever the threads", {
  fit <- function(threads) {
    withr::local_options(ctxtree.threads = threads)
    withr::with_seed(1, vlmc_mixture(habits$series, k = 3, alpha = 0.01, starts = 2))
  }
  expect_identical(fit(1), fit(2))
})

test_that("empty clusters and unfinished searches are reported", {
  withr::local_seed(1)
  same <- rep(list(c(1, 2, 1, 2)), 5)
  expect_warning(mixture <- vlmc_mixture(same, k = 2), class = "ctxtree_warning_empty_cluster")
  expect_length(open_mixture(mixture, "x")$components, 2)
  expect_warning(
    vlmc_mixture(habits$series, k = 3, max_steps = 1),
    class = "ctxtree_warning_convergence"
  )
  expect_refusal(vlmc_mixture(same, k = 6), "6 clusters of 5 series")
})

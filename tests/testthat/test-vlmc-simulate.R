model <- vlmc(activity, alpha = 0.01)

test_that("`sample = \"R\"` draws as `sample()` does", {
  for_seeds(15, function() {
    case <- random_case(c(2, 3, 9, 300), most = 80)
    pseudo_count <- sample(c(0, 0.25), 1)
    tree <- oracle_prune(oracle_tree(case), 0.5)
    fitted <- vlmc(case$data, cutoff = 0.5, pseudo_count = pseudo_count)
    found <- simulate(fitted, 40, seed = 3, init = 2, burnin = 5, sample = "R")
    set.seed(3)
    x <- 2L
    while (length(x) < 45) {
      x <- c(x, sample(case$k, 1, prob = oracle_probabilities(tree, x, pseudo_count)))
    }
    expect_identical(as.integer(found), x[-(1:5)])
  })
})

test_that("the fast sampler follows the model's probabilities", {
  for (pseudo_count in c(0, 5)) {
    smoothed <- as_vlmc(model, pseudo_count = pseudo_count)
    x <- simulate(smoothed, 2e5, seed = 1)
    expected <- predict(smoothed, x, "probs", final_pred = FALSE)
    # The first values are predicted by nodes that never come again.
    errors <- (outer(as.integer(x), 1:3, `==`) - expected)[-(1:3), ]
    expected <- expected[-(1:3), ]
    expect_lt(max(abs(rowsum(errors, expected[, 2]) / c(table(expected[, 2])))), 0.02)
  }
})

test_that("the seed is handled as in stats::simulate()", {
  withr::local_seed(1)
  before <- get(".Random.seed", globalenv())
  seeded <- simulate(model, 30, seed = 2)
  expect_identical(attr(seeded, "seed"), structure(2, kind = as.list(RNGkind())))
  unseeded <- simulate(model, 30)
  expect_identical(attr(unseeded, "seed"), before)
  expect_false(identical(get(".Random.seed", globalenv()), before))
  set.seed(2)
  expect_identical(as.integer(simulate(model, 30)), as.integer(seeded))
})

test_that("an automatic burn-in is 64 values a context", {
  expect_identical(simulate(model, 9, 1, burnin = "auto"), simulate(model, 9, 1, burnin = 64 * 7))
  expect_refusal(simulate(model, 1, init = c("low", "low")), "`init`")
})

test_that("several lengths give several series, each from its own start", {
  series <- simulate(model, c(a = 4, b = 0, c = 2), seed = 1, init = "high")
  expect_identical(lengths(series), c(a = 4L, b = 0L, c = 2L))
  expect_identical(as.character(c(series$a[1], series$c[1])), c("high", "high"))
  expect_identical(nobs(vlmc(series)), 6L)
})

test_that("the seed is not printed", {
  expect_identical(capture.output(simulate(vlmc(tiny), 2, init = c(1, 0))), "[1] 1 0")
})

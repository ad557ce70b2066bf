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

test_that("an observed start follows the weighted first values, unsmoothed", {
  data <- dts(list(c("a", "c", "c"), c("b", "c", "c", "c")), weights = c(3, 1))
  smoothed <- vlmc(data, pseudo_count = 5)
  first <- unlist(simulate(smoothed, rep(1, 4000), seed = 1, start = "observed"))
  expect_equal(c(proportions(table(first))), c(a = 0.75, b = 0.25), tolerance = 0.03)
  for (fitted in list(vlmc(visits), prune(vlmc(visits), cutoff = Inf), optimal_vlmc(visits))) {
    paths <- simulate(fitted, rep(3, 200), seed = 1, start = "observed")
    expect_identical(unique(vapply(paths, `[`, "", 1)), "home")
  }
})

test_that("`init` comes before an observed start", {
  expect_identical(
    simulate(model, 9, seed = 1, init = "high", start = "observed"),
    simulate(model, 9, seed = 1, init = "high")
  )
})

test_that("`until` cuts a series after its first stop", {
  for_seeds(20, function() {
    fitted <- tiny_model(3)$model
    stops <- sample(3, sample(2, 1))
    init <- random_codes(sample(0:3, 1), 3)
    burnin <- sample(0:4, 1)
    start <- sample(c("root", "observed"), 1)
    draw <- function(...) as.integer(simulate(fitted, 12, 1, init, burnin, start = start, ...))
    whole <- draw()
    ends <- which(whole %in% stops & seq_along(whole) + burnin > length(init))
    expect_identical(draw(until = stops), whole[seq_len(min(ends, 12))])
  })
})

test_that("the greatest lengths cost nothing until they are used", {
  limits <- c(a = 9e8, b = 9e8, none = 0, short = 1)
  paths <- simulate(vlmc(visits), limits, 1, start = "observed", until = c("paid", "left"))
  expect_match(c(tail(paths$a, 1), tail(paths$b, 1)), "paid|left")
  expect_identical(paths[3:4], list(none = character(), short = "home"))
  expect_refusal(simulate(model, 5, until = "gone"), "`until` has the unknown state", "state")
})

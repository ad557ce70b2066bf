test_that("forecasts equal the sum over all continuations", {
  enumerate <- function(tree, past, h, pseudo_count) {
    now <- oracle_probabilities(tree, past, pseudo_count)
    if (h == 1) {
      return(rbind(now))
    }
    later <- lapply(seq_along(now), function(state) {
      now[state] * enumerate(tree, c(past, state), h - 1, pseudo_count)
    })
    rbind(now, Reduce(`+`, later))
  }
  for_seeds(20, function() {
    case <- random_case(2:3, most = 100)
    pseudo_count <- sample(0:1, 1)
    history <- random_codes(sample(0:8, 1), case$k)
    found <- forecast_probs(vlmc(case$data, cutoff = 0.6, pseudo_count = pseudo_count), history, 4)
    expect_equal(
      unname(found),
      unname(enumerate(oracle_prune(oracle_tree(case), 0.6), history, 4, pseudo_count))
    )
  })
})

test_that("the long run agrees with a long simulation, for small chains and large", {
  large <- vlmc(
    withr::with_seed(1, random_codes(2e4, 3, kind = 4)),
    alpha = 0.3,
    pseudo_count = 0.1
  )
  expect_gt(context_number(large), 1500)
  for (model in list(vlmc(activity), large)) {
    x <- simulate(model, 5e5, seed = 1, burnin = 1000)
    expect_equal(stationary(model), c(prop.table(table(x))), tolerance = 0.01)
    expect_equal(
      entropy_rate(model),
      -c(loglikelihood(model, x, "extended")) / 5e5,
      tolerance = 0.01
    )
    expect_equal(stationary(model), forecast_probs(model, h = 2000)[2000, ], tolerance = 1e-8)
  }
})

test_that("periodic chains have time averages", {
  model <- vlmc(rep(c("a", "a", "b"), 30))
  expect_equal(stationary(model), c(a = 2 / 3, b = 1 / 3))
  expect_identical(entropy_rate(model), 0)
  cycle <- vlmc(dts(rep(1:2000, 3), vals = 1:2000), cutoff = 1)
  expect_equal(unname(stationary(cycle)), rep(1 / 2000, 2000))
})

test_that("transient states have no share", {
  expect_equal(stationary(vlmc(rep(c("a", "b"), each = 30))), c(a = 0, b = 1))
  expect_equal(entropy_rate(vlmc(tiny, cutoff = Inf), base = 2), 1)
})

test_that("several regimes have no single answer", {
  model <- vlmc(list(rep("a", 30), rep("b", 30)))
  expect_refusal(stationary(model), "pseudo_count", "not_unique")
  expect_refusal(entropy_rate(model), "`model`", "not_unique")
  expect_equal(stationary(as_vlmc(model, pseudo_count = 1)), c(a = 0.5, b = 0.5))
})

test_that("an observed start mixes the forecasts from each first value", {
  for_seeds(10, function() {
    case <- random_case(2:3, most = 100, several = TRUE)
    model <- vlmc(case$data, cutoff = 0.6, pseudo_count = 0.5)
    starts <- factor(vapply(case$codes, `[`, 0L, 1), seq_len(case$k))
    first <- as.vector(proportions(tapply(case$weights, starts, sum, default = 0)))
    later <- lapply(seq_len(case$k), function(state) first[state] * forecast_probs(model, state, 3))
    expect_equal(
      forecast_probs(model, h = 4, start = "observed"),
      rbind(first, Reduce(`+`, later), deparse.level = 0)
    )
    expect_identical(forecast_probs(model, 1, 2, "observed"), forecast_probs(model, 1, 2))
  })
})

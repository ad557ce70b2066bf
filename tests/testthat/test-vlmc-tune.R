test_that("each row of the results equals a refit at its cutoff", {
  for_seeds(12, function() {
    data <- random_case(most = 120)$data
    for (initial in c("truncated", "specific", "extended")) {
      results <- tune_vlmc(data, initial = initial, cutoff_init = sample(c(0, 0.5), 1))$results
      if (results$depth[1] == 0) {
        results <- results[1, ]
      }
      refits <- vapply(results$cutoff, FUN.VALUE = numeric(5), function(cutoff) {
        model <- vlmc(data, cutoff = cutoff, max_depth = Inf)
        loglik <- loglikelihood(
          model,
          data,
          initial,
          if (initial == "truncated") results$depth[1] else 0
        )
        c(depth(model), context_number(model), loglik, AIC(loglik), BIC(loglik))
      })
      expect_equal(unname(as.matrix(results[-(1:2)])), t(refits))
    }
  })
})

test_that("the best model has the least criterion", {
  for (criterion in c("BIC", "AIC")) {
    tuned <- tune_vlmc(activity, criterion, "extended")
    expect_equal(
      match.fun(criterion)(logLik(as_vlmc(tuned), "extended")),
      min(tuned$results[[criterion]])
    )
  }
})

test_that("`max_depth` never binds", {
  expect_identical(tune_vlmc(sunspots, max_depth = 0), tune_vlmc(sunspots, max_depth = Inf))
})

test_that("all saved models share one tree, also when saved", {
  x <- withr::with_seed(1, known_series(2e4))
  tuned <- tune_vlmc(x, "AIC", save = "all")
  saved <- unserialize(serialize(tuned$saved_models, NULL))
  expect_gt(length(saved$all), 100)
  expect_lt(length(serialize(saved, NULL)), 4 * length(serialize(saved$initial, NULL)))
  expect_identical(vapply(saved$all, context_number, 0L), tuned$results$nb_contexts[-1])
  expect_identical(predict(saved$all[[50]], x), predict(vlmc(x, cutoff = tuned$cutoffs[51]), x))
})

test_that("progress is reported by messages", {
  expect_match(capture_messages(tune_vlmc(tiny, verbose = 1)), "cutoff")
  expect_silent(tune_vlmc(tiny))
})

test_that("each row describes the model at its cutoff", {
  for_seeds(25, function() {
    data <- random_case(most = 120)$data
    rows <- tune_vlmc(data, initial = "extended", cutoff_init = sample(c(0, 1, 50), 1))$results
    models <- lapply(rows$cutoff, function(cutoff) vlmc(data, cutoff = cutoff, max_depth = Inf))
    expect_identical(rows$depth, vapply(models, depth, 0L))
    expect_identical(rows$nb_contexts, vapply(models, context_number, 0L))
    expect_false(is.unsorted(rows$cutoff, strictly = TRUE))
  })
})

test_that("sums that differ only by rounding are equally good", {
  expect_identical(which_least(c(2e6, 1e6 * (1 + 4e-16), 1e6, 1e6 + 1e-4)), 2:3)
  expect_identical(which_least(c(Inf, 0, 0)), 2:3)
  expect_identical(which_least(c(-Inf, 1)), 1L)
})

test_that("the ranks are those of all models, whatever the prior", {
  for_seeds(30, function() {
    case <- random_bayes_case()
    expected <- oracle_posterior(case)
    found <- top_trees(case$posterior, 30)
    expect_equal(found$log_posterior, sort(expected$log_posterior, decreasing = TRUE))
    row <- match(vapply(found$contexts, model_name, ""), vapply(expected$models, model_name, ""))
    expect_setequal(row, seq_along(expected$models))
    expect_equal(found$log_posterior, expected$log_posterior[row])
    expect_equal(found$log_prior, expected$log_prior[row])
    expect_identical(found$leaves, lengths(expected$models)[row])
  })
})

test_that("the first few of many models are the best, along long edges too", {
  for_seeds(6, function() {
    case <- list(codes = list(random_codes(25, 2)), weights = 1, k = 2, max_depth = 4)
    case <- c(case, beta = sample(c(0.1, 0.4, 0.6), 1), concentration = 0.5)
    found <- top_trees(fit_bayes(dts(case$codes, vals = 1:2), case), 12)$log_posterior
    expect_equal(found, sort(oracle_posterior(case)$log_posterior, decreasing = TRUE)[1:12])
  })
})

test_that("a model predicts by the posterior means of the leaves that occur", {
  for_seeds(20, function() {
    case <- random_bayes_case()
    counts <- oracle_posterior(case)$counts
    best <- top_trees(case$posterior, 3)
    model <- as_vlmc(case$posterior, nrow(best))
    for (leaf in Filter(function(leaf) any(counts(leaf) > 0), best$contexts[[nrow(best)]])) {
      expect_equal(c(forecast_probs(model, leaf)), prop.table(counts(leaf) + case$concentration))
    }
    expect_equal(nobs(model), sum(counts(integer())))
  })
})

test_that("such a model is an ordinary VLMC", {
  posterior <- bayes_vlmc(activity, 4)
  model <- as_vlmc(posterior)
  expect_equal(logLik(model), loglikelihood(model, activity, ignore = 4), ignore_attr = "class")
  expect_identical(depth(prune(model, cutoff = Inf)), 0L)
  expect_output(print(model), "Rank 1 of a posterior")
  expect_refusal(as_vlmc(bayes_vlmc(tiny, 1), rank = 3), "at most 2")
})

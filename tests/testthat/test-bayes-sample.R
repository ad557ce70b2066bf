test_that("trees are drawn as often as their posterior says", {
  for (beta in c(0.3, 0.6)) {
    case <- list(codes = list(tiny + 1), weights = 1, k = 2, max_depth = 2)
    case <- c(case, beta = beta, concentration = 0.5)
    expected <- oracle_posterior(case)
    draws <- sample_vlmc(fit_bayes(case$codes, case), 400, seed = 1)
    names <- vapply(draws, function(model) model_name(contexts(model, TRUE)$context), "")
    seen <- table(factor(names, vapply(expected$models, model_name, "")))
    expect_identical(sum(seen), 400L)
    expect_gt(chisq.test(seen, p = exp(expected$log_posterior))$p.value, 0.01)
  }
})

test_that("probabilities are drawn from the Dirichlet posterior", {
  draws <- sample_vlmc(bayes_vlmc(c(0, 0, 0, 1), 0, concentration = 0.2), 300, seed = 1)
  chances <- vapply(draws, function(model) coef(model)[1, "1"], 0)
  expect_gt(ks.test(chances, "pbeta", 1.2, 3.2)$p.value, 0.01)
})

test_that("a seed repeats the draws and leaves the stream alone", {
  posterior <- bayes_vlmc(activity, 3, concentration = 1e-6)
  withr::local_seed(1)
  expect_identical(sample_vlmc(posterior, 3, seed = 2), sample_vlmc(posterior, 3, seed = 2))
  expect_identical(runif(1), withr::with_seed(1, runif(1)))
})

test_that("a prior whose trees explode is refused", {
  posterior <- bayes_vlmc(activity, 60, beta = 0.01)
  expect_refusal(sample_vlmc(posterior, 20, seed = 1), "a lower `max_depth`", "limit")
  expect_length(sample_vlmc(bayes_vlmc(activity, 2, beta = 0.01), 20), 20)
})

test_that("draws that are too large are refused with a remedy that works", {
  words <- rep(1:400, 4)
  wide <- bayes_vlmc(words, 1, concentration = 1e-3)
  expect_refusal(sample_vlmc(wide, 400), "Draw fewer at a time, or fit", "limit")
  expect_length(sample_vlmc(wide, 1), 1)
  expect_length(sample_vlmc(bayes_vlmc(words, 0), 2), 2)
  expect_refusal(with_memory_remedy("Draw fewer.", numeric(1e15)), "Draw fewer.", "memory")
})

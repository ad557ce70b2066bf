test_that("the three likelihoods follow their definitions", {
  for_seeds(30, function() {
    case <- random_case(most = 80)
    pseudo_count <- sample(c(0, 0.5), 1)
    tree <- oracle_prune(oracle_tree(case), 0.7)
    model <- vlmc(case$data, cutoff = 0.7, pseudo_count = pseudo_count)
    total <- sum(case$weights * lengths(case$codes))
    leading <- sum(case$weights * pmin(lengths(case$codes), depth(model)))
    truncated <- oracle_loglik(tree, case, depth(model), pseudo_count)
    df <- length(oracle_contexts(tree)) * (case$k - 1)
    expected <- list(
      truncated = c(truncated, df, total - leading),
      specific = c(truncated, df + leading, total),
      extended = c(oracle_loglik(tree, case, 0, pseudo_count), length(tree) * (case$k - 1), total)
    )
    plain <- function(loglik) c(loglik, attr(loglik, "df"), attr(loglik, "nobs"))
    for (initial in names(expected)) {
      expect_equal(plain(logLik(model, initial)), expected[[initial]])
      expect_equal(plain(loglikelihood(model, case$data, initial)), expected[[initial]])
    }
  })
})

test_that("new data is scored, by series on request", {
  for_seeds(15, function() {
    case <- random_case(3)
    new <- random_case(3, several = TRUE)
    tree <- oracle_prune(oracle_tree(case), 0.7)
    model <- vlmc(case$data, cutoff = 0.7, pseudo_count = 1)
    each <- vapply(
      new$codes,
      function(x) oracle_loglik(tree, list(codes = list(x), weights = 1), 1, 1),
      0
    )
    expect_equal(c(loglikelihood(model, new$data, ignore = 1, by_series = TRUE)), each)
    expect_equal(c(loglikelihood(model, new$data, ignore = 1)), sum(each * new$weights))
  })
})

test_that("several segments make the extended likelihood the default", {
  initial <- function(...) attr(loglikelihood(...), "initial")
  expect_identical(initial(vlmc(tiny)), "truncated")
  expect_identical(initial(vlmc(tiny), list(tiny, tiny)), "extended")
  expect_identical(initial(vlmc(list(tiny, tiny))), "extended")
  expect_identical(tune_vlmc(list(tiny, tiny))$initial, "extended")
})

test_that("an impossible transition scores -Inf, unless smoothed", {
  expect_identical(c(loglikelihood(vlmc(rep(0:1, 9)), c(0, 0, 0))), -Inf)
  expect_equal(c(loglikelihood(vlmc(rep(0:1, 9), pseudo_count = 1), c(0, 0, 0))), 2 * log(1 / 11))
})

test_that("`ignore` is bounded", {
  model <- vlmc(activity)
  expect_refusal(loglikelihood(model, ignore = 0), "`ignore`")
  expect_refusal(loglikelihood(model, ignore = 200), "`ignore`")
  expect_refusal(loglikelihood(model, activity[1:2]), "`newdata`", "series")
  expect_equal(
    loglikelihood(model, initial = "ext", ignore = 2),
    loglikelihood(model, activity, "ext", 2)
  )
})

test_that("AIC, BIC and nobs agree with logLik", {
  model <- vlmc(activity, alpha = 0.01)
  expect_identical(nobs(model), length(activity) - depth(model))
  expect_equal(BIC(model) - AIC(model), 2 * context_number(model) * (log(nobs(model)) - 2))
})

test_that("shards score as their series do together", {
  series <- split(activity, rep(c("a", "b", "c", "d"), c(100, 3, 86, 100)))
  parts <- shards(list(series[1:2], series[3:4]), identity)
  for (ask in every_model()[c("vlmc", "bayes", "mixture")]) {
    expect_equal(ask(loglikelihood, parts), ask(loglikelihood, series))
    expect_equal(
      ask(loglikelihood, parts, by_series = TRUE),
      ask(loglikelihood, series, by_series = TRUE)
    )
    expect_equal(ask(metrics, parts), ask(metrics, series))
  }
  model <- vlmc(activity)
  for (initial in c("truncated", "specific")) {
    expect_equal(loglikelihood(model, parts, initial), loglikelihood(model, series, initial))
  }
  expect_refusal(loglikelihood(model, parts, ignore = 100), "beyond the first 100", "series")
})

test_that("a cutoff wins over alpha", {
  model <- vlmc(activity, alpha = 0.5, cutoff = qchisq(0.99, 2) / 2)
  expect_equal(model, vlmc(activity, alpha = 0.01))
})

test_that("without pruning every node stays", {
  expected <- listed_counts(ctx_tree(activity))
  expect_identical(listed_counts(vlmc(activity, prune = FALSE)), expected)
  expect_identical(listed_counts(vlmc(activity, alpha = 1)), expected)
  expect_identical(listed_counts(as_vlmc(ctx_tree(activity))), expected)
})

test_that("unused levels are states", {
  model <- vlmc(factor(tiny, 0:2), alpha = 0.5)
  expect_identical(unname(predict(model, 2, "probs")[2, ]), c(0.5, 0.5, 0))
})

test_that("the back end has no effect", {
  expect_identical(vlmc(activity, backend = "R"), vlmc(activity, backend = "C++"))
})

test_that("smoothing leaves counts and pruning alone", {
  listing <- function(model) contexts(model, frequency = "detailed", cutoff = "native")
  for (fit in list(vlmc, optimal_vlmc, function(...) as_vlmc(tune_vlmc(...)))) {
    smoothed <- fit(activity, pseudo_count = 2)
    expect_identical(listing(smoothed), listing(fit(activity)))
    expect_identical(prune(smoothed, 0.001)$pseudo_count, 2)
  }
})

test_that("a model does not hold its series", {
  x <- withr::with_seed(1, known_series(1e5))
  expect_lt(length(serialize(vlmc(x, alpha = 1e-6), NULL)), 3000)
})

test_that("no class is one of mixvlmc's or VLMC's", {
  model <- vlmc(activity)
  objects <- list(
    dts(tiny),
    model,
    summary(model),
    contexts(model),
    contexts(model)[[1]],
    draw(model),
    metrics(model),
    tune_vlmc(tiny),
    loglikelihood(model),
    simulate(model)
  )
  classes <- setdiff(unlist(lapply(objects, class)), c("list", "factor", "logLik"))
  expect_match(classes, "^ctxtree_")
})

test_that("the `prune()` of generics finds our methods", {
  skip_if_not_installed("generics")
  model <- vlmc(activity)
  # From here, dispatch would find them in the namespace.
  as_user <- rlang::set_env(function(...) generics::prune(...), globalenv())
  expect_identical(as_user(model, 1e-6), prune(model, 1e-6))
  expect_identical(as_user(vlmc = model, cutoff = 9), prune(model, cutoff = 9))
  expect_refusal(as_user(tune_vlmc(activity)), "as_vlmc()")
})

test_that("each cutoff gives the next smaller model, on both scales", {
  model <- vlmc(activity, alpha = 0.3)
  points <- function(model) attr(logLik(model, "extended"), "df")
  native <- vapply(cutoff(model, "native"), function(x) points(prune(model, cutoff = x)), 0)
  expect_true(all(diff(c(points(model), native)) < 0))
  expect_identical(native[length(native)], 2)
  expect_identical(vapply(cutoff(model), function(x) points(prune(model, x)), 0), native)
})

test_that("a lone cutoff prunes too", {
  model <- vlmc(sunspots, max_depth = 1)
  model <- prune(model, cutoff = cutoff(model, "native")[1])
  expect_length(cutoff(model), 1)
  expect_identical(depth(prune(model, cutoff(model))), 0L)
})

test_that("a context's cutoff is its statistic", {
  for_seeds(10, function() {
    case <- random_case()
    table <- contexts(ctx_tree(case$data), cutoff = "native")
    expected <- oracle_statistics(oracle_tree(case))[vapply(table$context, node_name, "")]
    expect_equal(table$cutoff, unname(expected))
    expect_identical(vapply(contexts(ctx_tree(case$data)), cutoff, 0, "native"), table$cutoff)
  })
})

test_that("every cutoff prunes, down to the root", {
  points <- function(model) attr(logLik(model, "extended"), "df")
  for_seeds(40, function() {
    model <- vlmc(random_case(c(2, 3, 30))$data, alpha = sample(c(1, 0.5), 1), max_depth = 6)
    native <- cutoff(model, "native", tolerance = sample(c(0, 1e-8), 1))
    sizes <- c(points(model), vapply(native, function(x) points(prune(model, cutoff = x)), 0))
    expect_true(all(diff(sizes) < 0))
    expect_identical(sizes[length(sizes)], length(states(model)) - 1)
    expect_true(all(vapply(cutoff(model), function(x) points(prune(model, x)), 0) < sizes[1]))
  })
  expect_identical(cutoff(vlmc(sunspots, max_depth = 0)), numeric())
})

test_that("levels that underflow point to the native scale", {
  model <- vlmc(rep(0:1, 5000))
  expect_warning(levels <- cutoff(model), "native", class = "ctxtree_warning_underflow")
  expect_refusal(prune(model, levels[1]), "native scale")
  expect_identical(depth(prune(model, cutoff = cutoff(model, "native")[2])), 0L)
})

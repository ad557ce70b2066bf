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

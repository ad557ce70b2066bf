criterion_of <- function(model, penalty) AIC(logLik(model, "extended"), k = penalty)

test_that("the optimum is the best of all subtrees", {
  for_seeds(30, function() {
    case <- random_case(2:3, most = 24)
    max_depth <- 5 - case$k
    tree <- oracle_tree(case, max_depth = max_depth)
    penalty <- runif(1, 0.05, 1.5)
    scores <- vapply(
      all_subtrees(tree),
      function(set) -2 * sum(oracle_statistics(tree[set])) + penalty * (case$k - 1) * length(set),
      0
    )
    model <- optimal_vlmc(case$data, penalty = penalty, max_depth = max_depth)
    expect_equal(criterion_of(model, penalty), min(scores) - 2 * oracle_loglik(tree[":"], case))
    expect_equal(model$selection$value, criterion_of(model, penalty))
  })
})

test_that("deep trees with long edges equal a recursion over single values", {
  for_seeds(25, function() {
    case <- random_case(2:3, most = 150)
    tree <- oracle_tree(case, min_size = 1, max_depth = 25)
    penalty <- runif(1, 0.02, 1)
    gain <- 2 * oracle_statistics(tree) - penalty * (case$k - 1)
    for (name in utils::head(names(tree)[order(-nchar(names(tree)))], -1)) {
      gain[parent_name(name)] <- gain[parent_name(name)] + max(gain[name], 0)
    }
    model <- optimal_vlmc(case$data, penalty = penalty, min_size = 1, max_depth = 25)
    expect_equal(criterion_of(model, penalty), -2 * oracle_loglik(tree[":"], case) - gain[[":"]])
  })
})

test_that("on the sunspots the optimum beats the pruning path", {
  expect_equal(min(tune_vlmc(sunspots, initial = "extended")$results$BIC), 288.84, tolerance = 2e-5)
  expect_equal(criterion_of(optimal_vlmc(sunspots), log(289)), 284.81, tolerance = 2e-5)
})

test_that("all three methods recover a known tree from its own simulation", {
  truth <- c(": 0 0 0", ": 1", ": 1 0", ": 1 0 0")
  known <- vlmc(withr::with_seed(1, known_series(2e4)), cutoff = 20)
  expect_named(listed_counts(known), truth)
  for (seed in 1:5) {
    x <- simulate(known, 2e4, seed = seed, burnin = "auto")
    expect_named(listed_counts(as_vlmc(tune_vlmc(x))), truth)
    expect_named(listed_counts(optimal_vlmc(x)), truth)
    expect_named(listed_counts(as_vlmc(cv_vlmc(x), rule = "1se")), truth)
  }
})

test_that("children that only just pay for their edge are dropped", {
  # The edge to node 2 has two values, so its toll is 2; node 3 is worth `2 * statistic - 2`.
  nodes <- list(parent = 0:2, last = rep(3L, 3), depth = c(0L, 2L, 3L))
  expect_identical(best_subtree(c(nodes, list(statistic = c(0, 5, 2))), cost = 2), 1:2)
  expect_identical(best_subtree(c(nodes, list(statistic = c(0, 5, 2.01))), cost = 2), 1:3)
})

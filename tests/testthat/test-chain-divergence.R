test_that("a finite length gives the mean over all series", {
  for_seeds(15, function() {
    a <- tiny_model()
    b <- tiny_model(a$k)
    n <- sample(4, 1)
    ours <- apply(every_series(a$k, n), 1, oracle_chance, a)
    theirs <- apply(every_series(a$k, n), 1, oracle_chance, b)
    expect_equal(divergence(a$model, b$model, n), sum((ours * log(ours / theirs))[ours > 0]) / n)
  })
})

test_that("first-order chains have a closed form in the long run", {
  for_seeds(10, function() {
    p <- random_transitions(4)
    q <- random_transitions(4)
    shares <- proportions(Re(eigen(t(p))$vectors[, 1]))
    expect_equal(divergence(first_order(p), first_order(q)), sum(shares * p * log(p / q)))
  })
})

test_that("the long run is the limit of long series", {
  for_seeds(8, function() {
    a <- tiny_model()
    b <- tiny_model(a$k, 0.5)$model
    expect_equal(divergence(a$model, b), divergence(a$model, b, 1e5), tolerance = 1e-3)
    expect_identical(divergence(a$model, a$model), 0)
  })
  smooth <- vlmc(activity, pseudo_count = 1)
  flat <- vlmc(rep(states(smooth), 5), cutoff = Inf)
  expect_equal(divergence(smooth, flat, 2e9), log(3) - entropy_rate(smooth))
})

test_that("several regimes count by their chances", {
  regimes <- vlmc(list(rep("a", 30), rep("b", 10)), cutoff = 0.1)
  q <- rbind(c(0.9, 0.1), c(0.4, 0.6))
  expect_equal(divergence(regimes, first_order(q)), -0.75 * log(0.9) - 0.25 * log(0.6))
})

test_that("it is infinite from the length at which `a` can do what `b` rules out", {
  a <- first_order(rbind(c(0.5, 0.5), c(0.5, 0.5)))
  b <- vlmc(rep(c("a", "a", "b", "a", "b"), 20), max_depth = 1)
  expect_lt(divergence(a, b, 1), Inf)
  expect_identical(c(divergence(a, b, 2), divergence(a, b)), c(Inf, Inf))
  expect_lt(divergence(b, a), Inf)
})

test_that("states match by label", {
  p <- withr::with_seed(1, random_transitions(3))
  shuffled <- first_order(p[3:1, 3:1], c("c", "b", "a"))
  expect_equal(divergence(first_order(p), shuffled), 0)
  two <- first_order(matrix(0.5, 2, 2), c("c", "a"))
  expect_equal(divergence(two, first_order(matrix(1 / 3, 3, 3))), log(1.5))
  expect_identical(divergence(shuffled, two, 1), Inf)
  expect_identical(divergence(vlmc(tiny), vlmc(as.character(tiny))), 0)
})

test_that("many models give the mean of both directions as a dist", {
  models <- withr::with_seed(1, replicate(4, first_order(random_transitions(3)), simplify = FALSE))
  names(models) <- c("p", "q", "r", "s")
  directed <- sapply(models, function(b) sapply(models, divergence, b, length = 5))
  found <- divergence(models, length = 5)
  expect_equal(as.matrix(found), (directed + t(directed)) / 2)
  expect_identical(stats::hclust(found)$labels, names(models))
  expect_length(divergence(models[1]), 0)
  expect_refusal(divergence(models, models$p), "`b`")
  expect_refusal(divergence(list(models$p, 1)), "`a[[2]]`")
  expect_refusal(divergence(models$p), "`b`")
  expect_warning(divergence(list(models$p, vlmc(tiny))), class = "ctxtree_warning_infinite")
})

test_that("every engine prunes as the definition says", {
  for_seeds(50, function() {
    case <- random_case(c(2, 3, 5, 9), most = 90)
    cutoff <- runif(1, 0.01, 2.5)
    min_size <- sample(2, 1)
    expected <- oracle_contexts(oracle_prune(oracle_tree(case, min_size), cutoff))
    models <- lapply(engines, function(e) {
      vlmc(case$data, cutoff = cutoff, min_size = min_size, engine = e)
    })
    expect_identical(listed_counts(models[[1]]), expected)
    expect_length(unique(models), 1)
  })
})

test_that("pruning a model equals fitting with the stricter cutoff", {
  for_seeds(30, function() {
    data <- random_case(most = 200)$data
    direct <- vlmc(data, alpha = 0.2, keep_match = TRUE)
    expect_identical(prune(vlmc(data, alpha = 0.7, keep_match = TRUE), 0.2), direct)
    expect_identical(as_vlmc(ctx_tree(data), alpha = 0.2), direct)
  })
})

test_that("long repeats that part at last keep their whole context", {
  for (k in c(2, 5, 9, 300)) {
    stretch <- withr::with_seed(k, sample(k, 300, replace = TRUE))
    series <- rep(list(c(1, stretch, 1), c(2, stretch, 2)), 10)
    model <- vlmc(dts(series, vals = seq_len(k)), cutoff = 6, max_depth = Inf)
    expect_identical(depth(model), 301L)
    expect_identical(
      vlmc(dts(series, vals = seq_len(k)), cutoff = 6, max_depth = Inf, engine = "ukkonen"),
      model
    )
  }
})

test_that("a very deep chain of nodes is pruned without recursion", {
  x <- rep(c(rep(0, 20000), 1), 10)
  expect_identical(depth(vlmc(x, max_depth = Inf)), 20000L)
})

test_that("survival is the largest statistic of a subtree", {
  nodes <- ctx_tree(activity)$nodes
  expected <- mapply(
    function(first, last) max(nodes$statistic[first:last]),
    seq_along(nodes$last),
    nodes$last
  )
  expect_identical(survival(nodes), replace(expected, 1, Inf))
})

test_that("a node whose statistic equals the cutoff stays", {
  nodes <- list(parent = c(0L, 1L, 2L, 1L), statistic = c(0, 1, 2, 1.5))
  expect_identical(kept_nodes(nodes, 2), 1:3)
  last <- max(cutoff(vlmc(activity), "native", raw = TRUE))
  expect_identical(depth(vlmc(activity, cutoff = last)), 1L)
})

test_that("a weaker threshold leaves the model and its label, and warns", {
  for (model in list(vlmc(activity, alpha = 1e-4), optimal_vlmc(activity))) {
    expect_warning(same <- prune(model, 0.5), class = "ctxtree_warning_weaker")
    expect_identical(same, model)
    expect_warning(same <- as_vlmc(model, cutoff = 0), class = "ctxtree_warning_weaker")
    expect_identical(same, model)
  }
  model <- vlmc(activity, cutoff = 3.3)
  expect_no_warning(prune(model, model$alpha))
  expect_identical(prune(vlmc(activity, prune = FALSE), 0.5), vlmc(activity, 0.5))
})

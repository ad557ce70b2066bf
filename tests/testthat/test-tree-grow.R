test_that("a tree grown in parts is the tree grown at once", {
  for_seeds(40, function() {
    data <- random_case(c(2, 3, 9), most = 400)$data
    cutoff <- runif(1, 0.1, 3)
    growth <- check_growth(sample(3, 1), sample(c(2, 12, Inf), 1), "auto")
    in_parts <- c(growth, growth_bounds(cutoff), positions = FALSE, in_parts = TRUE)
    expect_identical(
      compact_text(grow_once(data, in_parts, cutoff)),
      grow_tree(data, growth, cutoff)
    )
  })
})

test_that("a series long enough for parts gives the same model as without them", {
  skip_unless_thorough()
  x <- withr::with_seed(1, sample(2, 2^24 + 1, replace = TRUE, prob = c(0.6, 0.4)))
  data <- dts(split(x, seq_along(x) > 1e6))
  expect_true(suits_parts(data, list(positions = FALSE, engine = "auto"), 1.9))
  expect_true(identical(vlmc(data), vlmc(data, engine = "sort")))
})

test_that("pruning a long series as it grows equals pruning its whole tree, on any threads", {
  for_seeds(6, function() {
    k <- sample(c(2, 4, 7, 12), 1)
    x <- random_codes(4e4, k)
    series <- split(x, ceiling(seq_along(x) / sample(c(9, 5000), 1)))
    weights <- if (runif(1) < 0.5) runif(length(series), 1, 2)
    data <- dts(series, vals = seq_len(k), weights = weights)
    withr::local_options(ctxtree.threads = sample(c(1, 2), 1))
    expected <- as_vlmc(ctx_tree(data, max_depth = 20), cutoff = 4)
    expect_true(identical(vlmc(data, cutoff = 4, max_depth = 20, keep_match = TRUE), expected))
  })
})

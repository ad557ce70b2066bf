test_that("every engine equals brute force, from 2 to 300 states", {
  for_seeds(60, function() {
    case <- random_case(c(2, 2, 3, 4, 7, 20, 300), most = sample(c(6, 70), 1))
    min_size <- sample(3, 1)
    max_depth <- sample(c(0, 1, 5, Inf), 1)
    expected <- oracle_contexts(oracle_tree(case, min_size, max_depth))
    trees <- lapply(engines, function(e) ctx_tree(case$data, min_size, max_depth, engine = e))
    expect_identical(listed_counts(trees[[1]]), expected)
    expect_length(unique(trees), 1)
    expect_identical(context_number(trees[[1]]), length(expected))
    lengths <- lengths(lapply(names(expected), node_values))
    expect_equal(
      unclass(summary(trees[[1]]))[3:4],
      list(depth = max(lengths), avg_depth = mean(lengths))
    )
  })
})

test_that("the number of threads changes nothing", {
  x <- withr::with_seed(1, random_codes(1e5, 5, kind = 4))
  fit <- function(threads) withr::with_options(list(ctxtree.threads = threads), ctx_tree(x))
  expect_true(identical(fit(1), fit(2)))
  expect_refusal(fit(0), "ctxtree.threads")
})

test_that("a series shorter than `min_size` gives the root alone", {
  expect_identical(listed_counts(ctx_tree(tiny, min_size = 50)), list(":" = c(5, 5)))
})

test_that("a number of contexts beyond R's integers is a double", {
  x <- withr::with_seed(1, sample(2, 7e4, replace = TRUE))
  count <- context_number(ctx_tree(x, min_size = 1, max_depth = Inf))
  expect_type(count, "double")
  expect_gt(count, 2^31)
})

test_that("trim drops the series and nothing else", {
  tree <- ctx_tree(activity, max_depth = 3)
  expect_identical(listed_counts(trim(tree)), listed_counts(tree))
  expect_lt(length(trim(tree)$text), length(activity) / 2)
  expect_refusal(contexts(trim(tree), positions = TRUE), "keep_position")
})

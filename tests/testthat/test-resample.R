both_tests <- function(x, groups = echo_groups, ...) {
  list(groups = groups_test(x, groups, 19, ...), order = order_test(x, 1, 19, ...))
}

test_that("a seed repeats a test and leaves the stream alone; without one the stream is used", {
  withr::local_seed(5)
  before <- .Random.seed
  seeded <- both_tests(echoes, seed = 1)
  expect_identical(.Random.seed, before)
  expect_identical(both_tests(echoes, seed = 1), seeded)
  unseeded <- both_tests(echoes)
  expect_false(identical(unseeded$order$statistic, seeded$order$statistic))
  expect_identical(withr::with_seed(5, both_tests(echoes)), unseeded)
})

test_that("weights that count copies are the same as the copies", {
  copies <- rep(c(2, 0, 1, 3), 5)
  counted <- dts(echoes, weights = copies)
  expect_equal(
    both_tests(counted, seed = 1, copies = TRUE),
    both_tests(rep(echoes, copies), rep(echo_groups, copies), seed = 1)
  )
  expect_warning(order_test(counted, 1, 1), class = "ctxtree_warning_weights")
  expect_no_warning(order_test(counted, 1, 1, copies = FALSE))
  expect_refusal(order_test(dts(echoes, weights = copies / 2), copies = TRUE), "not whole numbers")
  too_many <- dts(echoes, weights = copies * 1e9)
  expect_refusal(order_test(too_many, copies = TRUE), "`copies`", "limit")
})

test_that("a test prints its contexts, and tidies as an htest", {
  tests <- both_tests(echoes, seed = 1)
  expect_output(print(tests$groups, n = 2), "p-value = 0.05.*context +freq +state +other +same")
  expect_output(print(tests$groups, n = 2), "more contexts")
  tests$groups$contexts$p_adjusted <- 0.5
  expect_output(print(tests$groups), "No context stands out")
  skip_if_not_installed("broom")
  for (test in tests) {
    expect_identical(broom::tidy(test)$p.value, test$p.value)
  }
})

test_that("a long test shows progress, and stops when asked", {
  withr::local_options(ctxtree.progress_after = 0, cli.dynamic = FALSE)
  expect_match(capture_messages(groups_test(echoes, echo_groups, 9)), "Permuting", all = FALSE)
  withr::defer(setTimeLimit())
  withr::local_options(ctxtree.progress_after = Inf)
  limited <- function() {
    setTimeLimit(elapsed = 0.2, transient = TRUE)
    order_test(echoes, 1, 1e5)
  }
  expect_error(limited(), gettext("reached elapsed time limit", domain = "R"), fixed = TRUE)
})

test_that("saved tests open whole, and damaged ones are refused", {
  saved <- readRDS(test_path("fixtures", "format-1-resample.rds"))
  expect_equal(saved, both_tests(echoes, seed = 1))
  expect_true("then a" %in% drawn_text(plot(saved$groups)))
  expect_refusal(print(replace(saved$order, "contexts", 1)), "`x`", "damaged")
  expect_refusal(plot(replace(saved$groups, "probabilities", 1)), "`x`", "damaged")
  expect_refusal(print(replace(saved$order, "format_version", 99)), "format 99", "version")
})

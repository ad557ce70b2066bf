second_order <- echoes[echo_groups == "same"]

test_that("too short a memory is rejected, and the contexts that break it are named", {
  test <- order_test(second_order, 1, 39, seed = 1)
  expect_s3_class(test, "htest")
  expect_equal(test$p.value, 1 / 40)
  expect_setequal(test$contexts$context[1:4], c("a, a", "a, b", "b, a", "b, b"))
  expect_gt(order_test(second_order, 2, 39, seed = 1)$p.value, 0.05)
})

test_that("one deep context is found", {
  test <- order_test(withr::with_seed(1, known_series(3000)), 2, 99, seed = 1)
  expect_setequal(test$contexts$context[notable_contexts(test, 0.01)], c("0, 0, 0", "1, 0, 0"))
})

test_that("the table is that of a scan, with gaps and weights", {
  for_seeds(40, function() {
    series <- lapply(sample(10:30, 4), random_codes, k = 3, kind = 4)
    series[[1]][4] <- NA
    weights <- sample(c(3, 5, 7, 9), 4, replace = TRUE) / 4
    order <- sample(0:1, 1)
    data <- dts(series, vals = 1:3, na = "break", weights = weights)
    contexts <- order_test(data, order, 1, max_depth = 3, min_size = 2)$contexts
    expect_true(nrow(contexts) > 0 && all(contexts$depth > order))
    counts_of <- function(context) colSums(weights * follower_counts(series, context, 1:3))
    for (row in seq_len(nrow(contexts))) {
      counts <- counts_of(contexts$context[row])
      observed <- proportions(counts)
      expected <- proportions(counts_of(sub("^.(, )?", "", contexts$context[row])))
      deviance <- 2 * sum((counts * log(observed / expected))[counts > 0])
      state <- contexts$state[row]
      expect_equal(
        unname(unlist(contexts[row, c("freq", "observed", "expected", "statistic")])),
        c(sum(counts), observed[state], expected[state], deviance * sum(weights) / sum(weights^2))
      )
    }
  })
})

test_that("replicates keep the gaps, the first values and the ends", {
  series <- list(c(1, 2, 1, 1, NA, 2, 2, 1, 9), c(2, 1, 2, 9), c(1, 1, 2, 2, 1), 2)
  data <- dts(series, na = "break")
  drawn <- withr::with_seed(1, bootstrap_codes(data, 1, 50))
  layout <- function(codes) list(is.na(codes), codes == 3, codes[data$segments$start])
  expect_identical(unique(lapply(drawn, layout)), list(layout(data$codes)))
  expect_gt(length(unique(drawn)), 20)
})

test_that("the level holds, with `begin` and `end` too", {
  runs <- if (is_thorough()) 300 else 40
  for (order in 0:1) {
    p_values <- withr::with_seed(1, replicate(runs, {
      series <- lapply(1 + rgeom(30, 0.2), sample, x = 3, replace = TRUE)
      data <- dts(series, begin = if (order == 1) 0L, end = if (order == 1) 9L)
      order_test(data, order, 9, max_depth = 3)$p.value
    }))
    expect_gt(binom.test(sum(p_values <= 0.2), runs, 0.2)$p.value, 0.01)
  }
})

test_that("`begin` is no evidence against independence", {
  series <- withr::with_seed(1, echo_series(rep(0.5, 20), 6))
  figures <- function(x) order_test(x, 0, 19, seed = 1)[c("statistic", "contexts")]
  expect_equal(figures(dts(series, begin = "start")), figures(series))
})

test_that("a chain that leaves nothing to chance fits", {
  test <- order_test(rep(c("a", "b", "c"), 20), 1, 19)
  expect_identical(test$p.value, 1)
  expect_identical(nrow(test$contexts), 0L)
  # Hardly a replicate ends in the 3, but that is no evidence of memory.
  expect_identical(order_test(c(rep(1:2, 100), 3), 3, 19, seed = 1)$p.value, 1)
})

test_that("series that are too short to tell give a warning", {
  expect_warning(test <- order_test(echoes, 30, 9), class = "ctxtree_warning_power")
  expect_identical(test$p.value, 1)
  expect_refusal(order_test(echoes, 2, max_depth = 2), "from 3 to 102")
})

test_that("the scale of weights has no effect", {
  statistic <- function(weights) {
    order_test(dts(second_order, weights = weights), 1, 19, seed = 1)$statistic
  }
  expect_equal(statistic(1:10 / 1024), statistic(1:10 / 4))
})

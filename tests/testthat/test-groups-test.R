test <- groups_test(echoes, echo_groups, 99, seed = 1)

test_that("opposite effects at lag 2 are found, though they cancel in the pooled series", {
  expect_identical(depth(optimal_vlmc(echoes)), 0L)
  expect_s3_class(test, "htest")
  expect_equal(test$p.value, 0.01)
  notable <- test$contexts$context[notable_contexts(test, 0.05)]
  expect_true(all(c("a, a", "a, b", "b, a", "b, b") %in% notable))
  expect_true(all(test$contexts$redundant[test$contexts$depth > 3]))
})

test_that("the tables are those of a scan, with gaps and weights", {
  for_seeds(40, function() {
    series <- lapply(sample(3:15, 9, replace = TRUE), random_codes, k = 3)
    series[[1]][2] <- NA
    weights <- c(sample(2:9, 8, replace = TRUE) / 4, 0)
    groups <- rep(c("p", "q", "r"), 3)
    data <- dts(series, vals = 1:3, na = "break", weights = weights)
    found <- suppressWarnings(groups_test(data, groups, 1, max_depth = 3, min_size = 2))
    kish <- ave(weights, groups, FUN = function(w) w * sum(w) / sum(w^2))
    for (row in seq_len(nrow(found$contexts))) {
      context <- found$contexts[row, ]
      each <- follower_counts(series, context$context, 1:3)
      counts <- rowsum(weights * each, groups)
      expect_equal(context$statistic, table_deviance(rowsum(kish * each, groups)))
      expect_equal(context$freq, sum(counts))
      expected <- counts[, context$state] / rowSums(counts)
      expect_equal(unlist(context[c("p", "q", "r")]), replace(expected, is.nan(expected), NA))
      cells <- found$probabilities[found$probabilities$context == context$context, ]
      expect_equal(cells$count, t(counts)[t(counts) > 0])
    }
  })
})

test_that("a context's p-value is that of all the ways to deal the series", {
  series <- echoes[c(1:4, 11:14)]
  found <- groups_test(series, rep(1:2, each = 4), 2000, seed = 1, max_depth = 1)
  each <- follower_counts(series, "a", c("a", "b"))
  exact <- combn(8, 4, function(chosen) table_deviance(rowsum(each, 1:8 %in% chosen)))
  p_value <- found$contexts$p_value[found$contexts$context == "a"]
  expect_lt(abs(p_value - mean(exact >= exact[1] - 1e-9)), 0.04)
})

test_that("the level holds when the series differ within groups", {
  runs <- if (is_thorough()) 400 else 100
  series <- withr::with_seed(1, dts(echo_series(runif(20), 20)))
  p_values <- withr::with_seed(1, {
    replicate(runs, groups_test(series, sample(rep(1:2, c(5, 15))), 9, max_depth = 3)$p.value)
  })
  expect_gt(binom.test(sum(p_values <= 0.2), runs, 0.2)$p.value, 0.01)
})

test_that("identical groups have a p-value of 1, and no context is below the whole test", {
  expect_identical(groups_test(rep(echoes[1], 10), rep(1:2, 5), 19)$p.value, 1)
  found <- groups_test(echoes, rep(1:2, 10), 99, seed = 1)
  expect_true(all(found$contexts$p_adjusted >= found$p.value))
  expect_false(is.unsorted(found$contexts$p_adjusted))
})

test_that("the starts of series count only with `begin`", {
  series <- rep(list(rep(c("a", "b"), 4), rep(c("b", "a"), 4)), 8)
  expect_identical(groups_test(series, rep(1:2, 8), 99)$p.value, 1)
  found <- groups_test(dts(series, begin = "start"), rep(1:2, 8), 99, seed = 1)
  expect_identical(found$contexts$context[notable_contexts(found, 0.05)], "start")
})

test_that("without memory the frequencies are compared", {
  single_values <- suppressWarnings(dts(as.list(rep(c("a", "b"), 10))))
  found <- groups_test(single_values, rep(1:2, 10), 99, seed = 1)
  expect_equal(found$p.value, 0.01)
  expect_output(print(found), "(root)", fixed = TRUE)
})

test_that("the scale of weights has no effect, in all or by group, and a weight of 0 is absence", {
  weights <- rep(c(0.5, 1.5), 10)
  figures <- function(series, weights, groups = echo_groups) {
    found <- groups_test(dts(series, weights = weights), groups, 19, seed = 1)
    list(found$statistic, found$contexts[c("context", "statistic", "p_adjusted")])
  }
  expected <- figures(echoes, weights)
  expect_equal(figures(echoes, weights * 1e-6), expected)
  expect_equal(figures(echoes, weights * rep(c(1, 100.1), each = 10)), expected)
  expect_equal(figures(c(echoes, echoes[1]), c(weights, 0), c(echo_groups, "other")), expected)
})

test_that("groups are matched as in a mixture", {
  ids <- sprintf("s%02d", 1:20)
  by_name <- groups_test(setNames(echoes, ids), rev(setNames(echo_groups, ids)), 99, seed = 1)
  expect_identical(by_name$contexts, test$contexts)
  expect_refusal(groups_test(echoes, 1:3), "`groups` has 3 values for 20 series")
  expect_refusal(groups_test(echoes, rep("one", 20)), "only the group")
  expect_refusal(groups_test(echoes), "`groups` cannot be missing")
})

test_that("too few series for any significance give a warning", {
  expect_warning(groups_test(echoes[1:6], rep(1:2, 3), 9), class = "ctxtree_warning_power")
  expect_no_warning(groups_test(echoes[1:7], rep(1:2, 3:4), 9))
})

test_that("labels stay text, and do not replace columns", {
  found <- groups_test(echoes, rep(c("freq", "{100%}"), each = 10), 99, seed = 1)
  expect_identical(found$contexts$freq, test$contexts$freq)
  expect_identical(found$contexts$freq.1, test$contexts$same)
  expect_output(print(found), "{100%}", fixed = TRUE)
})

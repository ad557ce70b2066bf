habits <- withr::with_seed(1, planted(three_habits, c(12, 8, 4), 30))
labels <- c("stay", "on", "back")[habits$cluster]
mixture <- vlmc_mixture(habits$series, labels, smooth = TRUE, max_depth = 3)

test_that("each group has the smooth model of its own series, and Bayes' rule joins them", {
  own <- function(label) smooth_vlmc(habits$series[labels == label], max_depth = 3)
  by_series <- function(model) c(loglikelihood(model, habits$series, by_series = TRUE))
  logs <- sapply(lapply(c(back = "back", on = "on", stay = "stay"), own), by_series)
  joint <- exp(logs) * rep(1:3 / 6, each = 24)
  expect_equal(predict(mixture, habits$series, "probs"), proportions(joint, 1))
  expect_equal(sum(surprisal(mixture, habits$series[[1]])), -log(sum(joint[1, ])))
  expect_identical(as.character(predict(mixture)), labels)
})

test_that("a mixture of smooth models prints, plots, tidies and simulates", {
  expect_output(print(mixture), "Mixture of smooth VLMCs.*3 groups of 24 series")
  expect_identical(summary(mixture)$components$series, c(4L, 8L, 12L))
  expect_identical(levels(tidy_mixture(mixture)$component), c("back", "on", "stay"))
  expect_true("stay" %in% drawn_text(plot(mixture)))
  expect_equal(as_vlmc(mixture, "on"), as_vlmc(mixture$components$on))
  drawn <- simulate(mixture, rep(40, 300), seed = 1, start = "observed")
  expect_equal(c(proportions(table(predict(mixture, drawn)))), mixture$proportions, tolerance = 0.2)
})

test_that("a group can be one series that never changes", {
  few <- vlmc_mixture(list(c("a", "b", "a", "b"), c("c", "c", "c")), 1:2, smooth = TRUE)
  expect_identical(as.character(predict(few, c("c", "c"))), "2")
})

test_that("settings that smooth models lack are refused", {
  expect_refusal(vlmc_mixture(habits$series, k = 2, smooth = TRUE), "needs known `groups`")
  expect_refusal(vlmc_mixture(habits$series, labels, alpha = 0.1, smooth = TRUE), "`alpha`")
})

# `fixtures/format-1-mixture-components.rds` holds `mixture`, in format 1. It is never rewritten.
test_that("a saved mixture of smooth models opens whole", {
  saved <- readRDS(test_path("fixtures", "format-1-mixture-components.rds"))
  expect_equal(predict(saved, habits$series, "probs"), saved$posterior)
  expect_equal(saved$posterior, mixture$posterior, tolerance = 1e-4)
  expect_length(simulate(saved, 5), 5)
})

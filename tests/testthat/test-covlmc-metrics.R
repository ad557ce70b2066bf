fit <- covlmc(weather$x, weather$z)
probs <- predict(fit, type = "probs", final_pred = FALSE)
codes <- as.integer(weather$x)
predicted <- predict(fit, final_pred = FALSE)

auc_by_pairs <- function(times) {
  pairs <- list(a = c(1, 1, 2, 2, 3, 3), b = c(2, 3, 1, 3, 1, 2))
  scores <- function(of, among) probs[times[codes[times] == among], of]
  mean(unlist(Map(pairs$a, pairs$b, f = function(a, b) {
    mean((1 + sign(outer(scores(a, a), scores(a, b), `-`))) / 2)
  })))
}

test_that("a model is judged on the predictions of all its values", {
  found <- metrics(fit)
  expect_equal(unname(unclass(found$conf_mat)), unname(unclass(table(predicted, weather$x))))
  expect_equal(found$accuracy, mean(predicted == weather$x))
  expect_equal(found$auc, auc_by_pairs(1:900))
  curve <- found$roc[found$roc$state == "rain", ]
  above <- function(threshold) mean(probs[weather$x == "rain", "rain"] > threshold)
  expect_equal(curve$sensitivities, vapply(curve$thresholds, above, 0))
})

test_that("a context is judged on the rows of its regression", {
  listed <- contexts(fit, metrics = TRUE, merging = TRUE)
  expect_true(any(listed$merged))
  for (row in seq_len(nrow(listed))) {
    node <- contexts(fit)[[row]]
    sharing <- c(list(node), Filter(Negate(is.null), merged_with(node)))
    times <- setdiff(unlist(lapply(sharing, positions)), 900) + 1
    expected <- list(
      accuracy = mean(predicted[times] == weather$x[times]),
      auc = auc_by_pairs(times)
    )
    expect_equal(metrics(node)[names(expected)], expected)
    expect_equal(as.list(listed[row, names(expected)]), expected)
  }
  expect_refusal(metrics(find_sequence(fit, NULL)), "not a context")
  certain <- covlmc(rep(1:2, 50), data.frame(u = 1:100))
  expect_identical(contexts(certain, metrics = TRUE)$auc, c(NA_real_, NA_real_))
})

test_that("without the data the figures stay, but trimming loses the AUC", {
  light <- covlmc(weather$x, weather$z, keep_data = FALSE)
  figures <- c("accuracy", "conf_mat", "auc")
  expect_identical(metrics(light)[figures], metrics(fit)[figures])
  expect_identical(contexts(light, metrics = TRUE), contexts(fit, metrics = TRUE))
  expect_refusal(contexts(light, positions = TRUE), "keep_data")
  expect_warning(trimmed <- metrics(trim(fit)), class = "ctxtree_warning_trimmed")
  expect_identical(trimmed[figures], replace(metrics(fit)[figures], "auc", NA_real_))
})

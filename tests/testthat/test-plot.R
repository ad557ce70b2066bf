model <- vlmc(activity, alpha = 0.01)

test_that("a plot has a labelled row for each context, whose bar is its distribution", {
  layout <- tree_layout(model, NULL, "x")
  expect_identical(sort(layout$rows$y), -(7:1) + 0)
  bars <- layout$bars[layout$bars$ymin < -7, ]
  expect_equal((bars$xmax - bars$xmin) / (layout$bar_end - layout$bar_start), c(19, 43) / 62)
  expect_true(all(c("low mid mid", "high", "62") %in% drawn_text(plot(model))))
})

test_that("a large tree is cut, and says so", {
  tree <- ctx_tree(withr::with_seed(1, sample(4, 1e4, replace = TRUE)))
  expect_match(drawn_text(plot(tree)), "Cut at depth 4 of", all = FALSE)
  expect_match(drawn_text(plot(model, max_depth = 0)), "(root)", fixed = TRUE, all = FALSE)
  expect_refusal(plot(tree, max_depth = Inf), "max_depth", "limit")
})

test_that("searches and ROC curves plot, with defaults that can be overridden", {
  expect_true(all(c("BIC", "mine") %in% drawn_text(plot(tune_vlmc(activity), xlab = "mine"))))
  expect_true("Held-out log-loss" %in% drawn_text(plot(cv_vlmc(activity, cutoff_init = 0))))
  expect_true(all(levels(activity) %in% drawn_text(plot(metrics(model)$roc))))
})

test_that("suffix trees plot their labels", {
  expect_true(all(c("cao", "8") %in% drawn_text(plot(suffix_tree("cacao"), links = TRUE))))
  expect_true("3:5" %in% drawn_text(plot(suffix_tree("cacao"), "indices")))
  expect_true("1" %in% drawn_text(plot(suffix_trie(""))))
})

test_that("autoplot holds the same figures", {
  skip_if_not_installed("ggplot2")
  layer <- function(x, index) ggplot2::layer_data(ggplot2::autoplot(x), index)
  expect_identical(layer(model, 4)$xmax, tree_layout(model, NULL, "x")$bars$xmax)
  tuned <- tune_vlmc(activity)
  expect_setequal(with(layer(tuned, 1), y[PANEL == 1]), tuned$results$BIC)
  cv <- cv_vlmc(activity)
  expect_identical(layer(cv, 2)$y, cv$results$loss)
})

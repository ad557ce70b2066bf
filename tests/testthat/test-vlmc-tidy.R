model <- vlmc(activity, alpha = 0.01)

test_that("a data frame has probabilities for a model and counts for a tree", {
  expect_equal(
    as.list(as.data.frame(model)[4, ]),
    list(context = "low, mid, mid", depth = 3L, freq = 16L, low = 0, mid = 9 / 16, high = 7 / 16)
  )
  expect_identical(data.frame(ctx_tree(tiny), check.names = FALSE)$`1`, c(1L, 3L, 1L, 1L))
})

test_that("tidy, glance and augment agree with the other functions", {
  skip_if_not_installed("generics")
  expect_identical(generics::tidy(model)$probability, c(t(as.data.frame(model)[levels(activity)])))
  expect_identical(generics::glance(model)$BIC, BIC(model))
  augmented <- generics::augment(model, activity)
  expect_identical(augmented$.fitted, predict(model, activity, final_pred = FALSE))
  expect_equal(sum(log(augmented$.probability)), c(logLik(model, "extended")))
  expect_identical(augmented$.context[c(1, 7)], c("", "low, mid, mid"))
})

test_that("a dendrogram has the contexts for leaves", {
  dendrogram <- as.dendrogram(model)
  expect_setequal(labels(dendrogram), as.data.frame(model)$context)
  expect_identical(order.dendrogram(dendrogram), 1:7)
  expect_identical(attr(dendrogram, "height"), 3)
  expect_true("high, mid" %in% drawn_text(plot(dendrogram)))
  expect_true(is.leaf(as.dendrogram(model, max_depth = 0)))
})

test <- groups_test(echoes, echo_groups, 99, seed = 1)

test_that("a plot has a point for each group's probability in each context that differs", {
  layout <- groups_layout(test, 0.05, 1, "x")
  cells <- test$probabilities[test$probabilities$context == test$contexts$context[1], ]
  cells <- cells[paste("then", cells$state) == layout$rows$label, ]
  expect_equal(sin(layout$points$x * pi / 2)^2, cells$probability)
  expect_identical(layout$points$group, cells$group)
  text <- drawn_text(plot(test, n = 2, main = "mine"))
  expect_true(all(c("mine", "same", "other") %in% text))
  expect_match(text, "The strongest 2 of", all = FALSE)
})

test_that("a plot says when no context differs", {
  expect_match(drawn_text(plot(test, alpha = 0.001)), "No context differs", all = FALSE)
})

test_that("autoplot holds the same points", {
  skip_if_not_installed("ggplot2")
  points <- ggplot2::layer_data(ggplot2::autoplot(test), 2)
  expect_identical(points$x, groups_layout(test, 0.05, 6, "x")$points$x)
})

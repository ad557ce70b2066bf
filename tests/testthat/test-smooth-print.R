model <- readRDS(test_path("fixtures", "format-1-smooth.rds"))

test_that("a model and its summary print", {
  expect_snapshot({
    summary(model)
    update(model, activity[1:50])
  })
  expect_output(print(smooth_vlmc(c("a", "{b}", "a"), 0)), "a, {b}", fixed = TRUE)
})

test_that("tables hold the cross-validated loss", {
  skip_if_not_installed("generics")
  about <- summary(model)
  expect_equal(as.data.frame(generics::tidy(model)), about$depths)
  expect_identical(about$depths$loss[65], about$loss)
  expect_identical(as.list(generics::glance(model)[c("loss", "nobs")]), about[c("loss", "nobs")])
})

test_that("depth 0 leaves the plot only when it would hide a longer memory", {
  curve <- function(loss) data.frame(loss, lower = loss, upper = loss)
  expect_identical(depth_range(curve(c(1.5, 0.21, 0.18)), 2), c(0.18, 0.21))
  expect_identical(depth_range(curve(c(1.5, 0.21, 0.21)), 1), c(0.21, 1.5))
  expect_identical(depth_range(curve(c(1.5, 1, 0.5)), 2), c(0.5, 1.5))
})

test_that("plots show the loss by depth", {
  expect_true(all(c("Depth allowed", "Memory") %in% drawn_text(plot(model, main = "Memory"))))
  expect_true("Depth allowed" %in% drawn_text(plot(smooth_vlmc(tiny, 0), xlim = c(0, 3))))
  skip_if_not_installed("ggplot2")
  expect_identical(ggplot2::layer_data(ggplot2::autoplot(model), 2)$y, summary(model)$depths$loss)
})

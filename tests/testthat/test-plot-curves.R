months <- sunspot.month > median(sunspot.month)
tuned <- tune_vlmc(months)

vertical_range <- function(code) {
  withr::local_pdf(NULL)
  force(code)
  graphics::par("usr")[3:4]
}

test_that("the optimum of a tuning stands out from its rivals", {
  criteria <- sort(tuned$results$BIC)
  shown <- vertical_range(plot(tuned))
  expect_true(shown[1] < criteria[1] && criteria[5] < shown[2])
  expect_gt((criteria[5] - criteria[1]) / diff(shown), 0.1)
  expect_gt(vertical_range(plot(tuned, zoom = FALSE))[2], max(criteria))
  expect_equal(vertical_range(plot(tuned, ylim = 0:1, yaxs = "i")), 0:1)
})

test_that("the worst models of a cross-validation do not set the scale", {
  cv <- cv_vlmc(months)
  expect_lt(vertical_range(plot(cv))[2], max(cv$results$loss))
  expect_gt(vertical_range(plot(cv, zoom = FALSE))[2], max(cv$results$loss))
})

test_that("autoplot zooms as far, and a single model plots", {
  skip_if_not_installed("ggplot2")
  limits <- function(...) ggplot2::layer_scales(ggplot2::autoplot(...))$y$get_limits()
  expect_equal(limits(tuned), vertical_range(plot(tuned, yaxs = "i")))
  expect_equal(limits(tuned, zoom = FALSE), range(tuned$results$BIC))
  alone <- tune_vlmc(tiny, cutoff_init = 100)
  expect_equal(limits(alone), rep(alone$results$BIC, 2))
})

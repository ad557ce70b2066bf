test_that("the best cutoff is well inside the axis, on both scales", {
  tuned <- tune_vlmc(sunspot.month > median(sunspot.month))
  for (scale in c("quantile", "native")) {
    axis <- cutoff_axis(tuned, scale)
    expect_true(all(is.finite(axis$at)))
    expect_gt(min(abs(axis$at[axis$best] - range(axis$at))) / diff(range(axis$at)), 0.1)
  }
})

test_that("ticks stand where their levels do", {
  axis <- level_axis(log(c(0.1, 1e-10)))
  expect_equal(axis$breaks[match(c("0.1", "1e-10"), axis$labels)], axis$at)
})

# Every argument of the functions for series, against values that make no sense for it.

valid_calls <- list(
  dts = list(x = activity),
  dts_data = list(x = dts(tiny))
)

any_state <- c("negative", "fraction", "huge", "text")
sensible <- list(
  "dts:x" = any_state,
  vals = any_state,
  end = any_state,
  begin = any_state,
  other = any_state,
  weights = "fraction",
  sep = "text"
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  expect_checked_arguments(valid_calls, sensible)
})

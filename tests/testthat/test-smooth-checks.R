model <- smooth_vlmc(activity[1:50], 2)

valid_calls <- list(
  smooth_vlmc = list(x = tiny),
  update.ctxtree_smooth = list(object = model, newdata = "low"),
  simulate.ctxtree_smooth = list(object = model),
  summary.ctxtree_smooth = list(object = model),
  as_vlmc.ctxtree_smooth = list(x = model)
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  sensible <- list(
    seed = "negative",
    newdata = "empty",
    init = "empty",
    size = "huge",
    loss = c("fraction", "huge")
  )
  expect_checked_arguments(valid_calls, sensible)
})

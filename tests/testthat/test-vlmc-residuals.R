model <- vlmc(activity, keep_match = TRUE)

test_that("fitted values are predictions, but for the first", {
  expect_identical(fitted(model), replace(predict(model, activity, final_pred = FALSE), 1, NA))
  expect_identical(fitted(trim(model), activity), fitted(model))
  expect_refusal(fitted(trim(model)), "keep_match")
  expect_identical(
    lapply(fitted(model, list(a = "low", b = c("low", "low"))), is.na),
    list(a = TRUE, b = c(TRUE, FALSE))
  )
})

test_that("residuals compare what happened with what was predicted", {
  occurred <- outer(as.integer(activity), 1:3, `==`)
  expect_equal(residuals(model)[-1, ], (occurred - predict(model, activity, "probs", FALSE))[-1, ])
  miss <- as.double(activity) - as.double(fitted(model))
  expect_identical(residuals(trim(model), "response", y = activity), miss)
  expect_identical(residuals(model, "deviance") < 0, miss < 0)
})

test_that("the deviance is the sum of the squared deviance residuals", {
  for (fit in list(model, prune(model, cutoff = Inf))) {
    expect_equal(deviance(fit), sum(residuals(fit, "deviance")[-1]^2))
    expect_equal(deviance(fit, activity), deviance(fit))
  }
})

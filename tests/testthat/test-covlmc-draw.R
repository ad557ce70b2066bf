fit <- covlmc(weather$x, weather$z)
ascii <- draw_control(digits = 3, charset = "ascii")

test_that("text drawings", {
  expect_snapshot({
    draw(fit, control = ascii)
    draw(fit, control = ascii, model = NULL, p_value = TRUE)
    draw(fit, control = ascii, p_value = TRUE, with_state = TRUE, constant_as_prob = FALSE)
    draw(fit, control = ascii, model = "full", with_state = TRUE)
    print(draw(fit, control = ascii, max_depth = 1), n = 2)
    draw(covlmc(weather$x, weather$z, max_depth = 0), control = ascii, model = "full")
  })
})

test_that("LaTeX drawings", {
  odd <- stats::setNames(weather$z, c("u_%", "day"))
  across <- draw_control(digits = 2, tab_orientation = "horizontal", prob_fontsize = "normalsize")
  expect_snapshot({
    draw(covlmc(weather$x, odd), "latex", across, p_value = TRUE, with_state = TRUE)
    draw(covlmc(weather$x == "dry", odd, max_depth = 1), "latex", ascii)
    draw(fit, "latex", model = NULL)
  })
})

test_that("the old arguments for digits and separators still work, with a warning", {
  expect_warning(
    old <- draw(fit, digits = 2, time_sep = " ; "),
    class = "ctxtree_warning_deprecated"
  )
  expect_identical(format(old), format(draw(fit, control = draw_control(2, time_sep = " ; "))))
})

test_that("printouts", {
  expect_snapshot({
    summary(fit)
    model(contexts(fit)[[1]], "full")
    contexts(fit, model = "full")
    summary(tune_covlmc(weather$x, weather$z, alpha_init = 0.01))$best_model
  })
  listed <- contexts(fit, hsize = TRUE)
  using <- listed[listed$hsize > 0, ]
  expect_equal(summary(fit)$delta, mean(lengths(using$context) - using$hsize))
  expect_identical(summary(covlmc(weather$x, weather$z, max_depth = 0))$avg_hsize, NaN)
  expect_output(print(summary(tune_covlmc(weather$x, weather$z))), "with covariates tune results")
})

test_that("a flexible tree shows the regression and the tests of its inner contexts", {
  flexible <- covlmc(dts(patients$s, id = patients$id), patients["z"], 1e-4, pseudo_count = 0.5)
  expect_snapshot({
    flexible
    draw(flexible, p_value = TRUE, control = draw_control(digits = 2))
    draw(flexible, "latex", p_value = TRUE, control = draw_control(digits = 2))
  })
})

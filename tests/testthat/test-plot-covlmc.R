fit <- covlmc(weather$x, weather$z)
tuned <- tune_covlmc(weather$x, weather$z)

test_that("bars are as long as the effects, in standard deviations", {
  layout <- effects_layout(fit, NULL, "x")
  slopes <- subset(as.data.frame(fit), lag > 0)
  effects <- slopes$estimate * ifelse(slopes$covariate == "u", sd(weather$z$u), 1)
  bars <- layout$effects
  signed <- (bars$xmax - bars$xmin) * ifelse(bars$xmin %in% layout$columns$x, 1, -1)
  expect_equal(sort(signed) / max(signed), sort(effects) / max(effects))
  expect_setequal(
    paste(layout$columns$name, layout$columns$lag),
    paste(sub("day", "day[TRUE]", slopes$covariate), slopes$lag)
  )
  expect_identical(nrow(effects_layout(fit, 0, "x")$effects), 0L)
})

test_that("plots name the terms, and say what they leave out", {
  expect_true(all(c("u", "day[TRUE]", "Title") %in% drawn_text(plot(fit, main = "Title"))))
  expect_true("No effect" %in% drawn_text(plot(prune(fit, 1e-300))))
  expect_true("Effects lie deeper" %in% drawn_text(plot(fit, max_depth = 1)))
  wide <- withr::with_seed(1, as.data.frame(matrix(rnorm(900 * 30), 900)))
  many <- quiet_covlmc(weather$x == "dry", wide, alpha = 1, max_depth = 1)
  expect_true("6 terms left out" %in% drawn_text(plot(many)))
})

test_that("huge effects are clipped and marked, and leave the scale to the others", {
  withr::local_seed(1)
  u <- rnorm(600)
  noise <- rlogis(600)
  for (slope in c(20, 1e6)) {
    x <- c(FALSE, logical(599))
    for (t in 2:600) {
      x[t] <- noise[t] + u[t - 1] * (if (x[t - 1]) -slope else 1) > 0
    }
    model <- quiet_covlmc(x, data.frame(u), max_depth = 1)
    layout <- effects_layout(model, NULL, "x")
    expect_identical(layout$marks$label, "<")
    expect_identical(layout$effects$is_pale, c(FALSE, slope > 20))
    column <- layout$columns
    expect_gt(layout$effects$xmax[1] - column$x, 0.6 * (column$xmax - column$x))
    expect_true("<" %in% drawn_text(plot(model)))
  }
})

flexible <- covlmc(dts(patients$s, id = patients$id), patients["z"], 1e-4)

test_that("a flexible tree shows the rows that each context predicts", {
  rows <- effects_layout(flexible, NULL, "x")$rows
  expect_equal(rows$total, contexts(flexible, frequency = "total", local = TRUE)$freq)
  expect_true("(root)" %in% drawn_text(plot(flexible)))
})

test_that("a tuning is plotted against its levels only", {
  expect_true("Log likelihood" %in% drawn_text(plot(tuned, "likelihood")))
  expect_refusal(plot(tuned, cutoff = "native"), "no such scale")
})

test_that("ggplots build", {
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  facets <- ggplot2::ggplot_build(ggplot2::autoplot(tuned))$layout$layout
  expect_identical(nrow(facets), ncol(tuned$results) - 1L)
  for (model in list(fit, prune(fit, 1e-300), flexible)) {
    expect_no_warning(print(ggplot2::autoplot(model)))
  }
})

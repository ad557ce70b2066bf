series <- list(rep(c("a", "a", "b"), 30), rep(c("a", "b"), 30), rep(c("a", "b"), each = 2))
mixture <- vlmc_mixture(series, c("triple", "double", "short"))

test_that("each row shows what every component predicts after one context", {
  layout <- mixture_layout(mixture, NULL)
  expect_identical(layout$labels, c("(root)", "a", "a a", "b a", "b"))
  bars <- layout$bars[layout$bars$state == 1, ]
  pasts <- list(NULL, "a", c("a", "a"), c("b", "a"), "b")
  expected <- sapply(mixture$components, function(model) {
    vapply(pasts, function(past) forecast_probs(model, past)[, "a"], 0)
  })
  expect_equal((bars$xmax - bars$xmin) / column_width, as.vector(expected))
  expect_identical(
    unname(split(rep(layout$labels, 3)[bars$own], floor(bars$xmin[bars$own]))),
    list(c("a", "b"), "(root)", c("a a", "b a", "b"))
  )
})

test_that("the plot names the components, the contexts and the cut", {
  text <- drawn_text(plot(mixture, main = "Rhythms"))
  expect_identical(setdiff(c("Rhythms", "triple", "33%", "b a"), text), character())
  expect_match(drawn_text(plot(mixture, max_depth = 1)), "Cut at depth 1 of 2", all = FALSE)
  expect_true("(root)" %in% drawn_text(plot(mixture, max_depth = 0)))
})

test_that("the plot leaves the margins as they were", {
  withr::local_pdf(NULL)
  before <- graphics::par("mai")
  expect_invisible(plot(mixture))
  expect_identical(graphics::par("mai"), before)
})

test_that("given its series, each panel stacks the weighted shares of their states", {
  new <- list(rep(c("a", "a", "b"), 4), rep(c("a", "b"), 6), rep(c("b", "a"), 3))
  bars <- members_layout(mixture, dts(new, weights = c(1, 3, 1)), NULL)$bars
  double <- bars[bars$panel == "double (2 series)", ]
  heights <- xtabs(ymax - ymin ~ state + xmin, double)
  expect_equal(c(heights), c(rep(c(0.75, 0.25, 0.25, 0.75), 3), rep(c(0.75, 0, 0, 0.75), 3)))
  expect_true(all(c("short (0 series)", "b") %in% drawn_text(plot(mixture, newdata = new))))
  expect_refusal(plot(mixture, new), "`newdata =`")
})

test_that("long series are averaged, and rare states shown as one", {
  wide <- list(rep(1:30, 20), rep(30:1, 20))
  layout <- members_layout(vlmc_mixture(wide, 1:2, cutoff = 1), wide, NULL)
  expect_identical(layout$labels[20:21], c("20", "(others)"))
  expect_equal(c(with(layout$bars, tapply(ymax, list(xmin, panel), max))), rep(1, 300))
})

test_that("the ggplots have the same bars", {
  skip_if_not_installed("ggplot2")
  drawn <- ggplot2::layer_data(autoplot_mixture(mixture))
  expect_equal(drawn$xmax, mixture_layout(mixture, NULL)$bars$xmax)
  drawn <- ggplot2::layer_data(autoplot_mixture(mixture, newdata = series))
  expect_equal(drawn$ymax, members_layout(mixture, series, NULL)$bars$ymax)
})

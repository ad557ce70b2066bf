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

mixture <- vlmc_mixture(visits, groups = rep(c("p", "q"), c(30, 20)))

valid_calls <- list(
  vlmc_mixture = list(x = visits, k = 1),
  predict.ctxtree_mixture = list(object = mixture),
  logLik.ctxtree_mixture = list(object = mixture),
  loglikelihood.ctxtree_mixture = list(vlmc = mixture, newdata = visits),
  as_vlmc.ctxtree_mixture = list(x = mixture, component = "p"),
  summary.ctxtree_mixture = list(object = mixture),
  tidy_mixture = list(x = mixture),
  plot.ctxtree_mixture = list(x = mixture)
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  sensible <- list(
    cutoff = c("fraction", "huge"),
    pseudo_count = "fraction",
    max_depth = "huge",
    main = "text",
    "predict.ctxtree_mixture:newdata" = "empty"
  )
  expect_checked_arguments(valid_calls, sensible)
  for (groups in nonsense) {
    expect_refusal(vlmc_mixture(visits, groups), "`groups`")
  }
  expect_refusal(as_vlmc(mixture), 'one of "p", "q"')
  expect_refusal(vlmc_mixture(visits, k = 2, pseudo_count = 0), "`pseudo_count`")
})

test_that("a damaged mixture is refused", {
  for (field in c(names(mixture), "results")) {
    for (value in list("text", -1, list(1, 2))) {
      expect_refusal(predict(replace(mixture, field, list(value))), "`object`", "damaged")
    }
  }
  mixture$components$q$nodes$parent[1] <- 7L
  expect_refusal(print(mixture), "`x`", "damaged")
  mixture$components$q <- vlmc(tiny)
  expect_refusal(logLik(mixture), "`components`", "damaged")
  expect_refusal(logLik(replace(mixture, "format_version", 99)), "format 99", "version")
})

# `fixtures/format-1-mixture.rds` holds these objects, saved in format 1. It is never rewritten.
test_that("mixtures and routes of format 1 open whole", {
  saved <- readRDS(test_path("fixtures", "format-1-mixture.rds"))
  answers <- function(mixture) {
    list(
      predict(mixture),
      predict(mixture, visits, "probs"),
      logLik(mixture),
      divergence(mixture),
      tidy_mixture(mixture),
      capture.output(mixture)
    )
  }
  expect_equal(answers(saved$groups), answers(mixture))
  expect_equal(predict(saved$clusters, saved$series, "probs"), saved$clusters$posterior)
  expect_equal(loglikelihood(saved$clusters, saved$series), loglikelihood(saved$clusters))
  expect_output(print(saved$clusters), "2 clusters of 10 series, the best of k = 1, 2")
  expect_identical(
    capture.output(saved$route),
    capture.output(likeliest_route(vlmc(visits), "home", "paid"))
  )
})

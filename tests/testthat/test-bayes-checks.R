posterior <- bayes_vlmc(activity, 2)
found <- changepoints(tiny, 1, max_depth = 1)

valid_calls <- list(
  bayes_vlmc = list(x = activity),
  evidence = list(object = posterior),
  top_trees = list(object = posterior),
  sample_vlmc = list(object = posterior, n = 1),
  prequential = list(object = posterior, newdata = "low"),
  changepoints = list(x = sunspots[1:30]),
  update.ctxtree_bayes = list(object = posterior, newdata = "low"),
  predict.ctxtree_bayes = list(object = posterior),
  loglikelihood.ctxtree_bayes = list(vlmc = posterior),
  contexts.ctxtree_bayes = list(ct = posterior),
  summary.ctxtree_bayes = list(object = posterior),
  plot.ctxtree_bayes = list(x = posterior),
  as_vlmc.ctxtree_bayes = list(x = posterior),
  as_vlmc.ctxtree_changepoints = list(x = found, piece = 1),
  summary.ctxtree_changepoints = list(object = found),
  plot.ctxtree_changepoints = list(x = found)
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  sensible <- list(
    concentration = "fraction",
    threshold = c("fraction", "huge"),
    size = "huge",
    seed = "negative",
    main = "text",
    newdata = "empty"
  )
  expect_checked_arguments(valid_calls, sensible)
})

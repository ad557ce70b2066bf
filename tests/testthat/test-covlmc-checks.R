# Every argument of the functions for covariates, against values that make no sense for it.

x <- weather$x[1:200]
z <- weather$z[1:200, ]
fit <- covlmc(x, z)
tuned <- tune_covlmc(x, z)
node <- contexts(fit)[[1]]

valid_calls <- list(
  covlmc = list(x = x, covariate = z),
  covlmc_control = list(),
  tune_covlmc = list(x = x, covariate = z),
  as_covlmc = list(x = tuned),
  covariate_depth = list(model = fit),
  covariate_memory = list(node = node),
  is_merged = list(node = node),
  merged_with = list(node = node),
  model = list(node = node),
  as.data.frame.ctxtree_covlmc = list(x = fit),
  as.dendrogram.ctxtree_covlmc = list(object = fit),
  coef.ctxtree_covlmc = list(object = fit),
  confint.ctxtree_covlmc = list(object = fit),
  contexts.ctxtree_covlmc = list(ct = fit),
  cutoff.ctxtree_covlmc = list(model = fit),
  cutoff.ctxtree_covlmc_node = list(model = node),
  draw.ctxtree_covlmc = list(ct = fit),
  forecast_probs.ctxtree_covlmc = list(model = fit, history = x[1], newcov = z[1, ]),
  logLik.ctxtree_covlmc = list(object = fit),
  logLik.ctxtree_regression = list(object = model(node, "full")),
  loglikelihood.ctxtree_covlmc = list(vlmc = fit, newdata = x, newcov = z),
  metrics.ctxtree_covlmc = list(model = fit),
  metrics.ctxtree_covlmc_node = list(model = node),
  plot.ctxtree_covlmc = list(x = fit),
  predict.ctxtree_covlmc = list(object = fit, newdata = x, newcov = z),
  prune.ctxtree_covlmc = list(vlmc = fit),
  simulate.ctxtree_covlmc = list(object = fit, covariate = z),
  trim.ctxtree_covlmc = list(ct = fit),
  vcov.ctxtree_covlmc = list(object = fit),
  augment_model = list(x = fit),
  glance_model = list(x = fit),
  tidy_covlmc = list(x = fit)
)

sensible <- list(
  max_depth = "huge",
  min_size = c("fraction", "huge"),
  pseudo_obs = "fraction",
  pseudo_count = c("fraction", "huge"),
  history = "empty",
  tolerance = c("fraction", "huge"),
  size = "huge",
  seed = "negative",
  init = "empty",
  newdata = "empty",
  data = "empty",
  main = "text",
  row.names = names(nonsense),
  optional = names(nonsense)
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  expect_checked_arguments(valid_calls, sensible)
  expect_refusal(covlmc(x, z, control = covlmc_control(), pseudo_obs = 2), "pseudo_obs")
})

test_that("so it is for ggplots", {
  skip_if_not_installed("ggplot2")
  calls <- list(autoplot_covlmc = list(object = fit), autoplot_covlmc_tune = list(object = tuned))
  expect_checked_arguments(calls, sensible)
})

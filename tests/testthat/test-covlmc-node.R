fit <- covlmc(weather$x, weather$z)

test_that("a covariate model is a tree, but no plain VLMC", {
  expect_identical(c(is_covlmc(fit), is_ctx_tree(fit), is_vlmc(fit)), c(TRUE, TRUE, FALSE))
  expect_identical(as_covlmc(fit), fit)
  expect_refusal(as_covlmc(vlmc(tiny)), "with covariates")
  expect_refusal(as_vlmc(fit), "has covariates")
  expect_refusal(as_vlmc(tune_covlmc(weather$x, weather$z)), "has covariates")
  expect_refusal(as.matrix(fit), "depend on the covariates")
  expect_refusal(residuals(fit), "has covariates")
  expect_refusal(stationary(fit), "`model`")
  expect_refusal(model(contexts(vlmc(tiny))[[1]]), "with covariates")
  expect_identical(labels(as.dendrogram(fit, max_depth = 1)), levels(weather$x))
})

test_that("nodes tell what the listing tells", {
  nodes <- contexts(fit)
  listed <- contexts(
    fit,
    frequency = "total",
    positions = TRUE,
    model = "coef",
    hsize = TRUE,
    metrics = TRUE,
    merging = TRUE
  )
  columns <- c("context", "freq", "positions", "coef", "hsize", "accuracy", "auc", "merged")
  expect_named(listed, columns)
  expect_identical(unclass(listed$coef), lapply(nodes, model))
  expect_identical(unclass(listed$positions), lapply(nodes, positions))
  expect_identical(listed$hsize, vapply(nodes, covariate_memory, 0L))
  expect_identical(listed$freq, vapply(nodes, counts, 0L, "total"))
  expect_identical(listed$merged, vapply(nodes, is_merged, NA))
  expect_identical(unclass(contexts(fit, model = "full")$model), lapply(nodes, model, "full"))
  expect_identical(context_number(fit), length(nodes))
})

test_that("merged contexts know each other, and an inner node has no regression", {
  node <- Find(is_merged, contexts(fit))
  others <- merged_with(node)
  expect_named(others, levels(weather$x))
  other <- Filter(Negate(is.null), others)
  expect_length(other, 1)
  expect_false(identical(as_sequence(other[[1]]), as_sequence(node)))
  expect_identical(model(other[[1]], "full"), model(node, "full"))
  expect_null(merged_with(parent(node)))
  expect_null(model(parent(node)))
  expect_null(covariate_memory(parent(node)))
})

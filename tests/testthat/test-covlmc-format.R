# `fixtures/format-1-covlmc.rds` holds an object of each class, in format 1. It is never rewritten.

saved <- readRDS(test_path("fixtures", "format-1-covlmc.rds"))
fit <- covlmc(weather$x, weather$z)

answers <- function(model, x = weather$x, z = weather$z) {
  list(
    predict(model, x, z, "probs"),
    simulate(model, 30, 1, z),
    logLik(model, "extended"),
    cutoff(model),
    metrics(model)$auc,
    confint(model),
    format(draw(model, p_value = TRUE))
  )
}

test_that("objects of format 1 open whole", {
  expect_equal(answers(saved$covlmc), answers(fit))
  expect_equal(answers(prune(saved$covlmc, 1e-4)), answers(prune(fit, 1e-4)))
  expect_equal(answers(saved$light), answers(fit))
  expect_equal(
    answers(as_covlmc(saved$tune)),
    answers(as_covlmc(tune_covlmc(weather$x, weather$z)))
  )
  expect_equal(model(saved$node), model(contexts(fit)[[1]]))
  expect_identical(capture.output(saved$regression), capture.output(model(saved$node, "full")))
  expect_identical(capture.output(saved$summary), capture.output(summary(fit)))
  expect_identical(format(saved$draw), format(draw(fit, "latex")))
})

test_that("a damaged field is refused", {
  fields <- c(
    list("covariates", "covariate_values", "training", "alpha", "pseudo_obs"),
    lapply(setdiff(names(fit$nodes), node_columns), function(name) c("nodes", name)),
    lapply(names(fit$covariates), function(name) c("covariates", name)),
    list(c("training", "loglik"), c("training", "confusion"))
  )
  for (field in fields) {
    for (value in list(NULL, "text", fit[[field]][-1], lapply(fit[[field]], function(x) NA))) {
      expect_refusal(print(`[[<-`(fit, field, value)), "is damaged", "damaged")
    }
  }
  longer <- fit
  longer$nodes$memory[2] <- 9L
  expect_refusal(predict(longer), "is damaged", "damaged")
})

test_that("the core checks the data that a model keeps", {
  misplaced <- fit
  misplaced$occurrences$position <- integer(900)
  expect_refusal(prune(misplaced), "before the start", "damaged")
  expect_refusal(metrics(misplaced), "outside the covariates", "damaged")
  fit$covariate_values[[2]][] <- 7L
  expect_refusal(prune(fit), "unknown level", "damaged")
})

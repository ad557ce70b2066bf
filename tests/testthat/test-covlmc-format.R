# `fixtures/format-1-covlmc.rds` holds an object of each class, in format 1, and
# `fixtures/format-1-covlmc-flexible.rds` a model under flexible rules. They are never rewritten.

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

flexible <- readRDS(test_path("fixtures", "format-1-covlmc-flexible.rds"))

test_that("so does a flexible tree, and an older model has what came since", {
  x <- dts(patients$s, id = patients$id)
  anew <- quiet_covlmc(x, patients[c("z", "sex")], 0.3, pseudo_count = 0.5)
  ask <- function(model) {
    forecast <- forecast_probs(model, "ill", 2, newcov = patients[1:2, ])
    c(answers(model, patients$s, patients), list(forecast, vcov(model), summary(model)))
  }
  expect_equal(ask(flexible), ask(anew))
  expect_equal(ask(prune(flexible, 1e-3)), ask(prune(anew, 1e-3)))
  expect_equal(vcov(saved$covlmc), vcov(fit))
  forecast <- function(model) forecast_probs(model, "dry", 3, newcov = weather$z[1:3, ])
  expect_equal(forecast(saved$light), forecast(fit))
})

test_that("a damaged field is refused", {
  fields <- c(
    list("covariates", "covariate_values", "training", "alpha", "pseudo_obs"),
    lapply(setdiff(names(fit$nodes), node_columns), function(name) c("nodes", name)),
    lapply(setdiff(names(fit$covariates), "fixed"), function(name) c("covariates", name)),
    list(c("training", "loglik"), c("training", "confusion"))
  )
  for (field in fields) {
    for (value in list(NULL, "text", fit[[field]][-1], lapply(fit[[field]], function(x) NA))) {
      expect_refusal(print(`[[<-`(fit, field, value)), "is damaged", "damaged")
    }
  }
  for (field in list("rules", "min_size", "rare", c("covariates", "fixed"))) {
    expect_refusal(print(`[[<-`(flexible, field, "text")), "is damaged", "damaged")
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

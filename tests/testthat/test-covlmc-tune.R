test_that("a tuning visits the models of the definition", {
  for_seeds(6, function() {
    case <- covariate_case(600)
    tests <- slow_tests(case)
    tuned <- strictly(tune_covlmc(case$x, case$z, min_size = 3, save = "all", rules = "strict"))
    alpha <- 0.5
    root <- slow_covlmc(case, alpha, 3, tests)
    for (model in c(tuned$saved_models[1], tuned$saved_models$all)) {
      expect_same_model(model, root)
      levels <- slow_levels(root) * (1 - sqrt(.Machine$double.eps) / 2)
      alpha <- max(levels[levels < alpha], 0)
      root <- slow_sweep(root, tests, alpha, first = FALSE)
    }
    expect_identical(alpha, 0)
  })
})

test_that("the results are those of pruning and scoring step by step", {
  for_seeds(9, function() {
    case <- covariate_case(800)
    id <- sort(sample(sample(c(1, 40), 1), 800, TRUE))
    x <- dts(case$x, id = id)
    initial <- sample(c("truncated", "specific", "extended"), 1)
    tuned <- without_separation(tune_covlmc(x, case$z, "AIC", initial, min_size = 2, max_depth = 1))
    model <- quiet_covlmc(x, case$z, 0.5, min_size = 2)
    ignore <- if (initial == "truncated") depth(model) else 0
    rows <- lapply(tuned$results$alpha, function(alpha) {
      if (alpha < 0.5) {
        # A test that is redone agrees to 1e-9, so the level just used may be listed a little lower.
        unused <- cutoff(model)[cutoff(model) < model$alpha * (1 - 1e-9)]
        expect_equal(log(max(unused)), log(alpha), tolerance = 1e-9)
        model <<- without_separation(prune(model, alpha))
      }
      score <- loglikelihood(model, x, initial, ignore, case$z)
      sizes <- c(depth(model), context_number(model))
      c(alpha, sizes, score, covariate_depth(model), AIC(score), BIC(score))
    })
    expect_equal(unname(as.matrix(tuned$results)), do.call(rbind, rows), tolerance = 1e-8)
    best <- max(which(tuned$results$AIC == min(tuned$results$AIC)))
    expect_identical(as_covlmc(tuned)$alpha, tuned$results$alpha[best])
  })
})

test_that("saved models are trimmed as asked", {
  tune <- function(...) without_separation(tune_covlmc(weather$x, weather$z, ...))
  has_data <- function(tuned) {
    models <- list(tuned$best_model, tuned$saved_models$initial, tuned$saved_models$all[[1]])
    !vapply(models, function(model) identical(model, trim(model)), NA)
  }
  expect_null(tune()$saved_models)
  expect_named(tune(save = "initial")$saved_models, "initial")
  expect_identical(has_data(tune(save = "all")), c(TRUE, TRUE, FALSE))
  expect_identical(
    has_data(tune(save = "all", trimming = "none", best_trimming = "partial")),
    c(FALSE, FALSE, TRUE)
  )
  messages <- capture_messages(tuned <- tune(verbose = 1, alpha_init = 0.1))
  expect_length(messages, nrow(tuned$results))
  expect_identical(tuned$results$alpha[1], 0.1)
  expect_identical(predict(tuned, weather$x, weather$z), predict(as_covlmc(tuned)))
})

test_that("cutoffs lie just below the p-values, and are those of the nodes", {
  fit <- quiet_covlmc(weather$x, weather$z, alpha = 0.3)
  raw <- cutoff(fit, raw = TRUE, tolerance = 0)
  expect_true(all(cutoff(fit, tolerance = 0) < raw))
  expect_equal(cutoff(fit, tolerance = 0), raw, tolerance = 1e-15)
  expect_identical(cutoff(fit, tolerance = 0.01), cutoff(fit, TRUE, 0.01) * 0.995)
  nodes <- new_nodes(fit, preorder_points(fit)[c("node", "depth")], FALSE)
  expect_setequal(unlist(lapply(nodes, cutoff, raw = TRUE)), raw)
  tests <- list(p_value = c(0, 2^-1074), memory = 1:2, merged = FALSE)
  expect_identical(turning_levels(tests, tolerance = 0), c(0, 0))
  expect_null(turning_levels(take_rows(tests, 1)))
})

test_that("pruning needs the data and a level", {
  fit <- covlmc(weather$x, weather$z)
  expect_refusal(prune(trim(fit)), "does not keep its data")
  expect_refusal(prune(covlmc(weather$x, weather$z, keep_data = FALSE)), "does not keep its data")
  expect_refusal(prune(fit, cutoff = 3), "`cutoff` has no meaning")
  expect_warning(prune(fit, 0.06), class = "ctxtree_warning_weaker")
})

test_that("predictions, likelihoods and draws follow the definition", {
  for_seeds(10, function() {
    case <- covariate_case(700)
    model <- strict_covlmc(case$x, case$z, alpha = 0.2, min_size = 4)
    root <- slow_covlmc(case, 0.2, 4)
    x <- case$x[1:60]
    z <- case$z[1:60, , drop = FALSE]
    probs <- t(vapply(1:61, slow_predict, numeric(case$k), node = root, x = x, z = z))
    expect_equal(unname(predict(model, x, z, "probs")), probs, tolerance = 1e-5)
    expect_identical(predict(model, x, z), max.col(round(probs, 7), "first"))

    logs <- log(probs[cbind(1:60, x)])
    models <- function(nodes) unique(lapply(nodes, function(node) node$model[c("times", "df")]))
    df <- function(nodes) sum(vapply(models(nodes), `[[`, 0, "df"))
    expect_loglik <- function(initial, ignore, unscored, df) {
      found <- loglikelihood(model, x, initial, ignore, z)
      expect_equal(as.vector(found), sum(logs[1:60 > unscored]), tolerance = 1e-6)
      expect_equal(attributes(found)[c("nobs", "df")], list(nobs = 60 - ignore, df = df))
    }
    expect_loglik("truncated", 20, 20, df(slow_leaves(root)))
    expect_loglik("specific", 0, depth(model), df(slow_leaves(root)) + depth(model))
    expect_loglik("extended", 0, 0, df(slow_nodes(root)))

    drawn <- simulate(model, 60, seed = 1, covariate = case$z, init = 2)
    x[1] <- 2L
    withr::with_seed(
      1,
      for (t in 2:60) {
        p <- slow_predict(root, x, z, t)
        x[t] <- if (case$k == 2) {
          1L + (runif(1) <= p[2])
        } else {
          which(p > 0)[sample.int(sum(p > 0), 1, prob = p[p > 0])]
        }
      }
    )
    expect_identical(as.vector(unclass(drawn)), x)
  })
})

fit <- covlmc(weather$x, weather$z)

test_that("the likelihoods of the training data need no data", {
  for (initial in c("truncated", "specific", "extended")) {
    expect_equal(
      loglikelihood(trim(fit), initial = initial),
      loglikelihood(fit, weather$x, initial, newcov = weather$z)
    )
  }
  expect_equal(
    loglikelihood(trim(fit), initial = "extended", ignore = 1),
    loglikelihood(fit, weather$x, "extended", 1, weather$z)
  )
  expect_identical(nobs(fit), 900L - depth(fit))
  expect_refusal(loglikelihood(fit, ignore = depth(fit) + 1), "`ignore`")
  expect_refusal(loglikelihood(fit, ignore = 0), "`ignore`")
  expect_refusal(
    loglikelihood(fit, weather$x, ignore = 900, newcov = weather$z),
    "no value",
    "series"
  )
})

test_that("the root predicts the first value from all the values", {
  shares <- c(table(weather$x)) / 900
  expect_equal(predict(fit, weather$x[0], weather$z[0, ], "probs")[1, ], shares)
})

test_that("a model of depth 0 is the distribution of the states, on data of any length", {
  root <- covlmc(weather$x[1:100], weather$z[1:100, ], max_depth = 0)
  shares <- c(table(weather$x[1:100])) / 100
  expect_identical(c(depth(root), context_number(root), covariate_depth(root)), c(0L, 1L, 0L))
  found <- loglikelihood(root, weather$x, newcov = weather$z)
  expect_equal(
    c(found, attr(found, "df"), attr(found, "nobs")),
    c(sum(log(shares[weather$x])), 2, 900)
  )
  expect_null(cutoff(root))
  expect_identical(coef(prune(root, 0.01)), coef(root))
  expect_identical(metrics(root)$auc, 0.5)
  expect_length(simulate(root, 900, covariate = weather$z), 900)
})

test_that("ties go to the first state", {
  even <- covlmc(rep(c("b", "a", "c"), 7), data.frame(u = 1:21), max_depth = 0)
  expect_identical(unique(predict(even)), "a")
})

test_that("many series are predicted, scored and simulated each on its own", {
  rows <- list(a = 1:30, b = 31:33)
  series <- lapply(rows, function(i) weather$x[i])
  frames <- lapply(rows, function(i) weather$z[i, ])
  each <- function(f, ...) Map(function(x, z) f(fit, x, newcov = z, ...), series, frames)
  expect_identical(predict(fit, series, frames, "probs"), each(predict, type = "probs"))
  scores <- unlist(each(loglikelihood, initial = "extended"))
  expect_equal(c(loglikelihood(fit, series, newcov = frames, by_series = TRUE)), scores)
  weighted <- loglikelihood(fit, dts(series, weights = 2:3), newcov = frames)
  expect_equal(c(weighted, attr(weighted, "nobs")), c(sum(scores * 2:3), 69))

  gapped <- c(1:30, NA, 31:33, NA)
  found <- predict(fit, dts(weather$x[gapped], na = "break"), weather$z[gapped, ], "probs")
  expect_identical(found[c(32:34, 36), ], each(predict, type = "probs")$b[c(1:3, 1), ])
  expect_true(all(is.na(found[c(31, 35), ])))

  drawn <- simulate(fit, c(a = 20, b = 3), seed = 1, covariate = frames)
  one_by_one <- withr::with_seed(1, Map(simulate, list(fit), c(20, 3), covariate = frames))
  expect_identical(unname(lapply(drawn, as.character)), lapply(one_by_one, as.character))
  expect_refusal(simulate(fit, 31, covariate = frames$a), "30 rows for the 31 values", "covariate")
  expect_refusal(simulate(fit, 1, covariate = frames$a, init = series$b), "`init` is longer")
})

test_that("a pseudo-count smooths every probability by the size of its regression", {
  smooth <- covlmc(weather$x, weather$z, pseudo_count = 2)
  expect_identical(coef(smooth), coef(fit))
  sizes <- regression_sizes(fit)[predicting_nodes(fit, fit$data)]
  probs <- predict(smooth, type = "probs", final_pred = FALSE)
  expect_equal(probs, (sizes * predict(fit, type = "probs", final_pred = FALSE) + 2) / (sizes + 6))
  expect_equal(surprisal(smooth), -log(probs[cbind(1:900, weather$x)]))
  expect_equal(logLik(trim(smooth), "extended")[1], -sum(surprisal(smooth)))
  expect_equal(predict(smooth, type = "entropy", final_pred = FALSE), -rowSums(probs * log(probs)))
  expect_identical(prune(smooth, 0.01)$pseudo_count, 2)
  tune <- function(...) tune_covlmc(weather$x, weather$z, ...)
  expect_identical(tune(pseudo_count = 2)$results, tune()$results)
  expect_identical(as_covlmc(tune(pseudo_count = 2))$pseudo_count, 2)

  root <- covlmc(weather$x, weather$z, max_depth = 0, pseudo_count = 50)
  plain <- vlmc(weather$x, max_depth = 0, pseudo_count = 50)
  expect_equal(predict(root, type = "probs"), predict(plain, weather$x, "probs"))
  expect_match(format(draw(root))[1], format_number(coef(plain)[1], 4), fixed = TRUE)
})

#' The sum over every path. A path stays in a `final` state, and never draws a `begin`.
forecast_by_paths <- function(model, history, h, z, final = NULL, begin = NULL) {
  labels <- as.character(states(model))
  if (h == 0) {
    return(matrix(0, 0, length(labels)))
  }
  if (any(history %in% final)) {
    return(matrix(labels == history[length(history)], h, length(labels), byrow = TRUE) + 0)
  }
  probs <- predict(model, history, z[seq_along(history), , drop = FALSE], "probs")
  probs <- unname(proportions(probs[nrow(probs), ] * !labels %in% begin))
  later <- lapply(which(probs > 0), function(state) {
    probs[state] * forecast_by_paths(model, c(history, labels[state]), h - 1, z, final, begin)
  })
  rbind(probs, Reduce(`+`, later), deparse.level = 0)
}

test_that("forecasts are the sums over all paths", {
  for_seeds(16, function() {
    case <- if (runif(1) < 0.5) rare_case(900) else covariate_case(900, sample(2:3, 1))
    model <- quiet_covlmc(case$x, case$z, 0.5, 2, pseudo_count = sample(0:1, 1))
    history <- as.character(case$x[seq_len(sample(0:5, 1))])
    z <- case$z[seq_len(length(history) + 3), , drop = FALSE]
    found <- forecast_probs(model, history, 4, newcov = z)
    expect_equal(unname(found), forecast_by_paths(model, history, 4, z))
  })
})

z <- patients[1:4, c("z", "sex")]
fit <- function(...) {
  quiet_covlmc(dts(patients$s, id = patients$id, ...), patients[names(z)], pseudo_count = 2)
}
model <- fit()

test_that("a final state stops a forecast, in a trimmed model too", {
  found <- forecast_probs(trim(model), "ill", 4, newcov = z)
  expect_equal(unname(found), forecast_by_paths(model, "ill", 4, z, "dead"))
  expect_true(all(diff(found[, "dead"]) > 0))
  expect_identical(forecast_probs(model, c("ill", "dead"), 3, newcov = z)[, "dead"], rep(1, 3))
})

test_that("a forecast can open a series", {
  starts <- forecast_probs(model, h = 2, start = "observed", newcov = z[1, ])
  expect_equal(starts[1, -1], c(proportions(table(patients$s[patients$t == 1]))))
  opened <- fit(begin = "^")
  found <- forecast_probs(opened, "^", 4, newcov = z)
  expect_equal(unname(found), forecast_by_paths(opened, "^", 4, z, "dead", "^"))
  expect_equal(forecast_probs(opened, h = 5, newcov = z)[-1, ], found)
})

test_that("only the rows that are read must be known, and all must be given", {
  old <- rbind(z[rep(NA_integer_, 20), ], z)
  history <- rep("well", 24)
  expect_identical(
    forecast_probs(model, history, newcov = old),
    forecast_probs(model, history, newcov = z[rep(1:4, 6), ])
  )
  refused <- function(text, ...) {
    expect_refusal(forecast_probs(model, "ill", ...), text, "covariate")
  }
  refused("`newcov` is missing, but the forecast needs 1 row.")
  refused("has 1 row, but the forecast needs 3 rows", 3, newcov = z[1, ])
  refused("has 4 rows", 3, newcov = z)
  refused("is NA in row 4", 4, newcov = `[<-`(z, 4, "z", NA))
})

test_that("one row is enough for covariates that never change", {
  by_sex <- quiet_covlmc(dts(patients$s, id = patients$id), patients["sex"], 1, max_depth = 1)
  expect_identical(
    forecast_probs(by_sex, "ill", 4, newcov = z[1, ]),
    forecast_probs(by_sex, "ill", 4, newcov = z)
  )
})

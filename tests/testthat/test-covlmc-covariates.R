case <- withr::with_seed(4, covariate_case(1200, 3, kind = 3))
id <- rep(c("p", "q", "r"), c(500, 400, 300))
series <- split(case$x, id)
frames <- split(case$z, id)

answers <- function(model) {
  table <- as.data.frame(model)
  list(
    contexts(model, frequency = "detailed", hsize = TRUE, merging = TRUE, metrics = TRUE),
    lapply(c("truncated", "specific", "extended"), logLik, object = model),
    cutoff(model),
    metrics(model)[c("conf_mat", "auc")],
    table[!table$separated, ]
  )
}
fit <- function(x, z) answers(quiet_covlmc(x, z, alpha = 0.3, min_size = 3))
expected <- fit(series, frames)

test_that("lists, long format, tables and gaps give one model", {
  expect_equal(fit(series, rev(frames)), expected)
  rows <- withr::with_seed(1, sample(1200))
  expect_equal(fit(dts(case$x[rows], id = id[rows], time = rows), case$z[rows, ]), expected)
  expect_warning(
    expect_equal(fit(dts(case$x[rows], id = id[rows], time = rows), frames), expected),
    class = "ctxtree_warning_order"
  )
  padded <- t(vapply(series, `[`, integer(500), 1:500))
  expect_equal(fit(padded, lapply(frames, `[`, 1:500, )), expected)
  gapped <- c(1:500, NA, 501:900, NA, NA, 901:1200)
  expect_equal(fit(dts(case$x[gapped], na = "break"), case$z[gapped, ]), expected)
})

test_that("in long format, skipped times and end states need no row", {
  time <- 1:1200 + 10 * as.integer(factor(id))
  expect_equal(fit(dts(case$x, time = time, step = 1), case$z), expected)
  short <- rep(1:200, each = 6)
  closed <- dts(case$x, id = short, end = 9)
  with_end <- lapply(split(case$z, short), `[`, c(1:6, 1), )
  expect_equal(fit(closed, case$z), fit(dts(split(case$x, short), end = 9), with_end))
  model <- quiet_covlmc(closed, case$z)
  expect_length(predict(model), 1200)
  skip_if_not_installed("generics")
  expect_identical(generics::augment(model)$.observed, as.double(case$x))
})

test_that("no lag reaches into another series", {
  model <- quiet_covlmc(series, frames, alpha = 1, max_depth = 1)
  times <- setdiff(which(case$x == 1), c(500, 900, 1200)) + 1
  expect_equal(model(find_sequence(model, 1)), t(slow_fit(case, times, 1)$beta), tolerance = 1e-6)
})

test_that("weights equal replication", {
  frames$r$f <- "only here"
  copies <- c(1, 1, 1, 2, 2)
  weighted <- dts(series, weights = c(3, 2, 0))
  expect_equal(fit(weighted, frames), fit(unname(series[copies]), frames[copies]), tolerance = 1e-6)
  expect_equal(
    without_separation(tune_covlmc(weighted, frames))$results,
    without_separation(tune_covlmc(unname(series[copies]), frames[copies]))$results,
    tolerance = 1e-6
  )
})

test_that("text and ordered factors are factors, without their unused levels", {
  recoded <- function(recode) lapply(frames, function(z) replace(z, "f", list(recode(z$f))))
  expect_equal(fit(series, recoded(as.character)), expected)
  expect_equal(fit(series, recoded(function(f) ordered(f, c("none", "A", "B", "C")))), expected)
})

test_that("bad covariates are refused by column and row", {
  refused <- function(x, z, text) expect_refusal(covlmc(x, z), text, "covariate")
  spoilt <- function(name, value, row = 7) `[<-`(case$z, row, name, value)
  refused(case$x, spoilt("u", NA), "Column \"u\" of `covariate` is NA in row 7")
  refused(case$x, spoilt("u", -Inf), "is -Inf in row 7")
  refused(case$x, spoilt("u", 1e200), "is 1e+200 in row 7")
  refused(case$x, spoilt("f", NA), "Column \"f\" of `covariate` is NA in row 7")
  refused(series, split(spoilt("u", NaN, 503), id), "is NaN in row 3 of series \"q\"")
  refused(dts(case$x, id = id, time = 1200:1), spoilt("u", NA), "is NA in row 7")
  refused(case$x, case$z[-1, ], "has 1199 rows for the 1200 values")
  refused(series, replace(frames, "q", frames[3]), "300 rows for the 400 values of series \"q\"")
  refused(series, case$z, "1 data frame for 3 series")
  refused(series, frames[1:2], "no data frame of its own for series \"r\"")
  refused(
    series,
    replace(frames, "q", list(frames$q["u"])),
    "Column \"f\" of `covariate` is missing"
  )
  refused(series, replace(frames, "q", list(transform(frames$q, u = "a"))), "changes its type")
  refused(case$x, case$z[0], "has no column")
  refused(case$x, cbind(case$z, case$z), "a name of its own")
  refused(case$x, data.frame(u = I(as.list(case$x))), "not a plain vector")
  refused(case$x, data.frame(u = case$z$u * 1e-200), "varies by less")
  expect_refusal(covlmc(case$x), "`covariate` cannot be missing")
  expect_refusal(covlmc(case$x, as.list(case$z)), "where a data frame should be")
})

test_that("new covariates are matched by name and label", {
  model <- quiet_covlmc(case$x, case$z, alpha = 0.5)
  other <- data.frame(unread = NA, f = factor(case$z$f, c("C", "B", "A", "D")), u = case$z$u)
  expect_identical(predict(model, case$x, other, "probs"), predict(model, type = "probs"))
  refused <- function(z, text) expect_refusal(predict(model, case$x, z), text, "covariate")
  refused(
    `[<-`(other, 9, "f", "D"),
    "Column \"f\" of `newcov` has the unknown level \"D\" in row 9"
  )
  refused(other["f"], "Column \"u\" of `newcov` is missing")
  refused(transform(other, u = .Date(u)), "holds dates but was fitted with numbers")
  expect_refusal(predict(model, case$x), "`newcov` cannot be missing")
  expect_refusal(predict(model, newcov = other), "`newdata` is missing")
  expect_refusal(predict(trim(model)), "`newdata` is missing")
})

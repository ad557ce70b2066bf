finals <- function(tree) as.character(summary(tree)$final)
first_probs <- function(model) forecast_probs(model, start = "observed")[1, ]

test_that("a final state ends several series and is never followed", {
  for_seeds(30, function() {
    series <- replicate(6, sample(c(1:6, NA), sample(4, 1), TRUE), simplify = FALSE)
    series[[1]] <- 1:2
    weights <- c(1, sample(0:2, 5, TRUE))
    seen <- lapply(rep(series, weights), stats::na.omit)
    stops <- tabulate(unlist(lapply(seen, utils::tail, 1)), 6)
    expected <- setdiff(which(stops > 1), unlist(lapply(seen, utils::head, -1)))
    model <- vlmc(dts(series, vals = 1:6, weights = weights, na = "break"))
    expect_identical(finals(model), as.character(expected))
    starts <- tabulate(vapply(rep(series, weights), `[`, 0L, 1), 6)
    expect_equal(unname(first_probs(model)), proportions(starts))
  })
})

test_that("the `end` of one series is final, but its last value is not", {
  expect_identical(finals(vlmc(dts(c("a", "b", "a", "c"), end = "exit"))), "exit")
  expect_identical(finals(vlmc(c("a", "b", "a", "c"))), character())
  expect_output(print(vlmc(visits)), "Final states: left, paid")
})

test_that("padding is no gap before the start of a row", {
  rows <- rbind(c(NA, "a", "b"), c("b", "a", NA), c("a", "a", "b"))
  expect_equal(first_probs(vlmc(rows)), c(a = 2, b = 1) / 3)
})

test_that("values after gaps stand in for starts only if there is none, and with a warning", {
  model <- vlmc(dts(list(c(NA, "a", "b"), c(NA, "a", "a")), na = "break"))
  expect_warning(found <- first_probs(model), class = "ctxtree_warning_start")
  expect_equal(found, c(a = 1, b = 0))
})

test_that("every way to a model keeps the final states and the starts", {
  data <- dts(adverts, sep = " ")
  file <- withr::local_tempfile()
  saveRDS(vlmc(data), file)
  posterior <- bayes_vlmc(data, 1)
  tuned <- tune_vlmc(data, save = "all")
  models <- c(tuned$saved_models$all, list(
    readRDS(file),
    prune(vlmc(data), cutoff = Inf),
    trim(vlmc(data, keep_match = TRUE)),
    as_vlmc(ctx_tree(data), pseudo_count = 1),
    as_vlmc(tuned),
    as_vlmc(cv_vlmc(data), "1se"),
    optimal_vlmc(data),
    vlmc(shards(split(adverts, adverts), function(part) dts(part, sep = " "))),
    as_vlmc(posterior),
    as_vlmc(vlmc_mixture(data, k = 1), 1)
  ))
  for (model in models) {
    expect_identical(finals(model), c("buy", "exit"))
    expect_equal(first_probs(model), c(ad = 0.7, buy = 0, exit = 0, mail = 0.3))
  }
})

test_that("shards judge final states on all the data", {
  parts <- list(rep(list(c("a", "b")), 2), list(c("a", "b", "z")), list(c("a", "z")))
  expect_identical(finals(vlmc(shards(parts, identity))), "z")
})

test_that("a model saved without them has the final states that it tells of", {
  as_older <- function(model) replace(model, c("roles", "final", "starts"), NULL)
  data <- dts(adverts, sep = " ")
  expect_identical(finals(as_older(vlmc(data, cutoff = Inf, keep_match = TRUE))), c("buy", "exit"))
  expect_identical(finals(as_older(vlmc(data))), c("buy", "exit"))
  expect_identical(finals(as_older(vlmc(data, cutoff = Inf))), character())
  expect_identical(finals(as_older(vlmc(c(1, 2, 1, 2, 1, 3)))), character())
  expect_equal(first_probs(as_older(vlmc(data))), first_probs(vlmc(data)))
})

test_that("damaged boundaries are refused", {
  damages <- list(final = 9L, final = 2:1, starts = 1, starts = c(-1, 1), roles = list(end = 0L))
  for (i in seq_along(damages)) {
    field <- names(damages)[i]
    expect_refusal(stationary(replace(vlmc(tiny), field, damages[i])), field, "damaged")
  }
})

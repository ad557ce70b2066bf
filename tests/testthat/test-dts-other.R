words <- c("a", "b", "a", "c", "a", "d", "b")

test_that("`other` comes after the plain states, and keeps their type where it can", {
  expect_identical(states(dts(words, other = "?")), c("a", "b", "c", "d", "?"))
  expect_identical(states(dts(2:1, other = 0L)), c(1L, 2L, 0L))
  expect_identical(levels(states(dts(factor("b"), other = "a"))), c("b", "a"))
  enclosed <- dts("a", begin = "<", end = ">")
  expect_identical(dts(enclosed, other = "?"), dts("a", begin = "<", end = ">", other = "?"))
  expect_identical(states(dts(enclosed, other = "?")), c("a", "?", "<", ">"))
})

test_that("`min_count` lumps the rare states, by their weighted counts", {
  withr::local_seed(1)
  for (case in 1:20) {
    x <- lapply(1:4, function(series) sample(c(letters[1:8], NA), 10, TRUE, 9:1))
    weights <- sample(0:2, 4, TRUE) + c(2, 0, 0, 0)
    counts <- table(unlist(rep(x, weights)))
    common <- names(counts)[counts >= 3]
    lumped <- dts(x, na = "break", weights = weights, other = "?", min_count = 3)
    expect_identical(states(lumped), c(common, "?"))
    expect_identical(as.list(lumped), lapply(x, function(x) replace(x, !x %in% c(common, NA), "?")))
  }
})

test_that("`min_count` spares `begin` and `end`, and needs `other`", {
  lumped <- dts(words, other = "?", min_count = 2, begin = "<", end = ">")
  expect_identical(dts_data(lumped), c("<", "a", "b", "a", "?", "a", "?", "b", ">"))
  expect_identical(states(dts(lumped, other = "?", min_count = 3)), c("a", "?", "<", ">"))
  expect_refusal(dts(words, min_count = 2), "other = \"?\"")
  expect_refusal(dts(words, other = "?", min_count = 4), "a count of 3")
})

test_that("with `vals`, `other` takes the values that they lack", {
  kept <- dts(words, vals = c("b", "a"), other = "?")
  expect_identical(dts_data(kept), c("a", "b", "a", "?", "a", "?", "b"))
  expect_identical(states(dts(words, vals = c("?", "a"), other = "?")), c("?", "a"))
})

test_that("an `other` that is a value already gets a warning, unless `vals` confirms it", {
  expect_warning(dts(words, other = "d"), "position 6", class = "ctxtree_warning_other")
  expect_no_warning(dts(words, other = "d", vals = states(dts(words))))
})

test_that("every kind of model reads an unknown state as `other`, after saving too", {
  withr::local_seed(1)
  x <- dts(replicate(6, sample(c("a", "b", "c"), 40, TRUE), FALSE), vals = c("a", "b"), other = "?")
  plain <- vlmc(x, alpha = 0.3)
  models <- list(
    plain,
    prune(plain, alpha = 0.01),
    trim(plain),
    optimal_vlmc(x),
    as_vlmc(tune_vlmc(x)),
    as_vlmc(ctx_tree(x, max_depth = 1)),
    bayes_vlmc(x, 2),
    update(bayes_vlmc(x, 2), c("a", "new")),
    as_vlmc(bayes_vlmc(x, 2)),
    vlmc_mixture(x, groups = rep(1:2, 3)),
    vlmc(shards(1:6, function(series) x[series]))
  )
  new <- c("a", "b", "storm", "a", "hail", "b", "a", "b")
  known <- replace(new, c(3, 5), "?")
  for (model in lapply(models, function(model) unserialize(serialize(model, NULL)))) {
    expect_identical(predict(model, new, "probs"), predict(model, known, "probs"))
    expect_identical(loglikelihood(model, dts(new)), loglikelihood(model, known))
  }
  expect_identical(forecast_probs(plain, new[1:3]), forecast_probs(plain, known[1:3]))
})

test_that("`other` does not hide new data that is misspelt or unsplit", {
  model <- vlmc(dts(rep(c("home", "cart"), 9), other = "?"))
  expect_doubt <- function(x, text) {
    expect_warning(predict(model, x), text, fixed = TRUE, class = "ctxtree_warning_other")
  }
  expect_doubt(c("home", "Cart"), "Recode \"Cart\"")
  expect_doubt(c("home>cart", "cart>home>cart"), "sep = \">\"")
  expect_doubt(rep(1:2, 5), "10 of 10")
  expect_no_warning(predict(model, c("home", "help")))
  text <- vlmc(dts("a very fine view of the valley", sep = "", other = "other"))
  expect_no_warning(predict(text, dts("a View", sep = "")))
})

asks <- every_model()
new <- activity[201:260]
observed <- function(probs, x) probs[cbind(seq_along(x), as.integer(x))]

test_that("surprisal is minus the log of the probability, and adds up to the likelihood", {
  for (ask in asks) {
    found <- ask(surprisal, new)
    expect_equal(found, -log(observed(value_probs(ask, new), new)))
    expect_equal(ask(surprisal, new, base = 2), found / log(2))
    expect_equal(sum(found), -c(ask(loglikelihood, new, initial = "extended")))
  }
})

test_that("surprisal has the shape and the row order of the data", {
  rows <- withr::with_seed(1, sample(20))
  long <- dts(new[rows], id = rows > 10, time = rows, end = "exit")
  model <- vlmc(long, pseudo_count = 1)
  each <- surprisal(model, list(a = new[1:10], b = new[11:20]))
  expect_named(each, c("a", "b"))
  expect_identical(surprisal(model, long), unlist(each, use.names = FALSE)[rows])
  table <- rbind(as.character(new[1:3]), c(as.character(new[11:12]), NA))
  expect_identical(surprisal(model, table), rbind(each$a[1:3], c(each$b[1:2], NA)))
  gappy <- dts(new[c(1:2, NA, 11)], na = "break")
  expect_identical(surprisal(model, gappy), c(each$a[1:2], NA, each$b[1]))
})

test_that("a value without a chance is infinitely surprising", {
  expect_identical(surprisal(vlmc(rep(1:2, 20)), c(1, 2, 2, 1)), c(log(2), 0, Inf, 0))
})

test_that("a component that is far behind can still catch up", {
  series <- list(rep(c("a", "b"), 2000), rep(c("a", "c"), 3000))
  mixture <- vlmc_mixture(series, groups = 1:2)
  x <- unlist(series)
  expect_equal(sum(surprisal(mixture, x)), -c(loglikelihood(mixture, x)))
  expect_lt(surprisal(mixture, x)[10000], 0.01)
})

test_that("a posterior learns along one series, as in prequential()", {
  posterior <- bayes_vlmc(activity[1:200], 3)
  found <- surprisal(posterior, new, online = TRUE)
  expect_equal(found, -log(observed(prequential(posterior, new), new)))
  expect_equal(sum(found), evidence(posterior) - evidence(bayes_vlmc(activity[1:260], 3)))
})

test_that("a posterior learns several new series in turn", {
  posterior <- bayes_vlmc(activity[1:200], 2)
  series <- list(a = new[1:20], b = new[21:60])
  found <- surprisal(posterior, series, online = TRUE)
  evidences <- vapply(0:2, FUN.VALUE = 0, function(count) {
    evidence(bayes_vlmc(c(list(activity[1:200]), unname(series)[seq_len(count)]), 2))
  })
  expect_equal(unname(vapply(found, sum, 0, na.rm = TRUE)), -diff(evidences))
  expect_identical(which(is.na(found$b)), 1:2)
  expect_equal(found$b, -log(observed(prequential(posterior, series)$b, series$b)))
})

test_that("a model that cannot learn says so, and one that can needs new data", {
  expect_warning(found <- asks$vlmc(surprisal, new, online = TRUE), "cannot learn")
  expect_identical(found, asks$vlmc(surprisal, new))
  expect_refusal(prequential(vlmc(activity), new), "`bayes_vlmc()`")
  expect_refusal(surprisal(bayes_vlmc(activity, 2), online = TRUE), "`newdata` cannot be missing")
})

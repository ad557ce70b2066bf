runs <- c(rep(list(rep(c("a", "c"), 25)), 30), rep(list(rep("b", 50)), 10))
mixture <- vlmc_mixture(runs, rep(c("A", "B"), c(30, 10)), pseudo_count = 1e-9)

test_that("each series comes whole from a component, in the mixture's proportions", {
  lengths <- rep(c(3, 0, 7), 500)
  drawn <- simulate(mixture, lengths, seed = 1)
  expect_equal(lengths(unclass(drawn)), lengths)
  kinds <- unlist(lapply(drawn, function(x) unique(x == "b")))
  expect_length(kinds, 1000)
  expect_equal(mean(!kinds), 0.75, tolerance = 0.06)
  expect_identical(simulate(mixture, lengths, seed = 1), drawn)
})

test_that("the component suits what a series starts with", {
  expect_identical(unique(unlist(simulate(mixture, rep(5, 20), seed = 1, init = "b"))), "b")
  drawn <- simulate(mixture, rep(5, 100), seed = 1, start = "observed", burnin = "auto")
  expect_setequal(vapply(drawn, function(x) mean(x == "b"), 0), 0:1)
})

test_that("a posterior draws a model for each series", {
  # After one of each value the chance is Beta(1.5, 1.5), whose standard deviation is 1/4.
  drawn <- simulate(bayes_vlmc(0:1, max_depth = 0), rep(200, 150), seed = 1)
  expect_equal(sd(vapply(drawn, mean, 0)), 0.25, tolerance = 0.15)
})

test_that("series from a posterior start as observed and stop where asked", {
  paths <- dts(rep(c("a b c", "a c"), 200), sep = " ", end = "exit")
  posterior <- bayes_vlmc(paths, 1, concentration = 1e-6)
  drawn <- simulate(posterior, rep(20, 30), seed = 1, start = "observed", until = "exit")
  expect_setequal(vapply(drawn, paste, "", collapse = " "), c("a b c exit", "a c exit"))
  expect_length(simulate(posterior, 7, burnin = "auto"), 7)
})

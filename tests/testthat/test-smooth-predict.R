test_that("every kind of answer follows the definition", {
  for_seeds(100, function() {
    case <- random_case(most = 120)
    model <- smooth_vlmc(case$data, sample(c(0, 2, 64), 1))
    x <- c(utils::head(case$codes[[1]], 15), random_codes(5, case$k))
    expected <- slow_smooth_matrix(model, case, x)
    ask <- function(type, ...) unname(predict(model, x, type, final_pred = FALSE, ...))
    expect_equal(ask("probs"), expected)
    expect_equal(rowSums(ask("probs")), rep(1, length(x)))
    expect_gt(min(ask("probs")), 0)
    expect_equal(surprisal(model, x), -log(expected[cbind(seq_along(x), x)]))
    expect_equal(c(loglikelihood(model, x)), -sum(surprisal(model, x)))
    expect_equal(ask("entropy"), -rowSums(expected * log(expected)))
    top <- ask("top", size = 2)
    expect_equal(expected[cbind(seq_along(x), top[, 1])], apply(expected, 1, max))
    expect_identical(ask("raw"), top[, 1])
  })
})

test_that("online, each value is predicted from the data and the values before it", {
  for_seeds(100, function() {
    case <- random_case()
    model <- smooth_vlmc(case$data, sample(c(1, 64), 1))
    x <- random_codes(12, case$k)
    past <- if (length(case$codes) == 1) case$codes[[1]]
    expected <- t(vapply(seq_along(x), FUN.VALUE = numeric(case$k), function(time) {
      past <- c(past, x[seq_len(time - 1)])
      last <- if (length(case$codes) == 1) 1 else length(case$codes) + 1
      case$codes[last] <- list(as.integer(past))
      case$weights[last] <- 1
      slow_smooth_probs(model, case, past)
    }))
    expect_equal(unname(prequential(model, x)), expected)
    expect_equal(surprisal(model, x, online = TRUE), -log(expected[cbind(seq_along(x), x)]))
    data <- as_new_data(x, model, "x")
    entropy <- predict_values(model, data, new_question("entropy", online = TRUE))
    expect_equal(c(entropy), -rowSums(expected * log(expected)))
  })
})

test_that("online, new series are learned in turn, with their weights and gaps", {
  model <- smooth_vlmc(activity[1:100])
  more <- list(a = replace(activity[101:140], 9, NA), b = activity[141:150])
  read <- function(x, weights = NULL) dts(x, na = "break", weights = weights)
  nats <- surprisal(model, read(more, c(2, 0)), online = TRUE)
  expect_identical(which(is.na(nats$a)), 9L)
  expect_equal(nats$a[1], surprisal(model, more$a[1]))
  expect_equal(nats$b, surprisal(update(model, read(more["a"], 2), FALSE), more$b))
})

test_that("a series that has ended is not continued", {
  model <- smooth_vlmc(dts(as.character(activity), end = "stop"))
  expect_equal(surprisal(model, "low", online = TRUE), surprisal(model, "low"))
  expect_length(update(model, "low")$data$lengths, 2)
})

test_that("many states need no matrix of values by states", {
  x <- withr::with_seed(1, sample(30000, 5000, TRUE, 1 / seq_len(30000)))
  model <- smooth_vlmc(dts(x, vals = seq_len(30000)))
  top <- predict(model, rep(x, 20), "top", size = 3)
  expect_identical(dim(top), c(100001L, 3L))
  probs <- predict(model, x[1:4], "probs")
  expect_equal(unname(top[1:5, 1]), max.col(probs, "first"))
  expect_equal(rowSums(probs), rep(1, 5))
})

test_that("simulated values have the predicted frequencies", {
  model <- smooth_vlmc(activity)
  past <- c("low", "low", "mid")
  drawn <- vapply(simulate(model, rep(4, 4000), seed = 1, init = past), as.integer, integer(4))
  expected <- predict(model, past, "probs")[4, ]
  expect_gt(chisq.test(tabulate(drawn[4, ], 3), p = expected)$p.value, 0.001)
  expect_identical(simulate(model, 50, seed = 1), simulate(model, 50, seed = 1))
  expect_length(simulate(model, 5, seed = 1, burnin = "auto"), 5)
})

test_that("simulated series open with `begin`, and stop at `until`", {
  visits <- rep(c("home shop cart", "home shop", "help home shop", "home"), 5)
  model <- smooth_vlmc(dts(visits, sep = " ", begin = "^", end = "$"))
  drawn <- simulate(model, rep(100, 200), seed = 1, until = "$")
  expect_true(all(vapply(drawn, function(x) identical(which(x == "^"), 1L), NA)))
  expect_true(all(vapply(drawn, function(x) identical(which(x == "$"), length(x)), NA)))
})

test_that("`begin` is given: it costs nothing, and is not suggested after an unknown past", {
  lines <- withr::with_seed(1, replicate(100, sample(letters, 3, TRUE), simplify = FALSE))
  read <- function(x, ...) dts(x, begin = "^", ...)
  model <- smooth_vlmc(read(lines, other = "?"))
  new <- read(c("a", "unknown", "b"))
  for (probs in list(predict(model, new, "probs", final_pred = FALSE), prequential(model, new))) {
    expect_equal(probs[[1, "^"]], 1)
    expect_lt(max(probs[-1, "^"]), 1 / 27)
    expect_equal(rowSums(probs), rep(1, 4))
    expect_gt(min(probs), 0)
  }
  expect_equal(surprisal(model, new)[1], 0)
  expect_identical(predict(model, new) == "^", c(TRUE, FALSE, FALSE, FALSE, FALSE))
  expect_equal(surprisal(as_vlmc(model), new)[1], log(4), tolerance = 0.1)
  expect_true(is.finite(summary(smooth_vlmc(read(lines[[1]])[1]))$loss))
})

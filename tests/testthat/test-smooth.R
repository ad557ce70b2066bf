test_that("a fit is the same on any number of threads, and draws no random number", {
  x <- withr::with_seed(1, known_series(20000))
  withr::local_seed(2)
  seed <- .Random.seed
  one <- withr::with_options(list(ctxtree.threads = 1), smooth_vlmc(x))
  expect_identical(withr::with_options(list(ctxtree.threads = 3), smooth_vlmc(x)), one)
  expect_identical(.Random.seed, seed)
  expect_lt(as.double(object.size(one)) / length(x), 12)
})

test_that("tiny data get sensible probabilities", {
  after <- function(x, past = x) c(utils::tail(predict(smooth_vlmc(x), past, "probs"), 1))
  expect_equal(after(c("a", "b")), c(0.5, 0.5), tolerance = 0.1)
  expect_gt(after(dts("a", vals = c("a", "b")), "a")[1], 0.5)
  expect_gt(after(c(1, 1, 2, 1, 1, 1, 1, 1))[1], 0.6)
  alternating <- after(rep(1:2, 5))
  expect_gt(alternating[1], 0.8)
  expect_gt(alternating[2], 0.04)
})

test_that("a long run leaves the other states a chance", {
  model <- smooth_vlmc(dts(rep(1, 9999), vals = 1:2))
  nats <- surprisal(model, c(rep(1, 100), 2))
  expect_equal(nats[101], log(2 * 10000), tolerance = 1e-3)
  expect_lt(max(nats[1:100]), 1e-3)
})

test_that("update() keeps the tuning, and goes on from one series or adds new ones", {
  x <- withr::with_seed(1, random_codes(90, 3, 4))
  probe <- x[c(55:65, 1:10)]
  expect_holds <- function(model, codes, weights = rep(1, length(codes))) {
    case <- list(codes = codes, weights = weights, k = 3)
    probs <- predict(model, probe, "probs", final_pred = FALSE)
    expect_equal(unname(probs), slow_smooth_matrix(model, case, probe))
  }
  model <- smooth_vlmc(x[1:60])
  longer <- update(model, x[61:90])
  expect_identical(longer[c("tuning", "validation")], model[c("tuning", "validation")])
  expect_holds(longer, list(x))
  two <- update(model, x[61:90], continues = FALSE)
  expect_holds(two, list(x[1:60], x[61:90]))
  expect_holds(update(two, x[1:9]), list(x[1:60], x[61:90], x[1:9]))
  expect_holds(update(two, x[1:9], continues = TRUE), list(x[1:60], c(x[61:90], x[1:9])))
  more <- list(x[1:9], x[5:20])
  expect_holds(update(model, dts(more, weights = c(2, 0.5))), c(list(x[1:60]), more), c(1, 2, 0.5))
})

test_that("whole weights are copies, a weight of 0 is nothing, and a common scale is no matter", {
  parts <- unname(split(activity[1:280], gl(7, 40)))
  fit <- function(x, weights = NULL) smooth_vlmc(dts(x, weights = weights), 8)
  model <- fit(parts)
  score <- function(model) surprisal(model, activity[200:289])
  expect_equal(
    score(update(model, dts(parts[1:2], weights = c(3, 1)))),
    score(update(model, parts[c(1, 1, 1, 2)]))
  )
  expect_equal(score(fit(c(parts[3], parts), c(0, rep(1, 7)))), score(model))
  expect_equal(score(fit(parts, rep(1000, 7))), score(model))
  expect_equal(score(fit(parts, rep(1e-3, 7))), score(model), tolerance = 1e-6)
})

test_that("gaps part a series, and unknown states are read as `other`", {
  gapped <- smooth_vlmc(dts(replace(activity, 100, NA), na = "break"))
  case <- list(codes = split(as.integer(activity[-100]), 1:288 > 99), weights = c(1, 1), k = 3)
  probs <- predict(gapped, activity[95:105], "probs", final_pred = FALSE)
  expect_equal(unname(probs), slow_smooth_matrix(gapped, case, as.integer(activity[95:105])))

  model <- smooth_vlmc(dts(as.character(activity), other = "?"))
  expect_identical(states(model), c("high", "low", "mid", "?"))
  expect_identical(surprisal(model, c("low", "new")), surprisal(model, c("low", "?")))
  expect_identical(states(update(model, c("low", "new"))), states(model))
})

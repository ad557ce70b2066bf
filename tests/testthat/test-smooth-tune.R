test_that("a known chain is predicted nearly as well as by the truth, and its memory is found", {
  x <- withr::with_seed(1, known_series(10000))
  model <- smooth_vlmc(x[1:5000])
  expect_lt(mean(surprisal(model, x[-(1:5000)])), 1.005 * known_loss(x[-(1:5000)]))
  expect_equal(summary(model)$loss, known_loss(x[1:5000]), tolerance = 0.005)
  expect_identical(summary(model)$memory, 3L)
})

test_that("noise is not mistaken for structure", {
  for (k in c(2, 20, 1000)) {
    x <- withr::with_seed(1, sample(k, 20000, replace = TRUE))
    model <- smooth_vlmc(dts(x[1:10000], vals = seq_len(k)))
    expect_lt(mean(surprisal(model, x[-(1:10000)])), 1.002 * log(k))
    expect_identical(summary(model)$memory, 0L)
  }
})

test_that("the loss at each depth is that of held-out series, by their weights", {
  codes <- withr::with_seed(1, lapply(c(9, 6, 8, 7, 5, 4), random_codes, k = 3, kind = 4))
  weights <- c(1, 2, 0.5, 1, 3, 1)
  model <- smooth_vlmc(dts(codes, weights = weights), 3)
  fold <- c(1:5, 1)
  loss_at <- function(depth) {
    sums <- vapply(seq_along(codes), FUN.VALUE = 0, function(i) {
      case <- list(codes = codes[fold != fold[i]], weights = weights[fold != fold[i]], k = 3)
      x <- codes[[i]]
      chance <- function(time) slow_smooth_probs(model, case, x[seq_len(time - 1)], depth)[x[time]]
      -sum(log(vapply(seq_along(x), chance, 0)))
    })
    sum(weights * sums) / sum(weights * lengths(codes))
  }
  expect_equal(summary(model)$depths$loss, vapply(0:3, loss_at, 0), tolerance = 1e-6)
})

test_that("series are held out whole, unless they are few or one outweighs the rest", {
  unit <- function(lengths) deal_folds(dts(lapply(lengths, rep_len, x = 1:2)))$unit
  expect_identical(unit(rep(10, 5)), "series")
  expect_identical(unit(rep(10, 4)), "blocks")
  expect_identical(unit(c(100, rep(10, 9))), "blocks")
})

test_that("a long series is scored on a sample that covers every phase of a cycle", {
  x <- rep(c(1L, 1L, 1L, 1L), 60000)
  x[c(FALSE, FALSE, FALSE, TRUE)] <- withr::with_seed(1, sample(2:3, 60000, replace = TRUE))
  about <- summary(smooth_vlmc(x, 4))
  expect_equal(about$scored, 60000, tolerance = 0.001)
  expect_equal(about$loss, log(2) / 4, tolerance = 0.002)
})

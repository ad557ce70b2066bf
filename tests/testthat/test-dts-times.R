test_that("times follow their values through subsets, and added values have none", {
  days <- as.Date("2024-01-01") + c(9, 0, 1)
  x <- dts(c("c", "a", "b"), time = days, step = 1, begin = "<")
  expect_identical(value_times(x), days[c(NA, 2, 3, NA, 1)])
  expect_identical(value_times(rev(x)), rev(value_times(x)))
  expect_identical(value_times(dts(ts(c(1, 2, 1), start = 1990))[2:3]), c(1991, 1992))
  expect_null(value_times(dts(1:2)))
  skip_if_not_installed("zoo")
  expect_identical(value_times(dts(zoo::zoo(cbind(1:3, 3:1), days))), rep(sort(days), 2))
})

test_that("each gap of `step` knows how many times it skips", {
  x <- dts(c(1, 2, 1, 2, 1), id = c(1, 1, 1, 2, 2), time = c(1, 2, 500, 1, 2.5), step = 1)
  expect_identical(skipped_times(x), list(at = c(3L, 6L), count = c(497, 1)))
  expect_identical(skipped_times(x[2:1]), list(at = c(2L, 6L), count = c(1, 497)))
  expect_identical(skipped_times(rev(x))$at, c(2L, 6L))
  expect_identical(skipped_times(dts(x, begin = 0))$at, c(4L, 8L))
  expect_identical(skipped_times(c(x[2], 1:2, x[1])), list(at = c(2L, 8L), count = c(1, 497)))
  expect_identical(skipped_times(dts(1:2)), list(at = integer(), count = double()))
})

test_that("long format remembers the order in which its ids appear", {
  x <- dts(c(1, 2, 1, 2), id = c("u2", "u10", "u2", "u1"), time = 4:1, end = 0)
  expect_identical(names(x)[appearance_order(x)], c("u2", "u10", "u1"))
  expect_identical(appearance_order(dts(list(b = 1:2, a = 2:1))), 1:2)
})

test_that("damaged times are refused", {
  x <- dts(1:3, time = c(1, 2, 9), step = 1)
  damage <- list(times = 1:2, skipped = list(at = 1L, count = 2), skipped = "3")
  for (case in seq_along(damage)) {
    damaged <- x
    damaged[[names(damage)[case]]] <- damage[[case]]
    expect_refusal(states(damaged), "do not fit", "damaged")
  }
})

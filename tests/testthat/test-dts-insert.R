test_that("`end` closes each series, as the last state", {
  paths <- list(p = c("home", "shop"), q = "home", r = character())
  closed <- dts(paths, end = "exit", weights = 1:3)
  expected <- dts(lapply(paths, c, "exit"), vals = c("home", "shop", "exit"), weights = 1:3)
  expected$roles <- list(end = 3L)
  expect_identical(closed, expected)
  expect_identical(dts(dts(paths, weights = 1:3), end = "exit"), expected)
  expect_identical(dts_data(dts(c("a", NA), na = "break", end = "z")), c("a", NA, "z"))
})

test_that("`end` keeps the type of the states where it can", {
  expect_identical(states(dts(2:1, end = 0L)), c(1L, 2L, 0L))
  expect_identical(states(dts(2:1, end = "end")), c("1", "2", "end"))
  expect_identical(levels(states(dts(factor("b"), end = "a"))), c("b", "a"))
  expect_identical(states(dts("b", vals = c("a", "b"), end = "a")), c("a", "b"))
})

test_that("a row ends before its padding", {
  rows <- data.frame(t1 = c("a", NA, NA), t2 = c("b", "a", NA), t3 = c("a", NA, NA))
  expect_identical(
    unname(as.matrix(dts_data(dts(rows, end = "z")))),
    rbind(c("a", "b", "a", "z"), c(NA, "a", "z", NA), c("z", NA, NA, NA))
  )
})

test_that("long format has ends, and results still line up with its rows", {
  long <- dts(c("a", "b", "b"), id = c(2, 1, 2), weights = c(5, 3, 5), end = "z")
  expect_identical(as.list(long), list("1" = c("b", "z"), "2" = c("a", "b", "z")))
  expect_identical(dts_data(long), c("a", "b", "b"))
  expect_length(predict(vlmc(long), long), 3)
})

test_that("an `end` that is a value already is refused", {
  expect_refusal(dts(c("a", "b"), end = "b"), "position 2")
})

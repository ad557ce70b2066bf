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

test_that("`begin` opens each series, whatever the shape", {
  paths <- list(p = c("b", "a"), q = "a")
  expected <- list(p = c("go", "b", "a", "stop"), q = c("go", "a", "stop"))
  enclose <- function(...) dts(..., begin = "go", end = "stop")
  shapes <- list(
    enclose(paths),
    enclose(c(p = "b a", q = "a"), sep = " "),
    enclose(c("a", "a", "b"), id = c("q", "p", "p"), time = c(1, 9, 2)),
    enclose(rbind(p = c("b", "a"), q = c(NA, "a"))),
    dts(dts(paths, end = "stop"), begin = "go"),
    c(enclose(paths["p"]), enclose(paths["q"]))
  )
  for (data in shapes) {
    expect_identical(as.list(c(data)), expected)
    expect_identical(states(data), c("a", "b", "go", "stop"))
    expect_identical(data$roles, list(begin = 3L, end = 4L))
    expect_identical(as.list(c(data["q"])), expected["q"])
    expect_identical(rev(data)$roles, list(begin = 4L, end = 3L))
  }
})

test_that("predictions have a place for `begin`, but in long format", {
  rows <- dts(data.frame(t1 = c("a", NA), t2 = c("b", "a")), begin = "go")
  expect_identical(unname(as.matrix(rows)), rbind(c("go", "a", "b"), c(NA, "go", "a")))
  expect_named(predict(vlmc(rows), rows), c("begin", "t1", "t2"))
  long <- dts(rep(c("b", "a"), 20), id = rep(1:20, each = 2), time = rep(2:1, 20), begin = "go")
  expect_identical(predict(vlmc(long), long), rep(c("b", "a"), 20))
})

test_that("`begin` tells a state that opens a series from the same state later on", {
  lives <- rep(c("ill dead", "ill well ill well", "ill dead", "ill well"), 100)
  death <- function(past, ...) {
    unname(predict(vlmc(dts(lives, sep = " ", ...)), past, "probs")[length(past) + 1, "dead"])
  }
  expect_equal(death("ill"), 0.4)
  expect_equal(death(c("born", "ill"), begin = "born"), 0.5)
})

test_that("a `begin` needs a name of its own", {
  expect_refusal(dts(c("a", "b"), begin = "b"), "position 2")
  expect_refusal(dts(c("a", "b"), begin = "z", end = "z"), "`begin` already")
  expect_refusal(dts(c("a", "b"), begin = c("y", "z")), "a single string")
})

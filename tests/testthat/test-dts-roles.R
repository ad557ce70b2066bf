role_labels <- function(data) {
  lapply(data$roles, function(codes) as.character(data$states[codes]))
}

test_that("`end` is remembered through subsets and recoding", {
  paths <- dts(c("b z", "b"), sep = " ", end = "exit")
  expect_identical(paths$roles, list(end = 3L))
  expect_identical(paths[2]$roles, list(end = 3L))
  expect_identical(dts(paths, vals = c("exit", "z", "b"))$roles, list(end = 1L))
  expect_identical(dts(paths, na = "break", na_values = "b")$roles, list(end = 2L))
  expect_null(dts(paths, na = "break", na_values = "exit")$roles)
  expect_identical(rev(paths)$roles, list(begin = 3L))
  expect_identical(rev(rev(paths)), paths)
})

test_that("`c()` keeps every end, and keeps them last", {
  both <- c(dts(c("b", "z"), end = "exit"), dts("y", end = "buy"), "x")
  expect_identical(states(both), c("b", "x", "y", "z", "buy", "exit"))
  expect_identical(role_labels(both), list(end = c("buy", "exit")))
  expect_identical(as.list(both), list(c("b", "z", "exit"), c("y", "buy"), "x"))
  levelled <- c(dts(factor("b"), end = "exit"), dts(factor("a"), end = "exit"))
  expect_identical(states(levelled), factor(c("b", "a", "exit"), c("b", "a", "exit")))
})

test_that("an end that is followed is no end", {
  closed <- dts(c("a", "b"), end = "exit")
  expect_null(c(closed, c("exit", "a"))$roles)
  expect_identical(c(closed, c("a", "exit"))$roles, list(end = 3L))
  expect_null(closed[c(3, 1)]$roles)
  expect_identical(closed[1:2]$roles, list(end = 3L))
})

test_that("damaged roles are refused", {
  closed <- dts(c("a", "b"), end = "exit")
  for (roles in list(list(end = 4L), list(end = "exit"), list(3L), 3L, list(other = 1:2))) {
    closed$roles <- roles
    expect_error(states(closed), class = "ctxtree_error")
  }
})

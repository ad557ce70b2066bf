rows <- dts(rbind(p = c(NA, "a", NA, "b"), q = c("b", "b", NA, NA), r = NA), na = "break")

test_that("lengths count gaps, but not padding", {
  expect_identical(lengths(rows), c(p = 3L, q = 2L, r = 0L))
  expect_identical(lengths(rows, use.names = FALSE), c(3L, 2L, 0L))
  expect_identical(lengths(dts(tiny)), length(tiny))
})

test_that("a summary counts states by weight", {
  weighted <- summary(dts(rows, weights = c(0.5, 2, 1)))
  expect_identical(
    weighted$states,
    data.frame(state = c("a", "b"), count = c(0.5, 4.5), share = c(0.1, 0.9))
  )
  expect_identical(summary(rows)$states$count, c(1L, 3L))
  expect_snapshot(weighted)
})

test_that("c() keeps series apart, with their names and weights", {
  expect_identical(
    c(rows, NULL, s = dts(c("c", "a"), weights = 2), list(t = "a")),
    dts(
      list(p = c("a", NA, "b"), q = c("b", "b"), r = character(), s = c("c", "a"), t = "a"),
      na = "break",
      weights = c(1, 1, 1, 2, 1)
    )
  )
  closed <- dts(c("b", "c"), end = "a")
  expect_identical(c(closed, closed), dts(list(c("b", "c"), c("b", "c")), end = "a"))
  expect_warning(c(closed, c("B", "C")), class = "ctxtree_warning_case")
  expect_refusal(c(closed, mean), "`...`")
})

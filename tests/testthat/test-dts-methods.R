test_that("one series acts as a vector and keeps its states", {
  x <- dts(c("a", "b", "c", "a"))
  expect_identical(length(x), 4L)
  expect_identical(x[[2]], "b")
  expect_identical(x[-3], dts(c("a", "b", "a"), vals = c("a", "b", "c")))
  expect_identical(dts_data(rev(x)), c("a", "c", "b", "a"))
  expect_refusal(x[5], "`i`")
})

test_that("many series act as a list and keep their weights", {
  x <- dts(list(p = 1:3, q = 2:1), weights = c(2, 3))
  expect_identical(length(x), 2L)
  expect_identical(x["q"], dts(list(q = 2:1), vals = 1:3, weights = 3))
  expect_identical(x[[1]], 1:3)
  expect_identical(as.list(rev(x)), list(p = 3:1, q = 1:2))
})

test_that("series print briefly", {
  expect_snapshot({
    dts(activity)
    print(dts(list(p = c(1, NA, 2), q = 2, r = 1), na = "break", weights = 1:3), n = 2)
    str(dts(tiny))
  })
})

test_that("as.matrix() gives a table's values, or says why it cannot", {
  rows <- rbind(c(1, 2, 2), c(2, 1, NA))
  expect_identical(as.matrix(dts(rows)), rows)
  expect_refusal(as.matrix(dts(list(1, 1:2))), "list of series")
  expect_identical(dim(as.matrix(suffix_tree("cacao"))), dim(as.data.frame(suffix_tree("cacao"))))
})

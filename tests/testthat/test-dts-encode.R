test_that("states are the sorted distinct values, of one vector or of many", {
  latin1 <- iconv("\u00e9", "UTF-8", "latin1")
  pools <- list(
    c("b", "B2", "a10", "a9", "_", "NA", "\u00e9", latin1, "z", NA),
    c(-3L, 0L, 7L, .Machine$integer.max, NA),
    c(-Inf, -1.5, -0, 0, 5e-324, 2, Inf, NaN, NA)
  )
  for_seeds(30, function() {
    x <- sample(sample(pools, 1)[[1]], 24, TRUE)
    expected <- list(codes = match(x, sort(unique(x))), states = sort(unique(x)))
    expect_identical(encode(x, "x"), expected)
    expect_identical(encode_all(split_lengths(x, c(5L, 0L, 19L)), "x")[1:2], expected)
  })
})

test_that("vectors that R has not yet written out are read", {
  expect_identical(dts_data(dts(list(1:3, 3:2))), list(1:3, 3:2))
  expect_identical(dts_data(dts(list(as.character(1:3), "2"))), list(c("1", "2", "3"), "2"))
})

test_that("a list of long factors is joined in order", {
  withr::local_seed(1)
  x <- lapply(c(3e5, 0, 9e5, 1), function(size) factor(sample(3, size, TRUE), 1:3))
  expect_true(identical(dts_data(dts(x)), x))
})

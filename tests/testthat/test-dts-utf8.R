native <- rawToChar(as.raw(c(0x63, 0x61, 0x66, 0xc3, 0xa9)))

test_that("accents survive the C locale", {
  # Windows gives the C locale a code page.
  skip_on_os("windows")
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  x <- c(native, "a", "caf\u00e9", iconv("caf\u00e9", "UTF-8", "latin1"), "a")
  expected <- c("caf\u00e9", "a")[c(1, 2, 1, 1, 2)]
  expect_identical(dts_data(dts(x)), expected)
  expect_identical(dts_data(dts(x, vals = c("a", native))), expected)
  expect_identical(as.character(dts_data(dts(factor(x[1:2])))), expected[1:2])
  expect_identical(dts_data(dts(native, sep = "")), c("c", "a", "f", "\u00e9"))
  expect_identical(states(dts(c(x, "a"), na = "break", na_values = native)), "a")
  expect_identical(as_new_data(x, vlmc(expected), "x")$codes, c(2L, 1L, 2L, 2L, 1L))
  weights <- stats::setNames(1:2, c(native, "a"))
  expect_identical(dts(1:5, id = x, weights = weights)[native]$weights, 1)
  expect_refusal(dts(c("a", rawToChar(as.raw(0xe9)))), "fileEncoding")
})

test_that("no latin1 byte turns into an escape", {
  text <- `Encoding<-`(rawToChar(as.raw(c(0x80, 0x81)), multiple = TRUE), "latin1")
  expect_identical(dts_data(dts(text)), c("\u20ac", "\u0081"))
})

test_that("a list keeps names and empty series, over the union of its states", {
  x <- list(a = c(2L, 1L), b = NULL, c = c(3.5, 1), d = logical())
  expect_identical(dts_data(dts(x)), list(a = c(2, 1), b = double(), c = c(3.5, 1), d = double()))
  factors <- list(factor(c("b", "a"), c("b", "a")), factor(c("a", "c")))
  expect_identical(levels(states(dts(factors))), c("b", "a", "c"))
  expect_identical(lapply(dts_data(dts(factors)), as.character), lapply(factors, as.character))
  expect_identical(dts_data(dts(list(1:2, "1"))), list(c("1", "2"), "1"))
})

test_that("a list of things that are no series is refused", {
  expect_refusal(dts(list(1:2, list(1))), "`x` holds")
  expect_refusal(dts(list(diag(2))), "`x` holds")
  expect_refusal(dts(list(Sys.Date())), "Date")
})

test_that("strings are split by character or by separator", {
  expect_identical(dts_data(dts("ba\u00e9", sep = "")), c("b", "a", "\u00e9"))
  expect_identical(
    dts_data(dts(c(x = "up-down", y = "", z = "up--"), c("", "down", "up"), sep = "-")),
    list(x = c("up", "down"), y = character(), z = c("up", "", ""))
  )
  expect_identical(
    dts_data(dts(c("ab", NA, "b"), sep = "", na = "break")),
    list(c("a", "b"), NA_character_, "b")
  )
  expect_refusal(dts(c("ab", NA), sep = ""), "series 2", "series")
  expect_refusal(dts(1:3, sep = ""), "`sep`")
})

test_that("a separator may be a letter of the string", {
  expect_identical(dts_data(dts("NAxNA", vals = "NA", sep = "x")), c("NA", "NA"))
})

test_that("a raw vector is a string of bytes", {
  expect_identical(dts(charToRaw("gattaca")), dts("gattaca", sep = ""))
  expect_identical(dts_data(dts(as.raw(c(0, 97, 255)))), c("00", "a", "ff"))
})

test_that("an unsplit string gets an error that names `sep`", {
  expect_refusal(vlmc("acgtacgt"), "sep", "series")
  expect_refusal(vlmc(list("acgt", "ttga")), "sep", "series")
  expect_refusal(predict(vlmc(c("a", "c")), "acca"), "sep", "state")
})

test_that("FASTA files are read whether split or not", {
  skip_if_not_installed("seqinr")
  file <- withr::local_tempfile(lines = c(">one", "acgt", "ac", ">two", "ttg"))
  expected <- dts(c(one = "acgtac", two = "ttg"), sep = "")
  expect_identical(dts(seqinr::read.fasta(file)), expected)
  expect_identical(dts(seqinr::read.fasta(file, as.string = TRUE)), expected)
})

test_that("a label is one state in any encoding", {
  utf8 <- "\u00e9t\u00e9"
  latin1 <- iconv(utf8, "UTF-8", "latin1")
  expect_length(states(dts(c(utf8, latin1, "a"))), 2)
  expect_length(states(dts(list(factor(c(utf8, utf8)), factor(latin1)))), 1)
  expect_length(states(dts(c(utf8, latin1), sep = "")), 2)
  expect_refusal(dts(`Encoding<-`("\xe9", "UTF-8")), "encoding")
})

test_that("time series are read as their values", {
  expect_identical(dts_data(dts(ts(tiny, start = 1990))), tiny)
  columns <- list(a = tiny, b = 1 - tiny)
  expect_identical(dts_data(dts(ts(do.call(cbind, columns)))), columns)
})

test_that("a table of one column of strings has a series a row", {
  expect_identical(dts_data(dts(data.frame(word = c("ab", "b")), sep = "")), list(c("a", "b"), "b"))
})

test_that("lists that are no series are refused", {
  expect_refusal(dts(as.POSIXlt("2020-01-01")), "POSIXlt")
  expect_refusal(vlmc(vlmc(tiny)), "ctxtree_vlmc")
})

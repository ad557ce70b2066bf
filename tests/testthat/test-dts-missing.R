test_that("blanks at the ends of a row are padding", {
  text <- "t1,t2,t3\n,work,home\nhome,work, \nwork,,"
  expected <- dts(read.csv(text = text, na.strings = c("", " ")))
  expect_identical(expect_no_warning(dts(read.csv(text = text))), expected)
  expect_identical(
    levels(states(dts(read.csv(text = text, stringsAsFactors = TRUE)))),
    c("home", "work")
  )
})

test_that("a blank within a row is a gap if gaps are allowed, and else a state", {
  rows <- rbind(c("a", "", "b", ""), c("", NA, "a", "a"))
  expect_warning(kept <- dts(rows), "position 2 of series 1", class = "ctxtree_warning_blank")
  expect_identical(dts_data(kept), rbind(c("a", "", "b", NA), c(NA, NA, "a", "a")))
  expect_identical(dts_data(dts(rows, na = "break")), replace(rows, rows == "", NA))
})

test_that("`vals` makes a blank a state, in new data too", {
  rows <- rbind(c("a", "", ""), c("", "a", "a"))
  declared <- expect_no_warning(dts(rows, vals = c("", "a"), na = "break"))
  expect_identical(dts_data(declared), rows)
  expect_identical(dts(declared, na = "break"), declared)
  expect_identical(as_new_data(rows, vlmc(declared), "x"), declared)
})

test_that("empty fields and the text NA are blanks between separators", {
  lines <- c("a,b,,", "b,NA,a, ")
  expect_identical(
    dts_data(dts(lines, sep = ",", na = "break")),
    list(c("a", "b", NA, NA), c("b", NA, "a", NA))
  )
  expect_warning(dts(lines, sep = ","), "\"NA\"", class = "ctxtree_warning_blank")
  expect_length(states(dts(c("NA", "EU", "NA"), na = "break")), 2)
})

test_that("a space among the letters of a text is a letter", {
  letters <- strsplit("hello world", "")[[1]]
  expect_identical(dts_data(dts("a b", sep = "", na = "break")), c("a", " ", "b"))
  expect_identical(dts_data(dts(charToRaw("a b"), na = "break")), c("a", " ", "b"))
  expect_identical(dts_data(expect_no_warning(dts(letters))), letters)
  expect_identical(dts_data(dts(c("a", " ", "b", "a"), na = "break")), c("a", NA, "b", "a"))
})

test_that("`na_values` that miss their mark get a warning", {
  read <- function(x, na_values) dts(x, sep = "", na = "break", na_values = na_values)
  expect_warning(read("ACNGT", "n"), "\"n\"", class = "ctxtree_warning_na_values")
  expect_warning(read("ACN-GT", c("n", "-")), "\"n\"", class = "ctxtree_warning_na_values")
  expect_no_warning(read("ACNGT", c("N", "-", NA)))
})

sequences <- c(one = "ACGTN-", two = "TTGA")

test_that("ape's sequences are their letters", {
  skip_if_not_installed("ape")
  letters <- strsplit(tolower(sequences), "")
  rows <- rbind(one = c("a", "c", "n"), two = c("t", "-", "a"))
  for (x in list(letters$one, letters, rows)) {
    expect_identical(dts(ape::as.DNAbin(x)), dts(x))
  }
  file <- withr::local_tempfile(lines = c(">one", sequences[1], ">two", sequences[2]))
  expect_identical(dts(ape::read.FASTA(file)), dts(letters))
  expect_identical(dts(ape::read.FASTA(file, "AA")), dts(sequences, sep = ""))
})

test_that("Biostrings' strings and sets are their letters, and masks are gaps", {
  skip_if_not_installed("Biostrings")
  set <- Biostrings::DNAStringSet(sequences)
  expect_identical(dts(set), dts(sequences, sep = ""))
  expect_identical(dts(as.list(set)), dts(set))
  expect_identical(dts(set[1]), dts(as.list(sequences[1]), sep = ""))
  expect_identical(dts(set[[2]]), dts("TTGA", sep = ""))
  expect_identical(dts_data(dts(Biostrings::maskMotif(set[[2]], "G"))), c("T", "T", NA, "A"))
  expect_identical(occurrences(suffix_tree(set[[1]]), Biostrings::DNAString("GT")), 3L)
})

test_that("labelled values are their labels, and user-missing codes are missing", {
  skip_if_not_installed("haven")
  labels <- c(work = 1, home = 2, refused = -9)
  x <- haven::labelled_spss(c(1, 2, -9, 3, 1, 99), labels, na_values = -9, na_range = c(90, Inf))
  expect_identical(
    dts_data(dts(x, na = "break")),
    factor(c("work", "home", NA, "3", "work", NA), c("work", "home", "3"))
  )
  expect_refusal(vlmc(x), "position 3", "series")
  expect_identical(dts_data(dts(x, vals = 1:3, na = "break")), c(1L, 2L, NA, 3L, 1L, NA))
  expect_identical(levels(states(dts(x, na = "break", na_values = 2))), c("work", "3"))
  expect_identical(predict(vlmc(rep(c(1, 2), 9)), x[1:2])[2:3], c(2, 1))
})

test_that("each labelled column has its own labels, and one label for two codes merges nothing", {
  skip_if_not_installed("haven")
  first <- haven::labelled(1:2, c(no = 1L, yes = 2L))
  second <- haven::labelled(1:2, c(yes = 1L, no = 2L))
  expect_identical(as.character(dts(data.frame(first, second))[[1]]), c("no", "yes"))
  expect_identical(
    levels(states(dts(haven::labelled(1:2, c(a = 1L, a = 2L))))),
    c("[1] a", "[2] a")
  )
})

test_that("64-bit integers keep every digit as states, ids and times", {
  skip_if_not_installed("bit64")
  text <- c("9007199254740993", "-5000000001", "9007199254740992", "-5000000001")
  wide <- bit64::as.integer64(text)
  small <- bit64::as.integer64(c(5, -3, NA, 5))
  expect_identical(dts_data(dts(wide)), text)
  expect_identical(dts(small, na = "break"), dts(c(5L, -3L, NA, 5L), na = "break"))
  expect_identical(dts_data(dts(list(wide, small[1:2]))), list(text, c("5", "-3")))
  expect_identical(states(dts(5L, vals = small[1:2])), c(5L, -3L))
  expect_identical(lengths(dts(1:4, id = wide)), stats::setNames(c(2L, 1L, 1L), text[c(2, 3, 1)]))
  expect_identical(dts(1:3, time = wide[1:3], step = 1)[[1]], c(2L, NA, 3L, 1L))
})

test_that("zoo series are read as their values", {
  skip_if_not_installed("zoo")
  expect_identical(dts_data(dts(zoo::zoo(activity))), activity)
  expect_identical(dts(list(zoo::zoo(activity), zoo::zoo(tiny))), dts(list(activity, tiny)))
  columns <- list(a = tiny, b = 1 - tiny)
  expect_identical(dts_data(dts(zoo::zoo(do.call(cbind, columns)))), columns)
})

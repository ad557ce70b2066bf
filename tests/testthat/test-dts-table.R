rows <- rbind(p = c(NA, "a", "b", "a"), q = c("b", "b", NA, NA), r = NA)
colnames(rows) <- paste0("t", 1:4)

test_that("a row is a series, and NA at its ends is padding", {
  expected <- listed_counts(ctx_tree(list(c("a", "b", "a"), c("b", "b")), min_size = 1))
  for (table in list(rows, as.data.frame(rows))) {
    expect_identical(listed_counts(ctx_tree(table, min_size = 1)), expected)
    expect_identical(dts_data(dts(table)), table)
  }
})

test_that("NA within a row is a gap", {
  holed <- rbind(c(1, 2, 1), c(1, NA, 2))
  expect_refusal(dts(holed), "position 2 of series 2", "series")
  expect_identical(dts_data(dts(holed, na = "break")), holed)
})

test_that("a table of one column is one series", {
  expect_identical(dts(data.frame(x = activity)), dts(activity))
  expect_identical(dts(cbind(tiny)), dts(tiny))
})

test_that("tibbles and data.tables are data frames", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  table <- data.frame(rows, row.names = NULL)
  expect_identical(dts(tibble::as_tibble(table)), dts(table))
  expect_identical(dts(data.table::as.data.table(table)), dts(table))
})

test_that("long format comes in any row order, with any kind of time", {
  series <- list(a = tiny, b = rev(tiny)[1:6])
  shuffle <- withr::with_seed(1, sample(16))
  state <- unlist(series, use.names = FALSE)[shuffle]
  id <- rep(names(series), lengths(series))[shuffle]
  step <- sequence(lengths(series))[shuffle]
  for (time in list(step / 2, as.Date("2020-01-01") + step, as.POSIXct("2020-01-01") + step)) {
    long <- dts(state, id = id, time = time)
    expect_identical(as.list(long), series)
    expect_identical(dts_data(long), state)
  }
})

test_that("bad keys are refused", {
  expect_refusal(
    dts(1:3, id = c("u", "v", "u"), time = c(5, 5, 5)),
    "\"u\", in rows 1 and 3",
    "series"
  )
  expect_refusal(dts(1:3, id = c(1, NA, 1)), "`id` is missing in row 2", "series")
  expect_refusal(dts(1:3, id = 1:2), "`id`")
  expect_refusal(dts(1:3, time = c("1", "2", "10")), "`time`")
  expect_refusal(dts(c(1, NA, 2), time = 3:1), "row 2", "series")
})

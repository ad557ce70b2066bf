test_that("equal times can stay in row order", {
  x <- dts(c("c", "b", "a", "d"), time = c(2, 1, 1, 2), ties = "order")
  expect_identical(x[[1]], c("b", "a", "c", "d"))
  expect_refusal(dts(1:2, time = c(1, 1)), "ties = \"order\"", "series")
})

test_that("a skipped time breaks a series, and results still line up with the rows", {
  state <- c("a", "b", "a", "b", "b", "a")
  id <- c(1, 1, 1, 1, 2, 2)
  x <- dts(state, id = id, time = c(6, 1, 5, 2, 20, 21), step = 1, weights = id)
  expect_identical(as.list(x), list("1" = c("b", "b", NA, "a", "a"), "2" = c("b", "a")))
  expect_identical(dts_data(x), state)
  expect_identical(dts(x, weights = id), x)
  expect_length(predict(vlmc(x), x), 6)
  expect_refusal(dts(c(1, NA, 2), time = 1:3, step = 1), "row 2", "series")
})

test_that("a step is in the units of the time, and forgives rounding", {
  gaps <- function(time, step) {
    which(is.na(dts(seq_along(time) %% 2, time = time, step = step)$codes))
  }
  days <- as.Date("2024-01-01") + c(0, 7, 21, 28)
  for (time in list(days, as.POSIXct(days), days - days[1])) {
    expect_identical(gaps(time, as.difftime(1, units = "weeks")), 3L)
  }
  expect_identical(gaps(days, 7), 3L)
  expect_identical(gaps(1.7e9 + (1:50) / 10, 0.1), integer())
  expect_refusal(dts(1:2, step = 1), "`time` is NULL")
  expect_refusal(gaps(1:2, as.difftime(1, units = "days")), "no units")
})

test_that("a column that does not exist gets a warning, and a plain NULL does not", {
  d <- data.frame(ID = c(1, 1, 2, 2), s = c("a", "b", "b", "a"))
  expect_warning(
    dts(d$s, id = d$id),
    "`d$id` is NULL",
    fixed = TRUE,
    class = "ctxtree_warning_null"
  )
  expect_warning(dts(d$s, time = d[["day"]]), "`time`", class = "ctxtree_warning_null")
  expect_warning(dts(1:2, weights = d$w), "`weights`", class = "ctxtree_warning_null")
  wrapper <- function(x, id = NULL, settings = list()) dts(x, id = id, weights = settings$weights)
  expect_no_warning(wrapper(d$s))
})

test_that("shuffled rows are read as `order()` would sort them", {
  for_seeds(20, function() {
    size <- sample(2:200, 1)
    text <- c("u10", "U2", "u1", "\u00e9", "u100000000a", "u100000000")
    id <- sample(sample(list(text, -2:2, 1:3 / 2), 1)[[1]], size, TRUE)
    time <- sample(-40:40, size, TRUE)
    time <- sample(list(time, time / 4, .POSIXct(time + 0.5, "UTC"), .Date(time)), 1)[[1]]
    state <- sample(c("a", "b", "c"), size, TRUE)
    rows <- order(id, time, method = "radix")
    x <- suppressWarnings(dts(state, id = id, time = time, ties = "order"))
    expect_identical(as.list(x), split(state[rows], factor(id[rows], unique(id[rows]))))
    expect_identical(value_times(x), time[rows])
    expect_identical(dts_data(x), state)
  })
})

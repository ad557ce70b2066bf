test_that("an empty shard is skipped, however it is empty", {
  series <- list(c("a", "b", "a"), c("b", "b", "a"))
  empty <- list(NULL, character(), list(), NA, data.frame(a = character(), b = character()))
  for (nothing in empty) {
    parts <- list(nothing, series[[1]], nothing, series[[2]])
    read <- function(x) if (!is.null(x)) dts(x, na = "break")
    expect_identical(expect_silent(vlmc(shards(parts, read))), vlmc(series))
  }
  expect_identical(vlmc(shards(list(series[[1]], integer()), identity)), vlmc(series[[1]]))
  expect_refusal(vlmc(shards(1:2, function(i) NULL)), "no shard has a value", "series")
  closed <- function(x) dts(x, begin = "in", end = "out")
  expect_identical(vlmc(shards(c(series, list(character())), closed)), vlmc(closed(series)))
})

test_that("an empty piece does not take the rest of its shard with it", {
  read <- function(x) c(dts(character()), dts(x))
  expect_identical(vlmc(shards(list(c("a", "b", "a")), read)), vlmc(c("a", "b", "a")))
})

test_that("roles, final states and starts are those of all the data", {
  series <- list(c("a", "z"), c("b", "z", "paid"), c("y", "a", "paid"), c("b", "a", "z"))
  readers <- list(
    dts,
    function(x) dts(x, end = "END"),
    function(x) dts(x, begin = "BEGIN", end = "END", other = "?"),
    function(x) dts(x, vals = c("z", "a"), other = "?", end = "END")
  )
  for (read in readers) {
    model <- vlmc(shards(list(series[1], series[2], series[3:4]), read), 0.5)
    expect_identical(model, vlmc(read(series), 0.5))
  }
  model <- vlmc(shards(series, identity))
  expect_identical(states(model)[final_states(model)], "paid")
})

test_that("numbers keep their order beside an end that is text", {
  series <- list(c(2, 10, 2), c(1, 9, 10))
  for (end in list("END", 0)) {
    read <- function(x) dts(x, end = end)
    expect_identical(vlmc(shards(series, read)), vlmc(read(series)))
  }
})

test_that("a begin or an end that another shard has within a series is a plain state", {
  parts <- list(dts(c("a", "b"), begin = "in", end = "out"), dts(c("a", "in", "out", "b")))
  model <- vlmc(shards(parts, identity))
  expect_length(model$roles, 0)
  expect_length(final_states(model), 0)
})

test_that("min_count is refused, with a remedy that works", {
  series <- list(c("a", "b", "a", "c"), c("b", "b", "a", "d"))
  lumped <- function(x) dts(x, other = "?", min_count = 2)
  expect_refusal(vlmc(shards(series, lumped)), "`dts(x, vals = , other = )`")
  listed <- function(x) dts(x, vals = c("a", "b"), other = "?")
  expect_identical(vlmc(shards(series, listed)), vlmc(lumped(series)))
  expect_identical(vlmc(shards(list(series), lumped)), vlmc(lumped(series)))
})

test_that("shards that cannot be fitted are refused as their series would be", {
  expect_refusal(vlmc(shards(list("a", c("a", "a")), identity)), "only one state", "series")
  weightless <- shards(list(tiny, rev(tiny)), function(x) dts(x, weights = 0))
  expect_refusal(vlmc(weightless), "`weights` are 0", "series")
})

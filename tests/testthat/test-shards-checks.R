valid_calls <- list(
  shards = list(x = 1:2, read = identity)
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  atoms <- c("complex", "na", "nan", "negative", "fraction", "huge", "text")
  expect_checked_arguments(valid_calls, list(x = atoms, read = "closure"))
})

#' Simulate under a progress `handler`. Each value takes thousands of steps, so the core reports.
simulate_slowly <- function(handler) {
  model <- vlmc(rep(c(rep(0, 20000), 1), 2), max_depth = Inf, prune = FALSE)
  withr::local_options(ctxtree.progress_after = 0)
  withr::local_seed(1)
  series <- withCallingHandlers(simulate(model, 60000), message = handler)
  list(series, runif(1))
}

test_that("handlers see progress, and their draws leave the stream alone", {
  skip_on_cran()
  heard <- 0
  drawing <- simulate_slowly(function(message) {
    heard <<- heard + 1
    runif(1)
    invokeRestart("muffleMessage")
  })
  expect_gt(heard, 0)
  expect_identical(drawing, suppressMessages(simulate_slowly(identity)))
  expect_identical(drawing[[2]], withr::with_seed(1, runif(60001)[60001]))
})

test_that("suppressMessages() silences progress", {
  skip_on_cran()
  printed <- capture.output(
    invisible(suppressMessages(simulate_slowly(identity))),
    type = "message"
  )
  expect_identical(printed, character())
})

test_that("a handler can leave the call", {
  skip_on_cran()
  left <- suppressMessages(withRestarts(
    simulate_slowly(function(message) tryInvokeRestart("leave", "left")),
    leave = identity
  ))
  expect_identical(left, "left")
})

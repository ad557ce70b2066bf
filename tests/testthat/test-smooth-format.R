#' What `fixtures/format-1-smooth.rds` was fitted to
saved_case <- list(
  codes = unname(split(as.integer(activity), rep(1:2, c(189, 100)))),
  weights = c(1, 2.5),
  k = 3
)

test_that("a model saved in format 1 opens whole", {
  model <- readRDS(test_path("fixtures", "format-1-smooth.rds"))
  probs <- predict(model, activity[1:20], "probs", final_pred = FALSE)
  expect_equal(unname(probs), slow_smooth_matrix(model, saved_case, as.integer(activity[1:20])))
  expect_output(print(summary(model)), "Cross-validated loss")
  expect_equal(nobs(update(model, activity[1:5])), 189 + 250 + 5)
  expect_true(is_vlmc(as_vlmc(model)))
})

test_that("a model is plain data", {
  model <- smooth_vlmc(activity)
  copy <- unserialize(serialize(model, NULL, refhook = function(x) stop("not plain")))
  expect_identical(copy, model)
  expect_identical(surprisal(copy, activity), surprisal(model, activity))
})

test_that("damage to any field is refused", {
  model <- smooth_vlmc(activity, 10)
  damage <- expression(
    x$data <- NULL,
    x$data$codes[5] <- 9L,
    x$data$codes <- rev(x$data$codes),
    x$states <- rev(x$states),
    x$max_depth <- 11L,
    x$max_depth <- NULL,
    x$unit <- 0,
    x$unit <- NULL,
    x$starts <- NULL,
    x$final <- 7L,
    x$order <- NULL,
    x$order$position[3] <- NA,
    x$order$position[3] <- x$order$position[4],
    x$order$position <- rev(x$order$position),
    x$order$shared <- x$order$shared[-1],
    x$order$shared[50] <- as.raw(200),
    x$order$shared[] <- as.raw(0),
    x$tuning <- 1,
    x$tuning$discount[1] <- 1,
    x$tuning$blend <- x$tuning$blend[, -1],
    x$tuning$strength[2] <- NaN,
    x$validation$loss <- NULL,
    x$validation$fold_unit <- NA
  )
  for (change in damage) {
    x <- model
    eval(change)
    expect_refusal(surprisal(x, activity), "`model` is damaged", "damaged")
  }
  model$format_version <- 99L
  expect_refusal(print(model), "format 99", "version")
})

x <- withr::with_seed(1, known_series(10000))
model <- smooth_vlmc(x[1:5000])

test_that("the contexts of a known chain are kept first, and lose next to nothing", {
  small <- as_vlmc(model, size = 4)
  expect_identical(depth(small), 3L)
  loss <- function(model) mean(surprisal(model, x[-(1:5000)]))
  expect_lt(loss(small), 1.002 * loss(model))
  held_out <- summary(model)$depths$loss
  expect_equal(as_vlmc(model, size = 1)$loss, held_out[1] - held_out[65], tolerance = 0.05)
})

test_that("`size` and `loss` are both bounds", {
  for_seeds(6, function() {
    model <- smooth_vlmc(random_case(most = 200)$data)
    size <- sample(12, 1)
    expect_lte(context_number(as_vlmc(model, size = size)), size)
    expect_lte(as_vlmc(model, loss = 0.02)$loss, 0.02)
    expect_equal(as_vlmc(model, loss = 0)$loss, 0)
  })
  expect_equal(context_number(as_vlmc(model, size = 20)), 20)
  expect_equal(context_number(as_vlmc(model, size = 2, loss = 0)), 2)
  expect_equal(context_number(as_vlmc(model, size = 20, loss = 1)), 1)
})

test_that("each kept context predicts as the model does when it is cut there", {
  for_seeds(6, function() {
    case <- random_case(most = 100)
    model <- smooth_vlmc(case$data)
    small <- as_vlmc(model, size = 12)
    for (past in contexts(small, sequence = TRUE)$context) {
      probs <- predict(small, past, "probs")[length(past) + 1, ]
      expect_equal(unname(probs), slow_smooth_probs(model, case, past, length(past)))
    }
  })
})

test_that("the small model knows where series start and stop", {
  visits <- rep(c("home shop paid", "home left", "home shop left", "home left"), 50)
  small <- as_vlmc(smooth_vlmc(dts(visits, sep = " ")))
  reached <- reach_probs(small, "home", c("paid", "left"))
  expect_equal(unname(reached[c("paid", "left")]), c(0.25, 0.75), tolerance = 0.05)
  expect_identical(c(simulate(small, 1, start = "observed"))[[1]], "home")
})

nile <- changepoints(Nile > 1000, 0:1, max_depth = 1)

test_that("change points print, and so does their summary", {
  expect_snapshot({
    changepoints(as.vector(Nile > 1000), 0:3, max_depth = 1)
    summary(nile)
  })
})

test_that("the summary has each piece's span and shares", {
  about <- summary(nile)
  expect_identical(about$pieces[1:2], data.frame(first = c(1L, 29L), last = c(28L, 100L)))
  high <- Nile > 1000
  expect_equal(unname(about$shares[, "TRUE"]), c(mean(high[2:28]), mean(high[29:100])))
  expect_identical(states(nile), c(FALSE, TRUE))
})

test_that("change points tidy", {
  expect_equal(as.data.frame(tidy_changepoints(nile)), nile$positions)
  row <- glance_changepoints(nile)
  expect_identical(c(row$n_changes, row$nobs), c(1L, 99L))
  expect_identical(row$probability, nile$number$probability[2])
})

test_that("damaged change points are refused", {
  for (field in setdiff(names(nile), "profile")) {
    expect_refusal(summary(replace(nile, field, "text")), "`object`", "damaged")
  }
})

test_that("change points that were saved without their series get it back", {
  saved <- readRDS(test_path("fixtures", "format-1-bayes.rds"))$changepoints
  fresh <- changepoints(as.vector(Nile > 1000), max_depth = 1, threshold = 0)
  expect_equal(summary(saved)[-1], summary(fresh)[-1])
  expect_equal(changes_layout(open_changepoints(saved, "x"), NULL), changes_layout(fresh, NULL))
  lines <- capture.output(fresh)
  expect_identical(capture.output(saved), lines[!grepl("Bayes factor", lines)])
  expect_equal(as_vlmc(saved, 2), as_vlmc(fresh, 2))
})

# `fixtures/format-1-changepoints.rds` holds `nile`, saved in format 1. It is never rewritten.
test_that("change points that were saved with their times open whole", {
  saved <- readRDS(test_path("fixtures", "format-1-changepoints.rds"))
  expect_identical(capture.output(summary(saved)), capture.output(summary(nile)))
  expect_equal(changes_layout(saved, NULL), changes_layout(nile, NULL))
})

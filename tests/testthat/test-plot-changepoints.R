x <- replace(rep(c("a", "a", "b", "b", "b", "c"), each = 20), 11:15, NA)
found <- changepoints(dts(x, na = "break"), 0:3, max_depth = 0)

test_that("the lines are the shares of the observed values in each window", {
  running <- changes_layout(found, 9)$running
  share <- function(at, state) {
    window <- min(max(at - 4, 1), 112) + 0:8
    if (is.na(x[at])) NA else mean(x[window] == letters[state], na.rm = TRUE)
  }
  expect_equal(running$y, mapply(share, running$x, as.integer(running$state)))
})

test_that("the plot names the changes, in the times of the series", {
  expect_true(all(c("40", "100", "a", "Title") %in% drawn_text(plot(found, "Title"))))
  expect_true("1898" %in% drawn_text(plot(changepoints(Nile > 1000, 1, max_depth = 1))))
  expect_true("Position" %in% drawn_text(plot(changepoints(tiny, 0, max_depth = 1))))
})

test_that("of many states, those that change are shown", {
  wide <- c(rep(1:12, 10), rep(c(1:10, 13, 14), 10))
  labels <- changes_layout(changepoints(wide, 1, max_depth = 0), NULL)$labels
  expect_length(labels, 8)
  expect_true(all(11:14 %in% labels))
})

test_that("the ggplot has the same lines, with or without a change", {
  skip_if_not_installed("ggplot2")
  for (changes in list(found, changepoints(tiny, 0, max_depth = 1))) {
    drawn <- ggplot2::layer_data(autoplot_changepoints(changes), 3)
    expect_equal(drawn$y, changes_layout(changes, NULL)$running$y)
  }
})

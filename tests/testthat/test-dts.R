test_that("states and values keep their type", {
  ordered <- factor(c("b", "a"), c("b", "c", "a"), ordered = TRUE)
  inputs <- list(c(3L, 1L), c(2.5, -Inf), c("b", "a"), c(TRUE, TRUE), ordered)
  expected <- list(c(1L, 3L), c(-Inf, 2.5), c("a", "b"), c(FALSE, TRUE), sort(ordered[c(1, 1, 2)]))
  expected[[5]][2] <- "c"
  expect_identical(lapply(lapply(inputs, dts), states), expected)
  expect_identical(lapply(lapply(inputs, dts), dts_data), inputs)
})

test_that("a state that first appears late is found", {
  expect_identical(dts_data(dts(c(rep(5:6, 5000), 1L))), c(rep(5:6, 5000), 1L))
})

test_that("missing, empty and one-state input is refused", {
  expect_refusal(vlmc(c(1, NA, 2)), "position 2", "series")
  expect_refusal(vlmc(c(1, NaN, 2)), "na = \"break\"", "series")
  expect_refusal(vlmc(addNA(factor(c("a", NA, "b")))), "position 2", "series")
  expect_refusal(ctx_tree(list(a = 1:2, b = c(1, NA))), "position 2 of series \"b\"", "series")
  expect_refusal(vlmc(character()), "`x` is empty", "series")
  expect_refusal(dts(list(NULL, integer())), "`x` is empty", "series")
  expect_refusal(tune_vlmc(rep("a", 5)), "one state", "series")
})

test_that("`vals` sets the states and their order, matched by label", {
  expect_identical(states(dts(factor(c(1, 3)), vals = c(3, 2, 1))), c(3, 2, 1))
  expect_refusal(dts(c("a", "z"), vals = "a"), "\"z\" at position 2", "state")
  expect_refusal(dts("a", vals = c("a", "a")), "`vals`")
})

test_that("`na_values` marks gaps", {
  x <- dts("acnngt", sep = "", na = "break", na_values = "n", vals = c("a", "c", "g", "t"))
  expect_identical(dts_data(x), c("a", "c", NA, NA, "g", "t"))
  expect_identical(
    states(dts(factor(c("a", "", "b", "a")), na = "break", na_values = "")),
    factor(c("a", "b"))
  )
  expect_refusal(dts("acn", sep = "", na_values = "n"), "na = \"break\"")
})

test_that("an error names the user's call", {
  expect_identical(rlang::catch_cnd(depth(vlmc(NA)))$call, quote(vlmc(NA)))
})

test_that("errors blame the right thing", {
  expect_refusal(dts(NULL, id = 1:2), "`x` cannot be NULL", "series")
  expect_refusal(vlmc(NULL), "`x` cannot be NULL", "series")
  expect_refusal(vlmc(array(1:2, c(1, 10, 1))), "3 dimensions, 1 x 10 x 1")
  expect_refusal(vlmc(data.frame(row.names = 1:3)), "no columns", "series")
  expect_refusal(vlmc(tiny, na = "break"), "`dts(x, na = )`")
  expect_refusal(suffix_tree("a b", sep = " "), "`dts(x, sep = )`")
  expect_refusal(predict(vlmc(tiny), "01", sep = ""), "`dts(newdata, sep = )`")
  expect_refusal(plot(suffix_tree("a"), sep = ""), "Check the spelling")
})

test_that("a caller can let an empty series through", {
  allow <- function(error) invokeRestart("ctxtree_allow_empty")
  expect_length(withCallingHandlers(dts(character()), ctxtree_error_empty = allow), 0)
})

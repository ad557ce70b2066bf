column <- function(...) factor(c(...), c("b", "a", "unused", "*", "%"))
panel <- structure(
  data.frame(t1 = column("a", "b"), t2 = column("*", "a"), t3 = column("b", "%")),
  class = c("stslist", "data.frame"),
  alphabet = c("b", "a", "unused"),
  void = "%",
  nr = "*",
  weights = c(2, 0.5)
)

test_that("an stslist brings its alphabet, weights, void and missing codes", {
  tree <- ctx_tree(panel, min_size = 1)
  expect_identical(levels(states(tree)), c("b", "a", "unused"))
  expect_identical(listed_counts(tree), list(":" = c(2.5, 2.5, 0)))
})

test_that("the missing code is a state for a model that has it, or else there is a warning", {
  paths <- list(c("a", "*", "b"), c("b", "a"))
  model <- vlmc(paths, pseudo_count = 1)
  expected <- loglikelihood(model, dts(paths, weights = c(2, 0.5)))
  expect_equal(loglikelihood(model, panel), expected)
  expect_equal(loglikelihood(model, dts(panel, vals = states(model))), expected)
  expect_warning(loglikelihood(model, dts(panel)), class = "ctxtree_warning_missing_code")
})

test_that("missing values at the edge of a row lie between its `begin` and `end`", {
  panel$t1[1] <- panel$t2[2] <- "*"
  rows <- unname(as.matrix(dts(panel, begin = "<", end = ">")))
  expect_identical(rows, rbind(c("<", NA, NA, "b", ">"), c("<", "b", NA, ">", NA)))
})

model <- vlmc(activity, alpha = 0.01)

test_that("coef() and as.matrix() have contexts by states", {
  for_seeds(10, function() {
    case <- random_case()
    fitted <- vlmc(case$data, cutoff = 0.5)
    counts <- unname(as.matrix(contexts(fitted, frequency = "detailed")[-(1:2)]))
    expect_equal(unname(coef(fitted)), counts / rowSums(counts))
    expect_identical(as.matrix(fitted), coef(fitted))
  })
  expect_identical(coef(model)["high", ], c(low = 0, mid = 19, high = 43) / 62)
  expected <- matrix(5L, 1, 2, dimnames = list("(root)", c("0", "1")))
  expect_identical(as.matrix(ctx_tree(tiny, max_depth = 0)), expected)
})

test_that("intervals are those of the score test", {
  limits <- confint(model, level = 0.9)
  expect_identical(colnames(limits), c("5 %", "95 %"))
  for (count in c(low = 0, mid = 19, high = 43)) {
    row <- paste(levels(activity)[match(count, c(0, 19, 43))], "| high")
    expected <- prop.test(count, 62, conf.level = 0.9, correct = FALSE)$conf.int
    expect_equal(unname(limits[row, ]), c(expected))
  }
  expect_identical(confint(model, 2:1), confint(model, rownames(limits)[2:1]))
  expect_refusal(confint(model, "high"), "`parm` names no row")
})

test_that("tidy() adds the lift and, on request, the same intervals", {
  table <- tidy_vlmc(model, conf.int = TRUE, conf.level = 0.8)
  expect_identical(cbind(table$conf.low, table$conf.high), unname(confint(model, level = 0.8)))
  expect_equal(table$lift, table$probability / c(prop.table(table(activity))), ignore_attr = TRUE)
  expect_false("conf.low" %in% names(tidy_vlmc(model)))
})

test_that("their arguments are checked", {
  calls <- list(
    coef.ctxtree_vlmc = list(object = model),
    confint.ctxtree_vlmc = list(object = model),
    as.matrix.ctxtree_tree = list(x = model),
    tidy_vlmc = list(x = model)
  )
  expect_checked_arguments(calls)
})

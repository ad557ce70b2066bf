test_that("a doubt is raised every time, and for fewer values of states that passed", {
  for (again in 1:2) {
    expect_warning(vlmc(c("a", "A", "b")), class = "ctxtree_warning_case")
  }
  expect_no_warning(vlmc(rep(1:12, 5)))
  expect_warning(vlmc(c(1:12, 1L)), class = "ctxtree_warning_continuous")
  labels <- c("", "a", "b")
  expect_no_warning(vlmc(factor(rep(c("a", "b"), 100), labels)))
  expect_warning(vlmc(factor(rep(labels, 100), labels)), class = "ctxtree_warning_blank")
})

test_that("new data is read as training data is", {
  model <- vlmc(rep(c("a", "b"), 9))
  padded <- data.frame(t1 = c("a", "b", "a"), t2 = c("b", "a", ""), t3 = c("a", " ", ""))
  expect_identical(predict(model, padded)$t3, c("a", NA, NA))
  expect_refusal(predict(model, cbind(who = c("x", "y", "z"), padded)), "\"who\"", "state")
  expect_refusal(predict(model, c("a", "")), "na = \"break\"", "state")
  expect_refusal(predict(model, c("a", "B ")), "it is \"b\"", "state")
  expect_refusal(predict(model, "paths.csv"), "name of a file", "state")
  expect_refusal(predict(vlmc(c(0.3, 1)), 0.3 + 1e-14), "rounding", "state")
  expect_warning(predict(vlmc(1:3), table(c(1, 1, 2))), class = "ctxtree_warning_counts")
})

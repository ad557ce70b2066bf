test_that("labels that differ by spaces get a warning", {
  expect_warning(vlmc(c("a", "a ", "b")), "\"a\", \"a \"", class = "ctxtree_warning_spaces")
  expect_warning(dts(factor(c("\u00a0a", "a"))), class = "ctxtree_warning_spaces")
})

test_that("a continuous series gets a warning, unless its states are declared", {
  expect_warning(vlmc(sunspot.year), "cut()", fixed = TRUE, class = "ctxtree_warning_continuous")
  expect_no_warning(dts(sunspot.year, vals = unique(sunspot.year)))
  expect_no_warning(dts(rep(1:300, 5)))
})

test_that("an id-like column is named", {
  table <- data.frame(person = 101:120, t1 = c("a", "b"), t2 = c("b", "a"), t3 = "a")
  expect_warning(dts(table), "\"person\"", class = "ctxtree_warning_id_column")
  expect_no_warning(dts(table[-1]))
  expect_no_warning(dts(cbind(1, 1, 1, rep(1:6, 3), rep(6:1, 3))))
})

test_that("series without transitions get a warning", {
  class <- "ctxtree_warning_no_transitions"
  expect_warning(vlmc(list("a", "b", "a")), "one value", class = class)
  expect_warning(dts(tiny, time = 7 * seq_along(tiny), step = 1), "`step`", class = class)
  expect_warning(dts(cbind(tiny, tiny, tiny)), "never changes", class = class)
  expect_no_warning(dts(rbind(cbind(rep(tiny, 50), rep(tiny, 50)), 0:1)))
})

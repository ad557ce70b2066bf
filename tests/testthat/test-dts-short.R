test_that("the quick ways for short vectors give what `dts()` gives", {
  plain <- list(c("b", "a"), factor(c("at work", "ill")), cut(-1:1, 3), 2:1, c(3, 1), c(TRUE, TRUE))
  others <- list(ordered(c("a", "b")), c(p = "a", q = "b"), c(0.5, 1), as.raw(1:2))
  for (x in lapply(c(plain, others), rep, 3)) {
    expect_identical(as_training_data(x), dts(x))
    expect_identical(as_new_data(x, ctx_tree(x), "x"), dts(x))
  }
  expect_identical(lapply(lapply(plain, rep, 3), plain_series), lapply(lapply(plain, rep, 3), dts))
})

test_that("the quick way takes no vector that the checks would question", {
  pools <- list(
    c("a", "A", "b", "b.", "", " ", "a b", "a  b", "A b", "a-a", "a>b>a", "a b a", "x.csv", NA),
    c("acgtac", "acgtacgt", "ggtacca", "ttgacgtaa", "home", "1", "a,b,a", "b,b,a,c", "b;c;d"),
    c(1:12, 0.3, 0.1 + 0.2, 1 + 1e-14, NA, Inf)
  )
  withr::local_seed(1)
  taken <- 0
  for (case in 1:600) {
    pool <- pools[[case %% 3 + 1]]
    x <- sample(sample(pool, sample(min(length(pool), 12), 1)), sample(30, 1), TRUE)
    x <- if (case %% 2 == 0) factor(x, exclude = NULL) else x
    quick <- plain_series(x)
    if (!is.null(quick)) {
      taken <- taken + 1
      expect_identical(expect_no_warning(dts(x)), quick)
    }
  }
  expect_gt(taken, 30)
})

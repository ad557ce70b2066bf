test_that("simulated values and routes combine as plain vectors", {
  skip_if_not_installed("vctrs")
  for (x in list(activity, as.ordered(activity), as.character(activity), sunspots, tiny, 1:2)) {
    model <- vlmc(rep(x, 2))
    for (ours in list(simulate(model, 3, seed = 1), likeliest_route(model, to = x[1]))) {
      plain <- states(model)[match(ours, states(model))]
      expect_identical(vctrs::vec_c(ours, x, ours), c(plain, x, plain))
      expect_identical(vctrs::vec_c(x, ours), c(x, plain))
      expect_identical(vctrs::vec_c(ours, ours), c(plain, plain))
    }
  }
  many <- simulate(model, c(2, 2))
  expect_identical(vctrs::vec_c(many, list(1)), list(many[[1]], many[[2]], 1))
  expect_identical(vctrs::vec_c(simulate(model, 1, init = 1), 0.5), c(1, 0.5))
})

test_that("they bind and join in dplyr", {
  skip_if_not_installed("dplyr")
  drawn <- dplyr::tibble(s = simulate(vlmc(rep(c("a", "b"), 9)), 2, init = "a"))
  known <- dplyr::tibble(s = c("b", "a"), n = 1:2)
  expect_identical(dplyr::bind_rows(drawn, known)$s, c("a", "b", "b", "a"))
  expect_identical(dplyr::left_join(drawn, known, by = "s")$n, 2:1)
})

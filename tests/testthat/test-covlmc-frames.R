x <- dts(patients$s, id = patients$id)
people <- withr::with_seed(1, data.frame(age = runif(250), sex = sample(c("f", "m"), 250, TRUE)))
fit <- function(x, z) quiet_covlmc(x, z, alpha = 1, max_depth = 1)
by_row <- fit(x, people[patients$id, ])
shuffled <- withr::with_seed(2, sample(250))

test_that("one row can stand for each series, in any shape", {
  same <- function(x, z) expect_equal(coef(expect_no_warning(fit(x, z))), coef(by_row))
  series <- split(patients$s, patients$id)
  same(x, people)
  same(series, people)
  same(t(vapply(series, `[`, character(8), 1:8)), people)
  same(x, split(people, 1:250))
  same(x, `row.names<-`(people, which(patients$t == 1)))
  named <- `row.names<-`(people, as.character(1:250))
  same(x, named[shuffled, ])
  expect_equal(loglikelihood(by_row, x, newcov = people), loglikelihood(by_row))
  expect_equal(
    predict(by_row, series[2:1], named, "probs")[[2]],
    predict(by_row, series[[1]], people[1, ], "probs")
  )
  expect_length(simulate(by_row, rep(5, 250), 1, people), 250)
})

test_that("rows that may be in another order get a warning, and strange names an error", {
  expect_warning(model <- fit(x, people[shuffled, ]), class = "ctxtree_warning_order")
  expect_equal(coef(model), coef(by_row))
  back <- patients[order(-patients$id), ]
  for (z in list(people, unname(split(people, 1:250)))) {
    expect_warning(fit(dts(back$s, id = back$id), z), "sorted ids", class = "ctxtree_warning_order")
  }
  strange <- `row.names<-`(people, paste0("p", 1:250))
  expect_refusal(fit(x, strange), "no row of its own for series \"1\"", "covariate")
  expect_refusal(fit(x, patients[-1, "z", drop = FALSE]), "one row for each series", "covariate")
  expect_refusal(fit(patients$s, people[1, ]), "has 1 row for the", "covariate")

  back <- patients[order(patients$id, -patients$t), ]
  timed <- dts(back$s, id = back$id, time = back$t)
  expect_warning(fit(timed, split(back["z"], back$id)), class = "ctxtree_warning_order")
  expect_equal(coef(expect_no_warning(fit(timed, back["z"]))), coef(fit(x, patients["z"])))
})

test_that("added values need no row in a list either", {
  closed <- function(x, ...) dts(x, ..., begin = "^", end = "$")
  frames <- split(patients["z"], patients$id)
  expected <- coef(fit(closed(patients$s, id = patients$id), patients["z"]))
  expect_equal(coef(fit(closed(split(patients$s, patients$id)), frames)), expected)
  wide <- t(vapply(split(patients$s, patients$id), `[`, character(8), 1:8))
  padded <- lapply(frames, function(frame) frame[1:8, , drop = FALSE])
  expect_equal(coef(fit(closed(wide), padded)), expected)
})

test_that("rows that no lag reads may be missing", {
  z <- patients[c("z", "sex")]
  is_last <- !duplicated(patients$id, fromLast = TRUE)
  z[is_last, ] <- NA
  model <- fit(x, z)
  expect_equal(coef(model), coef(fit(x, patients[c("z", "sex")])))
  expect_equal(loglikelihood(model, x, newcov = z), loglikelihood(model))
  for (last in list(list(NA, "f"), list(0, NA), list(Inf, "f"))) {
    newcov <- rbind(data.frame(z = 1, sex = "f"), last)
    probs <- predict(model, c("ill", "well"), newcov, "probs")
    expect_identical(is.na(probs[, 1]), c(FALSE, FALSE, TRUE))
  }
  ended <- dts(patients$s, id = patients$id, end = "$")
  expect_refusal(fit(ended, z), paste("is NA in row", which(is_last)[1]), "covariate")
  gapped <- dts(replace(patients$s, 3, NA), id = patients$id, na = "break")
  expect_no_error(fit(gapped, data.frame(z = replace(patients$z, 2:3, NA))))
})

test_that("predictions average the posterior means over all models", {
  for_seeds(15, function() {
    case <- random_bayes_case()
    oracle <- oracle_posterior(case)
    x <- random_codes(8, case$k)
    average <- function(past) {
      by_model <- vapply(oracle$models, FUN.VALUE = numeric(case$k), function(leaves) {
        matches <- function(leaf) identical(utils::tail(past, length(leaf)), leaf)
        prop.table(oracle$counts(c(Filter(matches, leaves), list(past))[[1]]) + case$concentration)
      })
      drop(by_model %*% exp(oracle$log_posterior))
    }
    expected <- t(vapply(0:8, function(count) average(x[seq_len(count)]), numeric(case$k)))
    expect_equal(unname(predict(case$posterior, x, "probs")), expected)
    logs <- log(expected[cbind(1:8, x)])
    expect_equal(c(loglikelihood(case$posterior, x, "extended")), sum(logs))
    expect_equal(c(loglikelihood(case$posterior, x, "truncated")), sum(logs[1:8 > case$max_depth]))
  })
})

test_that("results have the shape of the new data", {
  posterior <- bayes_vlmc(activity, 3)
  series <- list(a = activity[1:6], b = activity[7:9])
  expect_identical(predict(posterior, series), lapply(series, predict, object = posterior))
  gapped <- dts(c("low", NA, "mid"), na = "break")
  expect_identical(is.na(predict(posterior, gapped)), c(FALSE, TRUE, FALSE, FALSE))
  expect_equal(
    sum(loglikelihood(posterior, series, by_series = TRUE)),
    c(loglikelihood(posterior, series))
  )
})

test_that("each online prediction is that of a fit to what came before", {
  for_seeds(15, function() {
    case <- random_bayes_case()
    more <- random_codes(6, case$k)
    online <- prequential(case$posterior, more)
    past <- case$codes[[length(case$codes)]]
    posterior <- case$posterior
    for (row in seq_along(more)) {
      expected <- predict(posterior, past, "probs")[length(past) + 1, ]
      expect_equal(online[row, ], if (length(past) < case$max_depth) NA * expected else expected)
      posterior <- update(posterior, more[row])
      past <- c(past, more[row])
    }
  })
})

test_that("online log-probabilities add up to the change in evidence", {
  x <- withr::with_seed(1, random_codes(3000, 3, kind = 3))
  posterior <- bayes_vlmc(x[1:1000], 40)
  online <- prequential(posterior, x[-(1:1000)])
  expect_equal(
    sum(log(online[cbind(1:2000, x[-(1:1000)])])),
    evidence(bayes_vlmc(x, 40)) - evidence(posterior)
  )
})

test_that("a series of no weight teaches nothing", {
  posterior <- bayes_vlmc(dts(list(tiny, c(1, 0)), weights = 1:0), 2)
  expected <- predict(posterior, c(1, 0, 0, 1), "probs", final_pred = FALSE)[3:4, ]
  expect_identical(prequential(posterior, 0:1), expected)
})

test_that("odds beyond the range of a double come back", {
  # The first stretch is all for splitting the root, and the second takes that back.
  x <- c(rep(0:1, 3000), rep(c(0, 1), each = 3000))
  for (weight in c(1, 40)) {
    fit <- function(x) bayes_vlmc(dts(x, weights = weight), 1)
    online <- prequential(fit(x[1:2]), x[-(1:2)])
    for (seen in c(2, 10, 6000, 11999)) {
      expect_equal(online[seen - 1, ], predict(fit(x[1:seen]), x[seen], "probs")[2, ])
    }
  }
})

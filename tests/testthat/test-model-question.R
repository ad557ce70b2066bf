asks <- every_model()
new <- activity[201:260]

test_that("entropy and the likeliest states are those of the probabilities, for every model", {
  for (ask in asks) {
    probs <- value_probs(ask, new)
    entropy <- ask(predict, new, type = "entropy", final_pred = FALSE)
    expect_equal(entropy, -rowSums(ifelse(probs > 0, probs * log(probs), 0)))
    top <- ask(predict, new, type = "top", final_pred = FALSE)
    ranks <- t(apply(-probs, 1, order))
    expect_identical(unname(top), matrix(levels(activity)[ranks], ncol = 3))
    first <- ask(predict, new, type = "top", size = 1, final_pred = FALSE)
    expect_identical(first, top[, 1, drop = FALSE])
  }
})

test_that("ranks and entropy are right with many states, most of them unseen in a context", {
  for_seeds(10, function() {
    case <- random_case(c(3, 30), most = 200)
    x <- random_codes(30, case$k)
    plain <- vlmc(case$data, cutoff = 0.5, pseudo_count = sample(0:1, 1))
    for (model in list(plain, bayes_vlmc(dts(c(x, case$codes[[1]]), vals = seq_len(case$k)), 2))) {
      probs <- predict(model, x, "probs")
      top <- predict(model, x, "top", size = 3)
      expect_identical(unname(top), t(apply(-signif(probs, 12), 1, order))[, 1:3])
      expect_identical(top[, 1], predict(model, x))
      expect_equal(predict(model, x, "entropy"), -rowSums(probs * log(probs), na.rm = TRUE))
    }
  })
})

test_that("the answers keep the shape of the data, with NA in gaps and padding", {
  table <- rbind(p = c("low", "mid", "mid"), q = c("high", "mid", NA))
  gappy <- dts(activity[c(1:3, NA, 5:6)], na = "break")
  for (ask in asks[names(asks) != "covlmc"]) {
    expect_identical(is.na(ask(predict, table, type = "entropy")), is.na(table))
    top <- ask(predict, table, type = "top", size = 2)
    expect_identical(dim(top), c(2L, 3L, 2L))
    alone <- ask(predict, table[1, ], type = "top", size = 2, final_pred = FALSE)
    expect_identical(top["p", , ], alone)
    expect_identical(which(is.na(ask(predict, gappy, type = "entropy"))), 4L)
    expect_identical(dim(ask(predict, character(), type = "top")), c(1L, 3L))
  }
})

test_that("a mixture's answers do not depend on where its blocks end", {
  x <- withr::with_seed(1, replicate(6, sample(4, 150, replace = TRUE), simplify = FALSE))
  x <- lapply(x, function(codes) pmin(codes, c(4L, 4L, codes[1:148])))
  data <- dts(x, vals = 1:4000)
  mixture <- vlmc_mixture(data, groups = rep(1:2, 3), cutoff = 1)
  expect_gt(depth(as_vlmc(mixture, 1)), 1)
  together <- predict(mixture, data, "entropy")
  expect_equal(together[c(2, 4)], lapply(x[c(2, 4)], predict, object = mixture, "entropy"))
})

test_that("a mixture's answers are right where one component has all the weight", {
  series <- withr::with_seed(1, list(sample(3, 150, TRUE, 3:1), sample(2:4, 150, TRUE)))
  mixture <- vlmc_mixture(dts(series, vals = 1:20000), groups = 1:2, pseudo_count = 1e-4)
  x <- unlist(series)[1:200]
  probs <- slow_mixed_probs(mixture, x)
  expect_equal(predict(mixture, x, "entropy", final_pred = FALSE), -rowSums(probs * log(probs)))
})

model <- vlmc(activity, alpha = 0.01)
alone <- function(x, ...) predict(model, x, final_pred = FALSE, ...)

test_that("predictions come from the deepest matching node, ties to the first state", {
  for_seeds(25, function() {
    case <- random_case(c(2, 3, 12))
    tree <- oracle_prune(oracle_tree(case), 0.3)
    fitted <- vlmc(case$data, cutoff = 0.3)
    x <- c(case$codes[[1]], random_codes(20, case$k))
    expected <- t(sapply(0:length(x), function(end) oracle_probabilities(tree, x[seq_len(end)])))
    expect_equal(unname(predict(fitted, x, "probs")), expected)
    expect_identical(predict(fitted, x), apply(expected, 1, which.max))
  })
})

test_that("new data is matched by label", {
  expected <- predict(model, activity)
  expect_identical(predict(model, as.character(activity)), expected)
  expect_identical(predict(model, factor(activity, c("unused", rev(levels(activity))))), expected)
  numeric <- vlmc(tiny * 1e5, alpha = 0.5)
  expect_identical(predict(numeric, as.integer(tiny * 1e5)), predict(numeric, tiny * 1e5))
  expect_identical(predict(numeric, c("0", "100000")), predict(numeric, c(0, 1e5)))
})

test_that("a list gives a list, each series with its final prediction", {
  series <- list(a = activity[1:9], b = activity[0], c = activity[40:44])
  expect_identical(predict(model, series), lapply(series, predict, object = model))
  expect_identical(
    predict(model, series, "probs"),
    lapply(series, predict, object = model, "probs")
  )
})

test_that("a gap is NA and starts a new past", {
  x <- dts(activity[c(1:5, NA, 20:24, NA)], na = "break")
  expected <- c(
    alone(activity[1:5]),
    activity[NA_integer_],
    alone(activity[20:24]),
    activity[NA_integer_],
    alone("low")
  )
  expect_identical(predict(model, x), expected)
})

test_that("a table gives a table that lines up with it", {
  table <- rbind(p = c("low", "mid", "mid"), q = c("high", "mid", NA))
  colnames(table) <- c("t1", "t2", "t3")
  second <- as.character(predict(model, c("high", "mid")))
  expect_identical(predict(model, table)["q", ], c(t1 = second[1], t2 = second[2], t3 = NA))
  expect_identical(predict(model, table, final_pred = TRUE)["q", "next"], second[3])
  expect_identical(as.matrix(predict(model, as.data.frame(table))), predict(model, table))
  expect_identical(
    unname(predict(model, table, "probs")["p", , ]),
    unname(alone(table[1, ], "probs"))
  )
})

test_that("long format gives predictions in its row order", {
  rows <- withr::with_seed(1, sample(20))
  long <- dts(activity[rows], id = rows > 10, time = rows)
  expect_identical(predict(model, long), c(alone(activity[1:10]), alone(activity[11:20]))[rows])
  expect_refusal(predict(model, long, final_pred = TRUE), "`final_pred`")
})

test_that("NULL is no new data, even where the model keeps its own", {
  model <- vlmc(activity, keep_match = TRUE)
  for (use in list(predict, fitted, residuals, deviance, loglikelihood, augment_model)) {
    expect_refusal(use(model, newdata = NULL), "`newdata` cannot be NULL")
  }
  expect_refusal(residuals(model, y = NULL), "`y` cannot be NULL")
})

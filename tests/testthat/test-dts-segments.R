counted <- function(x, ...) listed_counts(ctx_tree(x, ...))

test_that("a list of one equals the vector", {
  expect_identical(vlmc(list(activity)), vlmc(activity))
  expect_identical(tune_vlmc(list(activity)), tune_vlmc(activity))
  expect_identical(
    contexts(ctx_tree(list(tiny)), positions = TRUE),
    contexts(ctx_tree(tiny), positions = TRUE)
  )
})

test_that("the order of the series is irrelevant, to the last bit", {
  for_seeds(20, function() {
    case <- random_case(several = TRUE)
    weights <- runif(4, 0.1, 3)
    fit <- function(order) {
      model <- vlmc(
        dts(case$codes[order], vals = seq_len(case$k), weights = weights[order]),
        alpha = 0.5
      )
      list(contexts(model, frequency = "detailed", cutoff = "native"), logLik(model, "specific"))
    }
    expect_identical(fit(sample(4)), fit(1:4))
  })
})

test_that("gaps equal splitting", {
  for_seeds(20, function() {
    x <- replace(random_codes(80, 3), sample(80, 8), NA)
    pieces <- lapply(split(x, cumsum(is.na(x))), function(piece) piece[!is.na(piece)])
    for (engine in engines) {
      expect_identical(
        counted(dts(x, vals = 1:3, na = "break"), engine = engine),
        counted(dts(pieces, vals = 1:3))
      )
    }
  })
})

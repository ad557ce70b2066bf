model <- vlmc(activity, pseudo_count = 0.5)

valid_calls <- list(
  as_vlmc.matrix = list(x = coef(model)),
  divergence = list(a = model, b = model),
  impute = list(model = model, x = c("low", NA)),
  likeliest_route = list(model = model, to = "high"),
  reach_probs = list(model = model, to = "high")
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  expect_checked_arguments(valid_calls, list(history = "empty", x = c("empty", "na", "nan")))
  expect_refusal(reach_probs(model, "low"), "`to` cannot be missing")
  expect_refusal(impute(model), "`x` cannot be missing")
  expect_refusal(print(likeliest_route(model, to = "low"), digits = -1), "`digits`")
})

questions <- list(
  function(model) divergence(model, model),
  function(model) divergence(list(model, model)),
  function(model) impute(model, NA),
  function(model) likeliest_route(model, to = 1),
  function(model) reach_probs(model, to = 1),
  forecast_probs
)

test_that("a chain that is too large is refused with its size and a remedy", {
  # Every stretch of this series is different, and is the beginning of a context.
  line <- 1:600
  long <- vlmc(
    dts(rep(list(c(601, line, 1), c(602, line, 2)), 9), vals = 1:602),
    1,
    1,
    max_depth = Inf
  )
  memories <- 1 + 600 * 601 / 2 + 2 * 601
  for (ask in questions) {
    expect_refusal(ask(long), paste("needs at least", format_count(memories * 602)), "limit")
  }
  expect_refusal(stationary(long), "prune()", "limit")
})

test_that("the size is that of all the beginnings of the contexts", {
  for_seeds(6, function() {
    # With so many states, a chain of 763 strings is too large.
    copied <- random_codes(sample(45:70, 1), 3, kind = 1)
    series <- c(rep(list(c(4, copied, 4), c(5, copied, 5)), 3), list(random_codes(40, 3)))
    model <- vlmc(dts(series, vals = 1:65535), cutoff = 1.5)
    words <- contexts(model, sequence = TRUE)$context
    beginnings <- lapply(words, function(word) Reduce(paste, word, "", accumulate = TRUE))
    size <- 65535 * length(unique(unlist(beginnings)))
    expect_refusal(stationary(model), paste0("at least ", format_count(size), "."), "limit")
  })
})

test_that("a damaged model is refused", {
  damaged <- vlmc(tiny)
  damaged$cells$count[1] <- -1
  for (ask in questions) {
    expect_refusal(ask(damaged), "is damaged", "damaged")
  }
})

# nolint start: object_usage_linter. It does not see the helpers.

#' Like `tiny_model()`, on short series of 1 and 2 that end in 3 or 4, with its `starts`
ending_model <- function(pseudo_count = sample(c(0, 0.5), 1)) {
  codes <- lapply(rep(3:4, 6), function(last) c(random_codes(sample(5, 1), 2), last))
  case <- list(codes = codes, weights = sample(2:9, 12, TRUE) / 4, k = 4)
  data <- dts(codes, vals = 1:4, weights = case$weights)
  list(
    model = vlmc(data, cutoff = 0.6, pseudo_count = pseudo_count),
    tree = oracle_prune(oracle_tree(case), 0.6),
    k = 4,
    pseudo_count = pseudo_count,
    starts = proportions(tapply(case$weights, factor(sapply(codes, `[`, 1), 1:4), sum, default = 0))
  )
}

#' The chance that `values` follow `past` if a series stays in 3 or 4 once it is there
stopped_chance <- function(values, tiny, past = integer()) {
  end <- match(TRUE, values > 2, nomatch = length(values))
  all(values[end:length(values)] == values[end]) * oracle_chance(values[1:end], tiny, past)
}

# nolint end

by_state <- function(series, chance) {
  sapply(1:4, function(state) colSums(chance * (series == state)))
}

test_that("a forecast stays in a final state", {
  for_seeds(6, function() {
    tiny <- ending_model()
    past <- sample(2, sample(0:2, 1), TRUE)
    series <- every_series(4, 3)
    expected <- by_state(series, apply(series, 1, stopped_chance, tiny, past))
    expect_equal(unname(forecast_probs(tiny$model, past, 3)), expected)
    expect_equal(unname(forecast_probs(tiny$model, c(past, 4), 2)[, 4]), c(1, 1))
  })
})

test_that("no route passes a final state", {
  for_seeds(6, function() {
    tiny <- ending_model(0.5)
    # With 2 as a target too, every route is a run of 1.
    runs <- function(last) lapply(0:30, function(n) c(rep(1, n), last))
    chances <- sapply(2:3, function(last) vapply(runs(last), oracle_chance, 0, tiny, 2))
    expect_equal(unname(reach_probs(tiny$model, 2, 2:3)), colSums(chances), tolerance = 1e-3)
    expect_equal(attr(likeliest_route(tiny$model, 2, 2:3), "probability"), max(chances))
    expect_equal(reach_probs(tiny$model, 1, 3), forecast_probs(tiny$model, 1, 2000)[2000, 3])
    expect_identical(reach_probs(tiny$model, c(1, 4), 3:4), c("3" = 0, "4" = 0))
    expect_refusal(likeliest_route(tiny$model, c(1, 4), 3), 'final state "4"', "impossible")
  })
})

test_that("an observed start mixes the routes from each first value", {
  for_seeds(6, function() {
    tiny <- ending_model()
    from <- function(first) reach_probs(tiny$model, first, 3)
    expect_equal(
      reach_probs(tiny$model, to = 3, start = "observed"),
      tiny$starts[[1]] * from(1) + tiny$starts[[2]] * from(2)
    )
    route <- likeliest_route(tiny$model, to = 3:4, start = "observed")
    chance <- function(x) tiny$starts[[x[1]]] * oracle_chance(x[-1], tiny, x[1])
    expect_equal(attr(route, "probability"), chance(as.integer(route)))
    others <- vapply(oracle_routes(tiny, NULL, 3:4, 3)$routes, chance, 0)
    expect_gte(attr(route, "probability"), max(others) - 1e-12)
  })
})

test_that("only a gap that nothing follows can hold a final state", {
  for_seeds(6, function() {
    tiny <- ending_model(0.5)
    x <- c(1, NA, sample(c(1:3, NA), 1), NA)
    series <- t(apply(every_series(4, sum(is.na(x))), 1, replace, x = x, list = is.na(x)))
    is_early <- series[, 2] > 2 & !is.na(x[3])
    chance <- proportions(apply(series, 1, stopped_chance, tiny) * !is_early)
    expect_equal(unname(impute(tiny$model, x, "probs")), by_state(series, chance))
    expect_equal(chance[apply(series, 1, function(y) all(y == impute(tiny$model, x)))], max(chance))
  })
  model <- vlmc(dts(adverts, sep = " "), pseudo_count = 1)
  expect_refusal(impute(model, c("ad", "buy", NA, "ad")), 'final state "buy"', "impossible")
})

test_that("a finite divergence stops at a final state", {
  for_seeds(4, function() {
    a <- ending_model()
    b <- ending_model(0.5)
    ours <- apply(every_series(4, 3), 1, stopped_chance, a)
    theirs <- apply(every_series(4, 3), 1, stopped_chance, b)
    expect_equal(divergence(a$model, b$model, 3), sum((ours * log(ours / theirs))[ours > 0]) / 3)
  })
})

test_that("scores, simulations and the long run start anew", {
  model <- vlmc(dts(adverts, sep = " "))
  unaware <- replace(model, "final", list(integer()))
  x <- simulate(model, 200, seed = 1)
  expect_identical(x, simulate(unaware, 200, seed = 1))
  expect_gt(sum(x == "buy"), 10)
  expect_identical(loglikelihood(model, x), loglikelihood(unaware, x))
  expect_identical(stationary(model), stationary(unaware))
  expect_identical(entropy_rate(model), entropy_rate(unaware))
})

test_that("a history that goes on after a final state is doubted", {
  model <- vlmc(dts(adverts, sep = " "))
  expect_warning(forecast_probs(model, c("buy", "ad")), class = "ctxtree_warning_final")
  expect_no_warning(forecast_probs(model, c("ad", "buy", "buy")))
})

test_that("a `begin` opens a series, and never comes again", {
  data <- dts(adverts, sep = " ", begin = "start")
  expect_equal(reach_probs(vlmc(data, prune = FALSE), to = "buy"), c(buy = 0.3))
  expect_equal(reach_probs(vlmc(data, prune = FALSE), "start", "buy"), c(buy = 0.3))
  smoothed <- vlmc(data, max_depth = 1, pseudo_count = 20)
  expect_identical(unname(forecast_probs(smoothed, h = 3)[, "start"]), c(1, 0, 0))
  row <- coef(smoothed)["ad", ]
  expect_equal(forecast_probs(smoothed, "ad")[1, ], proportions(replace(row, "start", 0)))
  expect_identical(stationary(smoothed)[["start"]], 0)
  drawn <- matrix(unlist(simulate(smoothed, rep(3, 4000), seed = 1)), 3)
  expect_identical(rowMeans(drawn == "start"), c(1, 0, 0))
  second <- forecast_probs(smoothed, h = 2)[[2, "ad"]]
  expect_equal(mean(drawn[2, ] == "ad"), second, tolerance = 0.05)
  expect_identical(impute(smoothed, c("start", NA, "buy"), "probs")[[2, "start"]], 0)
  expect_warning(impute(smoothed, c("ad", NA)), class = "ctxtree_warning_begin")
  expect_refusal(impute(smoothed, c(NA, "start")), "opens a series", "impossible")
  expect_refusal(likeliest_route(smoothed, "ad", "start"), "only opens", "impossible")
  expect_identical(divergence(smoothed, vlmc(data), 1), 0)
})

test_that("the removal effects of the vignette agree with a count by hand", {
  paths <- data.frame(
    path = c(
      "search", "social > search", "social",
      "mail > search", "social > mail", "search > mail > search"
    ),
    bought = c(40, 25, 5, 12, 8, 10),
    left = c(160, 50, 195, 18, 62, 15)
  )
  ended <- c(paste(paths$path, "> buy"), paste(paths$path, "> exit"))
  journeys <- dts(ended, sep = " > ", weights = c(paths$bought, paths$left), begin = "start")
  sales <- function(order) {
    model <- vlmc(journeys, max_depth = order, min_size = 1, prune = FALSE)
    without <- function(channel) reach_probs(model, to = c("buy", channel))[["buy"]]
    600 * vapply(list(NULL, "mail", "search", "social"), without, 0)
  }
  # Of 600 journeys, 30 start at mail, 225 at search and 345 at social. Of its 355 visits, search
  # sells to 87 and sends 25 to mail. Of 125, mail sells to 8 and sends 55 to search. Social sells
  # to 5, and sends 70 to mail and 75 to search.
  search <- (87 + 25 * 8 / 125) / (355 - 25 * 55 / 125)
  mail <- (8 + 55 * search) / 125
  expect_equal(
    sales(1),
    c(100, (225 + 75) * 87 / 355 + 5, (30 + 70) * 8 / 125 + 5, 225 * search + 30 * mail)
  )
  # Two values tell these paths apart, so the sales that are left are those of the other paths.
  expect_equal(sales(2), c(100, 40 + 25 + 5, 5 + 8, 40 + 12 + 10))
})

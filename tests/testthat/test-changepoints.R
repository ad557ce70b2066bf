#' Every set of `number` positions, as the columns of `sets`, with its `log_weight`: the prior given
#' the number, times the evidence
oracle_segmentations <- function(x, number, max_depth) {
  piece <- function(after, last) {
    values <- dts(x[(after - max_depth + 1):last], vals = 1:2)
    evidence(fit_bayes(values, list(max_depth = max_depth, concentration = 0.5)))
  }
  pieces <- outer(
    seq_along(x),
    seq_along(x),
    Vectorize(function(after, last) {
      if (after >= max_depth && last > after) piece(after, last) else NA
    })
  )
  lapply(number, function(count) {
    sets <- combn((max_depth + 1):(length(x) - 1), count)
    bounds <- rbind(max_depth, sets, length(x))
    prior <- prop.table(apply(bounds, 2, function(ends) prod(diff(ends))))
    evidence <- apply(bounds, 2, function(ends) sum(pieces[cbind(ends[-length(ends)], ends[-1])]))
    list(sets = sets, log_weight = log(prior) + evidence)
  })
}

test_that("with every position on the grid, all is exact", {
  for_seeds(8, function() {
    x <- dts(random_codes(13, 2), vals = 1:2)
    max_depth <- sample(2, 1)
    expected <- oracle_segmentations(dts_data(x), 0:3, max_depth)
    sums <- vapply(expected, function(all) sum(exp(all$log_weight)), 0)
    found <- changepoints(x, 0:3, max_depth)
    expect_equal(found$number$log_evidence, log(sums))
    expect_equal(found$number$probability, prop.table(sums))
    expect_equal(found$profile$probability, prop.table(exp(expected[[2]]$log_weight)))

    three <- changepoints(x, 3, max_depth)
    all <- expected[[4]]
    best <- colSums(all$sets == three$positions$position) == 3
    expect_equal(all$log_weight[best], max(all$log_weight))
    for (change in 1:3) {
      curve <- three$density[[change]]
      marginal <- xtabs(exp(all$log_weight) ~ factor(all$sets[change, ], curve$position))
      expect_equal(curve$probability, as.vector(prop.table(marginal)))
    }
  })
})

planted <- withr::with_seed(1, c(known_series(1513), rbinom(1200, 1, 0.85), known_series(1300)))

test_that("planted changes are found between the points of a coarse grid", {
  found <- changepoints(planted, 0:4, max_depth = 4, grid = 60)
  expect_false(found$is_exact)
  expect_identical(which.max(found$number$probability), 3L)
  expect_true(all(found$positions$lower <= c(1513, 2713) & c(1513, 2713) <= found$positions$upper))
  expect_lt(max(found$positions$upper - found$positions$lower), 60)
  middle <- planted[(found$positions$position[1] - 3):found$positions$position[2]]
  expect_identical(found$models[[2]], bayes_vlmc(middle, 4))
  expect_identical(depth(as_vlmc(found, piece = 2)), 0L)
})

test_that("a series without a change has one piece", {
  found <- changepoints(planted[1:1500], 0:2, max_depth = 4, grid = 20)
  expect_identical(nrow(found$positions), 0L)
  expect_identical(found$models, list(bayes_vlmc(planted[1:1500], 4)))
})

test_that("numbers that do not fit have no chance", {
  found <- changepoints(c(0, 1, 1, 0), max_depth = 1)
  expect_identical(found$number$probability > 0, 0:10 < 3)
  expect_refusal(changepoints(c(0, 1, 1, 0), 3, max_depth = 1), "below 3")
})

coin <- function(chances, lengths) rbinom(sum(lengths), 1, rep(chances, lengths))

test_that("refined candidates give the answer of all the positions", {
  for_seeds(10, function() {
    x <- coin(c(0.2, 0.7, 0.1, 0.6), c(200, 250, 40, 210))
    exact <- changepoints(x, 0:6, max_depth = 1)
    refined <- changepoints(x, 0:6, max_depth = 1, grid = 20)
    expect_identical(c(exact$is_exact, refined$is_exact), c(TRUE, FALSE))
    expect_lt(max(abs(exact$number$probability - refined$number$probability)), 0.05)
    expect_identical(refined$positions$position, exact$positions$position)
    expect_lte(max(abs(refined$positions - exact$positions)), 3)
  })
})

test_that("sharp changes and a short piece in a long series are found as they are", {
  withr::local_seed(1)
  size <- if (is_thorough()) 33400 else 3340
  lengths <- c(size, size, 60, size)
  found <- changepoints(coin(c(0.2, 0.8, 0.1, 0.8), lengths), 0:6, max_depth = 1)
  expect_length(found$positions$position, 3)
  expect_lt(max(abs(found$positions$position - cumsum(lengths)[1:3])), 15)
})

test_that("short series without a change seldom get one, and a plain change is found", {
  withr::local_seed(1)
  runs <- if (is_thorough()) 200 else 20
  rate <- function(draw) mean(replicate(runs, nrow(changepoints(draw())$positions) > 0))
  expect_lte(rate(function() sample(2, 50, TRUE)), 0.1)
  expect_lte(rate(function() sample(20, 50, TRUE)), 0.1)
  expect_lte(rate(function() cumsum(rbinom(50, 1, 0.4) * sample(7, 50, TRUE)) %% 8), 0.1)
  expect_gte(rate(function() coin(c(0.2, 0.8), c(60, 60))), 0.9)
})

test_that("a plain change brings no others with it", {
  nile <- changepoints(Nile > 1000, max_depth = 1)
  expect_identical(which.max(nile$number$probability) - 1L, 2L)
  expect_identical(nile$positions$time, 1898)
  withr::local_seed(1)
  counts <- replicate(20, nrow(changepoints(coin(c(0.2, 0.8), c(60, 60)))$positions))
  expect_lte(mean(counts > 1), 0.1)
})

test_that("the threshold decides what is reported, and leaves the posterior alone", {
  x <- withr::with_seed(3, sample(4, 50, TRUE))
  cautious <- changepoints(x)
  bold <- changepoints(x, threshold = 0)
  expect_identical(cautious$number, bold$number)
  expect_identical(nrow(cautious$positions), 0L)
  expect_identical(nrow(bold$positions), which.max(bold$number$probability) - 1L)
  expect_gt(nrow(bold$positions), 0)
  expect_output(print(cautious), "below 10: none is reported")
  expect_identical(nrow(changepoints(x, 2)$positions), 2L)
})

test_that("positions count the gaps, and pieces score only what has a past", {
  x <- replace(c(rep_len(0:1, 150), rep_len(c(1, 0, 0), 100)), c(1:3, 31:90), NA)
  expect_refusal(changepoints(x), 'na = "break"', "series")
  found <- changepoints(dts(x, na = "break"), 0:2, max_depth = 2)
  expect_identical(c(found$positions$position, found$length), c(150L, 250L))
  both <- sum(vapply(found$models, evidence, 0))
  expect_equal(found$profile$log_evidence[found$profile$position == 150], both)
  expect_identical(sum(vapply(lapply(found$models, summary), `[[`, 0, "nobs")), 250 - 63 - 4)

  hidden <- changepoints(dts(replace(x, 141:170, NA), na = "break"), 1, max_depth = 2)$positions
  expect_true(hidden$lower <= 140 && hidden$upper >= 170)
})

test_that("times come back, and added values have no position", {
  x <- rep(c("a", "b"), c(40, 30))
  days <- as.Date("2020-01-01") + c(1:20, 31:80)
  rows <- withr::with_seed(1, sample(70))
  long <- dts(x[rows], time = days[rows], step = 1, begin = "<", end = ">")
  found <- changepoints(long, 1, max_depth = 0)$positions
  expect_identical(found$position, 40L)
  expect_identical(unname(as.list(found[4:6])), lapply(unname(found[1:3]), function(at) days[at]))
  enclosed <- changepoints(dts(x, begin = "<", end = ">"), 1, max_depth = 0)
  expect_identical(c(enclosed$positions$position, enclosed$length), c(40L, 70L))
  expect_identical(changepoints(Nile > 1000, 1, max_depth = 1)$positions$time, 1898)
  expect_identical(final_states(as_vlmc(enclosed, 1)), match(">", states(enclosed)))
})

test_that("refusals have remedies that work", {
  several <- list(tiny, tiny)
  expect_refusal(changepoints(several, max_depth = 1), "changepoints(dts(x)[1])", "series")
  expected <- changepoints(tiny, max_depth = 1)$number
  expect_identical(changepoints(dts(several)[1], max_depth = 1)$number, expected)
  heavy <- dts(list(tiny), weights = 2)
  expect_refusal(changepoints(heavy, max_depth = 1), "dts(x, weights = 1)", "series")
  expect_identical(changepoints(dts(heavy, weights = 1), max_depth = 1)$number, expected)

  expect_refusal(changepoints(rep(1:4, 25e4), grid = 5000), "could take hours", "limit")
  withr::local_options(ctxtree.changepoints_steps = 1e5)
  expect_refusal(changepoints(planted), "`number = 0:1`", "limit")
  expect_true(changepoints(planted, number = 0:1)$is_exact)
})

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
  for_seeds(4, function() {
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
  expect_true(all(found$positions$position %in% drawn_text(plot(found))))
})

test_that("a series without a change has one piece", {
  found <- changepoints(planted[1:1500], 0:2, max_depth = 4, grid = 20)
  expect_identical(nrow(found$positions), 0L)
  expect_identical(found$models, list(bayes_vlmc(planted[1:1500], 4)))
  expect_true("Change points" %in% drawn_text(plot(found)))
})

test_that("numbers that do not fit have no chance", {
  found <- changepoints(c(0, 1, 1, 0), max_depth = 1)
  expect_identical(found$number$probability > 0, 0:10 < 3)
  expect_refusal(changepoints(c(0, 1, 1, 0), 3, max_depth = 1), "below 3")
  expect_refusal(changepoints(list(tiny, tiny), max_depth = 1), "one series", "series")
})

test_that("change points print", {
  expect_snapshot(changepoints(Nile > 1000, 0:3, max_depth = 1))
})

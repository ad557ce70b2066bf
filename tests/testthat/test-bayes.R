test_that("the evidence is the sum over all models", {
  for_seeds(40, function() {
    case <- random_bayes_case()
    expect_equal(evidence(case$posterior), oracle_posterior(case)$evidence)
  })
})

test_that("long edges weigh what a recursion over single values does", {
  for_seeds(10, function() {
    case <- c(random_case(2:4, most = 70, several = FALSE), max_depth = 12, beta = runif(1))
    x <- c(rep(1L, 12), case$codes[[1]])
    weigh <- function(times, depth) {
      counts <- tabulate(x[times], case$k)
      marginal <- prod(gamma(counts + 0.5) / gamma(0.5)) *
        gamma(case$k / 2) /
        gamma(sum(counts + 0.5))
      if (depth == 12) {
        return(marginal)
      }
      below <- vapply(split(times, x[times - depth - 1]), weigh, 0, depth + 1)
      case$beta * marginal + (1 - case$beta) * prod(below)
    }
    posterior <- fit_bayes(dts(x, vals = seq_len(case$k)), c(case, concentration = 0.5))
    expect_equal(evidence(posterior), log(weigh(13:length(x), 0)))
  })
})

test_that("the default prior works beyond 53 states", {
  x <- rep(1:60, 200)
  posterior <- bayes_vlmc(x, 2)
  expect_identical(posterior$beta, 1)
  expect_equal(top_trees(posterior, 1)$log_prior, -59 * log(2))
})

test_that("update() equals a fit from scratch", {
  for_seeds(15, function() {
    case <- random_bayes_case()
    more <- random_codes(12, case$k)
    refit <- function(codes, weights) {
      fit_bayes(dts(codes, vals = seq_len(case$k), weights = weights), case)[c("tree", "evidence")]
    }
    expect_identical(
      update(case$posterior, more, continues = FALSE)[c("tree", "evidence")],
      refit(c(case$codes, list(more)), c(case$weights, 1))
    )
    last <- length(case$codes)
    case$codes[[last]] <- c(case$codes[[last]], more)
    expect_identical(
      update(case$posterior, more)[c("tree", "evidence")],
      refit(case$codes, case$weights)
    )
  })
  expect_identical(update(bayes_vlmc(activity[1:99]), activity[-(1:99)]), bayes_vlmc(activity))
})

test_that("a row of a table goes on from its last value, and a gap ends a past", {
  rows <- rbind(c(1, 2, 1, 1, 2), c(2, 2, 1, NA, NA))
  expect_identical(
    evidence(update(bayes_vlmc(rows, 1), c(2, 1))),
    evidence(bayes_vlmc(list(rows[1, ], c(2, 2, 1, 2, 1)), 1))
  )
  expect_identical(
    evidence(bayes_vlmc(dts(c(tiny, NA, tiny), na = "break"), 2)),
    evidence(bayes_vlmc(dts(list(tiny), weights = 2), 2))
  )
})

test_that("conditioning on most of the data warns, and on all of it fails", {
  expect_warning(bayes_vlmc(tiny, 6), "40%", class = "ctxtree_warning_conditioning")
  expect_refusal(bayes_vlmc(tiny, 10), "`max_depth`", "series")
  expect_refusal(update(bayes_vlmc(tiny, 1), list(0, 1)), "2 series")
})

test_that("a damaged posterior is refused", {
  posterior <- bayes_vlmc(activity, 3)
  damages <- list(
    list("max_depth", 4L),
    list("log_inner", 0),
    list("data", NULL),
    list(c("tree", "nodes", "split_sum"), 0),
    list(c("tree", "nodes", "last"), 1L),
    list(c("data", "codes"), 7L)
  )
  for (damage in damages) {
    damaged <- posterior
    damaged[[damage[[1]]]] <- damage[[2]]
    expect_refusal(top_trees(damaged), "`object` is damaged", "damaged")
  }
})

test_that("a posterior and change points of format 1 open whole", {
  saved <- readRDS(test_path("fixtures", "format-1-bayes.rds"))
  answers <- function(posterior) {
    list(summary(posterior), predict(posterior, type = "probs"), prequential(posterior, activity))
  }
  expect_equal(answers(saved$posterior), answers(bayes_vlmc(activity, 3)))
  expect_equal(coef(saved$best), coef(as_vlmc(saved$posterior)))
})

test_that("evidence is accurate at any concentration", {
  x <- withr::with_seed(1, sample(2, 1000, TRUE, c(3, 1)))
  rising <- function(base, count) sum(log(base + (seq_len(count) - 1)))
  for (concentration in 10^c(-300, -20, 0, 2.9, 3.1, 8, 15)) {
    expected <- sum(vapply(table(x), rising, 0, base = concentration)) -
      rising(2 * concentration, 1000)
    expect_equal(evidence(bayes_vlmc(x, 0, NULL, concentration)), expected, tolerance = 1e-12)
    found <- changepoints(x[1:300], 1, 2, concentration = concentration)
    peak <- found$profile$position == found$positions$position
    expect_equal(found$profile$log_evidence[peak], sum(vapply(found$models, evidence, 0)))
  }
  expect_equal(evidence(bayes_vlmc(x, 3, concentration = 1e15)), -997 * log(2), tolerance = 1e-10)
})

test_that("models of a posterior keep its final states and starts, also after an update", {
  paths <- rep(c("ad buy", "ad"), c(25, 75))
  enclosed <- function(paths) dts(paths, sep = " ", end = "exit")
  posterior <- update(bayes_vlmc(enclosed(paths[-1]), 1, NULL, 1e-9), enclosed(paths[1]))
  expect_equal(evidence(posterior), evidence(bayes_vlmc(enclosed(paths), 1, NULL, 1e-9)))
  buying <- reach_probs(as_vlmc(posterior), to = "buy", start = "observed")
  expect_equal(as.vector(buying), 0.25)
  drawn <- sample_vlmc(posterior, 1, seed = 1)[[1]]
  expect_identical(drawn[c("final", "starts")], as_vlmc(posterior)[c("final", "starts")])
})

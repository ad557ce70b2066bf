test_that("fits and repeated prunings follow the definition", {
  merges <- 0
  for_seeds(40, function() {
    case <- covariate_case(sample(c(300, 900), 1))
    tests <- slow_tests(case)
    alpha <- sample(c(0.6, 0.3, 0.05), 1)
    model <- strict_covlmc(case$x, case$z, alpha, min_size = 2.5)
    root <- slow_covlmc(case, alpha, 2.5, tests)
    expect_same_model(model, root)
    for (level in alpha * c(1, 0.3, 0.01)) {
      merges <<- merges + any(contexts(model, merging = TRUE)$merged)
      model <- without_separation(prune(model, level))
      root <- slow_sweep(root, tests, level, first = FALSE)
      expect_same_model(model, root)
    }
  })
  expect_gt(merges, if (is_thorough()) 5 else 0)
})

test_that("a node has all its children or none, up to `max_depth`", {
  case <- withr::with_seed(1, covariate_case(600, 2, kind = 3))
  grown <- slow_leaves(slow_grow(case, function(depth) 1.5 * (1 + 3 * depth)))
  tree <- grow_covlmc(case$x, case$z, 1.5, Inf, covlmc_control(), "strict", 0)
  expect_identical(lapply(contexts(tree), as_sequence), lapply(grown, `[[`, "word"))
  expect_identical(depth(quiet_covlmc(case$x, case$z, alpha = 1, max_depth = 2)), 2L)
  expect_identical(depth(strict_covlmc(dts(case$x, vals = 1:3), case$z, alpha = 1)), 0L)
})

test_that("a context that one state follows is smoothed, and uses no covariate", {
  x <- rep(c("a", "b", "c"), length.out = 301)
  z <- data.frame(u = sin(1:301))
  fit <- covlmc(dts(rep(0:1, 100)), z[1:200, , drop = FALSE], pseudo_obs = 10)
  expect_equal(unname(coef(fit)), log(c(110 / 10, 10 / 109)))
  expect_identical(covariate_depth(fit), 0L)
  node <- find_sequence(covlmc(x, z, control = covlmc_control(2)), "b")
  expect_equal(model(node), matrix(log(c(1, 102 / 2))))
  expect_equal(model(node, "full")$loglik, 100 * log(102 / 106))
  expect_identical(model(node, "full")$table$std.error, c(Inf, Inf))
})

test_that("the unit and the origin of a covariate change no test", {
  for_seeds(4, function() {
    case <- covariate_case(1500)
    case$z$u <- round(1024 * case$z$u) / 1024
    fit <- function(u) {
      quiet_covlmc(case$x, replace(case$z, "u", list(u)), alpha = 0.3, min_size = 2)
    }
    plain <- fit(case$z$u)
    for (u in list(case$z$u * 1e6, case$z$u / 1e6, .POSIXct(case$z$u + 1.7e9, "UTC"))) {
      expect_identical(contexts(fit(u), hsize = TRUE), contexts(plain, hsize = TRUE))
      expect_equal(log(cutoff(fit(u))), log(cutoff(plain)), tolerance = 1e-6)
      expect_equal(logLik(fit(u)), logLik(plain), tolerance = 1e-7)
    }
  })
})

test_that("redundant lags are dropped", {
  case <- withr::with_seed(2, covariate_case(2000, 2, kind = 1))
  longest <- function(x, z) covariate_depth(quiet_covlmc(x, z, alpha = 1, max_depth = 3))
  expect_identical(longest(case$x, case$z), 3L)
  expect_identical(longest(case$x, cbind(case$z, stamp = 1.7e9 + 60 * (1:2000))), 1L)
  id <- rep(1:20, each = 100)
  expect_identical(longest(dts(case$x, id = id), cbind(case$z, treated = id > 10)), 1L)
})

test_that("one warning names the separated contexts", {
  u <- withr::with_seed(1, rnorm(400))
  x <- withr::with_seed(2, sample(c("{a}", "%s"), 400, TRUE))
  for (t in 2:400) {
    if (x[t - 1] == "{a}") x[t] <- if (u[t - 1] > 0) "{a}" else "%s"
  }
  warnings <- capture_warnings(fit <- covlmc(x, data.frame(u), max_depth = 1))
  expect_length(warnings, 1)
  expect_match(warnings, "in 1 context: \"{a}\".", fixed = TRUE)
  expect_equal(model(find_sequence(fit, "{a}"), "full")$loglik, 0, tolerance = 1e-6)
  expect_warning(prune(fit, 0.01), class = "ctxtree_warning_separated")
  expect_no_warning(covlmc(weather$x, weather$z))
})

test_that("threads change nothing", {
  case <- withr::with_seed(3, covariate_case(8000, 2, kind = 2))
  fit <- function(threads) {
    withr::with_options(list(ctxtree.threads = threads), quiet_covlmc(case$x, case$z))
  }
  expect_identical(fit(1), fit(2))
})

test_that("progress is shown, and a handler can leave the call", {
  skip_on_cran()
  withr::local_options(ctxtree.progress_after = 0)
  left <- suppressMessages(withRestarts(
    withCallingHandlers(
      tune_covlmc(weather$x, weather$z),
      message = function(message) tryInvokeRestart("leave", "left")
    ),
    leave = identity
  ))
  expect_identical(left, "left")
})

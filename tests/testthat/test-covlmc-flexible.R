test_that("fits and repeated prunings follow the definition", {
  for_seeds(24, function() {
    case <- rare_case(sample(c(300, 700), 1))
    tests <- slow_flexible_tests(case, 2)
    root <- slow_flexible_grow(case, tests, 3)
    model <- NULL
    for (alpha in c(1, 0.5, 0.1, 0.001)[sample(3, 1):4]) {
      model <- without_separation(
        if (is.null(model)) covlmc(case$x, case$z, alpha, 2, 3) else prune(model, alpha)
      )
      root <- slow_flexible_sweep(root, tests, alpha)
      nodes <- slow_preorder(root)
      field <- function(name) vapply(nodes, function(node) node$model[[name]], 0)
      expect_identical(unclass(contexts(model, TRUE)$context), lapply(nodes, `[[`, "word"))
      expect_equal(unname(model$nodes[c("memory", "df")]), list(field("h"), field("df")))
      expect_equal(model$nodes$loglik, field("l"), tolerance = 1e-6)
    }
  })
})

test_that("a tuning's results are those of pruning and scoring step by step", {
  for_seeds(12, function() {
    case <- rare_case(400)
    id <- sort(sample(sample(c(1, 60), 1), 400, TRUE))
    x <- dts(case$x, id = id, begin = if (runif(1) < 0.4) 0)
    initial <- sample(c("truncated", "specific", "extended"), 1)
    results <- without_separation(tune_covlmc(x, case$z, "AIC", initial, min_size = 2))$results
    model <- quiet_covlmc(x, case$z, 0.5, min_size = 2)
    ignore <- if (initial == "truncated") depth(model) else 0
    rows <- lapply(results$alpha, function(alpha) {
      model <<- without_separation(prune(model, alpha))
      score <- loglikelihood(model, x, initial, ignore, case$z)
      c(depth(model), context_number(model), score, covariate_depth(model), AIC(score), BIC(score))
    })
    expect_equal(unname(as.matrix(results[-1])), do.call(rbind, rows), tolerance = 1e-8)
  })
})

x <- dts(patients$s, id = patients$id)
after <- function(state) which(patients$s == state & duplicated(patients$id, fromLast = TRUE))

test_that("with a final state, the regressions are those of glm() and nnet by previous state", {
  model <- covlmc(x, patients[c("z", "sex")], 1e-4)
  expect_identical(unclass(contexts(model, TRUE)$context), list(character(), "ill", "well"))
  expect_identical(summary(model)$final, "dead")
  rows <- function(state) cbind(patients[after(state), ], y = factor(patients$s[after(state) + 1]))
  well <- glm(y ~ z + sex, binomial, rows("well"), epsilon = 1e-13)
  found <- model(find_sequence(model, "well"), "full")
  expect_equal(unname(as.matrix(found$table[4:7])), unname(coef(summary(well))), tolerance = 1e-6)
  expect_equal(logLik(found), logLik(well))

  skip_if_not_installed("nnet")
  ill <- nnet::multinom(y ~ z + sex, rows("ill"), trace = FALSE, reltol = 1e-14)
  expect_equal(model(find_sequence(model, "ill")), unname(coef(ill)), tolerance = 1e-5)
  starts <- table(patients$s[patients$t == 1])
  total <- logLik(model)
  expect_equal(c(total), c(logLik(well) + logLik(ill)) + sum(starts * log(starts / 250)))
  expect_identical(attr(total, "df"), 3L + 6L + 1L)
  is_ill <- as.data.frame(model)$context == "ill"
  expect_equal(unname(vcov(model)[is_ill, is_ill]), unname(vcov(ill)), tolerance = 1e-4)
})

test_that("a context's own rows are its local counts", {
  model <- covlmc(x, patients["z"], 1e-4)
  sizes <- c(250L, length(after("ill")), length(after("well")))
  listed <- contexts(model, frequency = "total", local = TRUE, model = "full", metrics = TRUE)
  expect_identical(listed$freq, sizes)
  expect_equal(vapply(listed$model, `[[`, 0, "nobs"), sizes)
  expect_equal(sum(listed$accuracy * sizes) / sum(sizes), metrics(model)$accuracy)
})

test_that("only the aliased terms go, the later ones first", {
  z <- with(patients, data.frame(z, t, sex, dose = z^2 * (s == "ill")))
  table <- as.data.frame(quiet_covlmc(x, z, alpha = 1, max_depth = 2))
  expect_identical(
    unique(table$term[table$context == "ill, well"]),
    c("(Intercept)", "z_1", "t_1", "sex_1m", "z_2", "dose_2")
  )
})

test_that("a fixed column does not limit the memory of the others", {
  withr::local_seed(2)
  z <- data.frame(u = rnorm(4000), sex = rep(c("f", "m"), each = 100))
  x <- dts(rbinom(4000, 1, plogis(2 * c(0, 0, 0, 0, head(z$u, -4)))), id = rep(1:40, each = 100))
  expect_identical(covariate_depth(quiet_covlmc(x, z, 1e-4, rules = "flexible")), 4L)
  expect_identical(covariate_depth(quiet_covlmc(x, z, 1e-4)), 0L)
})

test_that("long runs get no more lags than their changes can estimate", {
  withr::local_seed(1)
  runs <- rep(rep(1:2, 25), each = 40)
  model <- quiet_covlmc(runs, data.frame(u = rnorm(2000)), 1, max_depth = 9, rules = "flexible")
  expect_identical(c(depth(model), covariate_depth(model)), c(9L, 4L))
})

test_that("each string of a long edge has a regression and its positions", {
  withr::local_seed(1)
  x <- unlist(sample(list(c("a", "b", "c"), "d"), 400, TRUE))
  model <- quiet_covlmc(x, data.frame(u = rnorm(length(x))), 1, max_depth = 3, rules = "flexible")
  for (word in list("c", c("b", "c"), c("a", "b", "c"))) {
    node <- find_sequence(model, word)
    expect_identical(positions(node), which(x == "c"))
    expect_identical(covariate_memory(node), if (length(word) == 3) 3L else 0L)
  }
  expect_null(find_sequence(model, c("a", "b")))
  expect_equal(logLik(model, "extended")[1], sum(-surprisal(model)))
})

test_that("tuning keeps no noise, and the tests keep their level, beside a rare state", {
  kept <- NULL
  for_seeds(if (is_thorough()) 200 else 50, function() {
    d <- ill_panel(100)
    x <- dts(replace(d$s, sample(which(d$t == 3 & d$s != "dead"), 3), "odd"), id = d$id)
    noise <- data.frame(u = rnorm(nrow(d)))
    well <- find_sequence(quiet_covlmc(x, noise, 0.05, max_depth = 1), "well")
    tuned <- without_separation(tune_covlmc(x, noise))
    memory <- if (is.null(well)) 0 else covariate_memory(well)
    kept <<- rbind(kept, c(covariate_depth(as_covlmc(tuned)), memory) > 0)
  })
  expect_lte(mean(kept[, 1]), 0.1)
  expect_lte(sum(kept[, 2]), qbinom(0.995, nrow(kept), 0.05))
})

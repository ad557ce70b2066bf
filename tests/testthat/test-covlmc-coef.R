test_that("with two states, estimates and standard errors are those of glm()", {
  for_seeds(6, function() {
    case <- covariate_case(2500, 2, kind = sample(3, 1))
    case$z$u <- 50 + 3 * case$z$u
    fit <- quiet_covlmc(case$x, case$z, alpha = 0.9, max_depth = 2)
    for (node in contexts(fit)) {
      full <- model(node, "full")
      times <- setdiff(positions(node), 2500) + 1
      design <- slow_design(case$z, times, full$memory)
      y <- case$x[times] == 2
      # It warns of the separated fits.
      peer <- suppressWarnings(glm(y ~ design - 1, binomial, epsilon = 1e-12, maxit = 100))
      expect_equal(logLik(full), logLik(peer), tolerance = 1e-8)
      if (!full$separated) {
        expect_equal(
          unname(as.matrix(full$table[4:7])),
          unname(coef(summary(peer))),
          tolerance = 1e-5
        )
      }
    }
  })
})

test_that("with more states, they are those of the equivalent Poisson glm()", {
  case <- withr::with_seed(1, covariate_case(250, 3, kind = 1))
  node <- find_sequence(covlmc(case$x, case$z, alpha = 1, max_depth = 1), 1)
  times <- which(case$x[-250] == 1) + 1
  cells <- expand.grid(time = times, state = 1:3)
  design <- kronecker(diag(3)[, -1], slow_design(case$z, times, 1))
  peer <- glm(case$x[time] == state ~ design + factor(time) - 1, poisson, cells, epsilon = 1e-13)
  expected <- unname(coef(summary(peer))[1:4, ])
  expect_equal(model(node), matrix(expected[, 1], 2, byrow = TRUE), tolerance = 1e-7)
  expect_equal(model(node, "full")$table$std.error, expected[, 2], tolerance = 1e-6)
})

test_that("absent levels and states have no coefficient, and no degree of freedom", {
  withr::local_seed(1)
  x <- sample(3, 3000, TRUE)
  x[c(FALSE, x[-3000] == 3) & x == 1] <- 2
  f <- ifelse(x == 1, sample(c("B", "C"), 3000, TRUE), sample(c("A", "B", "C"), 3000, TRUE))
  fit <- covlmc(x, data.frame(f), alpha = 1, max_depth = 1)
  expect_identical(
    lapply(contexts(fit), function(node) dim(model(node))),
    list(c(2L, 2L), 2:3, c(1L, 3L))
  )
  expect_identical(attr(logLik(fit), "df"), (2L + 2L * 1L) + (2L + 2L * 2L) + (2L + 1L * 2L))
  table <- as.data.frame(fit)
  expect_identical(unique(table$term[table$context == "1"]), c("(Intercept)", "f_1C"))
  expect_identical(unique(table$reference[table$context == "3"]), 2)
  expect_identical(
    as.vector(loglikelihood(fit, c(3, 1), newcov = data.frame(f = c("A", "A")))),
    -Inf
  )
  after <- function(level) predict(fit, 1, data.frame(f = level), "probs")[2, ]
  expect_identical(after("A"), after("B"))

  binary <- covlmc(x == 1, data.frame(f), alpha = 1, max_depth = 1)
  coefficients <- model(find_sequence(binary, TRUE))
  expect_named(coefficients, c("(Intercept)", "f_1B", "f_1C"))
  expect_identical(coefficients[["f_1B"]], 0)
  expect_identical(attr(logLik(binary), "df"), 5L)
})

test_that("coef(), confint() and tidy() agree", {
  fit <- covlmc(weather$x, weather$z)
  table <- as.data.frame(fit)
  expect_identical(unname(coef(fit)), table$estimate)
  expect_true("snow | dry, dry: day_1TRUE" %in% names(coef(fit)))
  limits <- confint(fit, level = 0.9)
  expect_identical(dimnames(limits), list(names(coef(fit)), c("5 %", "95 %")))
  expect_equal(unname(limits[, 2]), table$estimate + qnorm(0.95) * table$std.error)
  expect_identical(confint(fit, names(coef(fit))[2], 0.9), limits[2, , drop = FALSE])
  skip_if_not_installed("generics")
  tidied <- generics::tidy(fit, conf.int = TRUE, conf.level = 0.9)
  expect_identical(as.data.frame(tidied[names(table)]), table)
  expect_identical(tidied$conf.low, unname(limits[, 1]))
  scaled <- c("estimate", "conf.low", "conf.high")
  expect_identical(
    generics::tidy(fit, TRUE, 0.9, exponentiate = TRUE),
    replace(tidied, scaled, lapply(tidied[scaled], exp))
  )
})

test_that("vcov() has a block for each regression, which merged contexts share", {
  fit <- covlmc(weather$x, transform(weather$z, u = u + 100))
  table <- as.data.frame(fit)
  found <- vcov(fit)
  expect_identical(dimnames(found), rep(list(names(coef(fit))), 2))
  expect_equal(unname(sqrt(diag(found))), table$std.error)
  case <- list(x = as.integer(weather$x), z = transform(weather$z, u = u + 100), k = 3)
  for (node in contexts(fit)) {
    sharing <- c(list(node), Filter(Negate(is.null), merged_with(node)))
    times <- setdiff(unlist(lapply(sharing, positions)), 900) + 1
    expected <- solve(slow_fit(case, times, covariate_memory(node))$information)
    labels <- vapply(sharing, function(node) toString(as_sequence(node)), "")
    own <- found[table$context == labels[1], ]
    for (label in labels) {
      expect_equal(unname(own[, table$context == label]), unname(expected), tolerance = 1e-3)
    }
    expect_true(all(own[, !table$context %in% labels] == 0))
  }
  expect_refusal(vcov(trim(fit)), "does not keep its data")
})

test_that("glance() and augment() report the likelihood and the predictions", {
  skip_if_not_installed("generics")
  fit <- covlmc(weather$x, weather$z)
  expect_identical(generics::glance(fit)$BIC, BIC(fit))
  expect_identical(generics::glance(fit)$covariate_depth, covariate_depth(fit))
  augmented <- generics::augment(fit)
  expect_identical(augmented$.fitted, predict(fit, final_pred = FALSE))
  expect_equal(sum(log(augmented$.probability)), as.vector(logLik(fit, "extended")))
  reversed <- dts(rev(weather$x), time = 900:1)
  expect_identical(
    generics::augment(fit, reversed, newcov = weather$z[900:1, ]),
    augmented[900:1, ]
  )
})

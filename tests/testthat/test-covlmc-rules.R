alive <- patients[!patients$id %in% patients$id[patients$s == "dead"], ]
series <- function(s = alive$s, ...) dts(s, id = alive$id, ...)
fit <- function(x, z = alive["z"], ...) covlmc(x, z, max_depth = 1, ...)
slopes <- function(model) subset(as.data.frame(model), term == "z_1" & state == "well")$estimate
clean <- fit(series())

test_that("the rules stay strict, and quiet, where they lose nothing", {
  expect_identical(expect_no_warning(fit(series(), rules = "strict")), clean)
  expect_output(print(clean), "Rules: strict")
  absorbed <- replace(alive$s, alive$t > 4 & alive$id < 60, "gone")
  z <- data.frame(z = alive$z * (absorbed != "gone"))
  expect_identical(without_separation(fit(series(absorbed), z))$rules, "strict")
})

test_that("a rare, unused, final or added state makes them flexible, or is named", {
  rare <- series(replace(alive$s, c(5, 41), "{odd}"))
  cases <- list(
    "{odd}" = rare,
    none = series(vals = c("ill", "well", "none")),
    stop = series(end = "stop"),
    "?" = series(other = "?")
  )
  for (state in names(cases)) {
    model <- without_separation(fit(cases[[state]]))
    expect_identical(model$rules, "flexible")
    expect_equal(slopes(model), slopes(clean), tolerance = 0.1)
    expect_warning(
      strict <- fit(cases[[state]], rules = "strict"),
      paste0("state \"", state, "\" is not followed"),
      fixed = TRUE
    )
    expect_identical(depth(strict), 0L)
  }
  expect_output(print(without_separation(fit(rare))), "Too rare for a context: {odd}", fixed = TRUE)
  expect_no_warning(covlmc(rare, alive["z"], max_depth = 0, rules = "strict"))
})

test_that("so does a column that one context cannot estimate", {
  columns <- list(
    dose = (alive$s == "ill") * alive$z^2,
    flag = seq_along(alive$s) == match("ill", alive$s),
    copy = ifelse(alive$s == "well", 2 * alive$z, alive$z^2)
  )
  for (name in names(columns)) {
    z <- cbind(alive["z"], columns[name])
    expect_equal(slopes(without_separation(fit(series(), z)))[2], slopes(clean)[2])
    text <- paste0("context \"well\" without covariates, because column \"", name)
    expect_warning(without_separation(fit(series(), z, rules = "strict")), text, fixed = TRUE)
  }
})

test_that("under any rules, too few rows for every context get a warning", {
  z <- data.frame(z = alive$z, town = factor(alive$id))
  for (rules in c("auto", "strict", "flexible")) {
    expect_warning(fit(series(), z, rules = rules), "\"town\"", class = "ctxtree_warning_root")
  }
  expect_identical(depth(without_separation(fit(series(), z, alpha = 1, min_size = 1))), 1L)
})

test_that("a begin reads only the columns that never change", {
  x <- series(begin = "^", vals = c("ill", "well"))
  z <- data.frame(z = alive$z, frail = ave(alive$s == "ill", alive$id, FUN = function(s) s[1]) + 0)
  z$frail <- z$frail + sin(alive$id)
  model <- fit(x, z)
  first <- glm(factor(alive$s) ~ frail, binomial, z, subset = alive$t == 1, epsilon = 1e-13)
  table <- subset(as.data.frame(model), context == "^")
  expect_identical(table$term, c("(Intercept)", "frail_1"))
  expect_equal(table$estimate, unname(coef(first)))

  frames <- split(z, alive$id)
  padded <- lapply(frames, function(frame) rbind(NA, frame))
  expect_equal(coef(fit(x, frames)), coef(model))
  expect_equal(coef(fit(dts(split(alive$s, alive$id), begin = "^"), padded)), coef(model))
  expect_equal(loglikelihood(model, x, newcov = padded), loglikelihood(model))
  drawn <- simulate(fit(x, z, pseudo_count = 1e3), 200, 1, z)
  expect_identical(which(drawn == "^"), 1L)
})

test_that("a model with `other` reads unknown states as that", {
  model <- fit(series(other = "?"), pseudo_count = 0.5)
  score <- function(state) loglikelihood(model, c("ill", state, "well"), newcov = alive[1:3, ])
  expect_identical(score("new"), score("?"))
  expect_gt(score("new"), -Inf)
})

test_that("a flexible tuning says when the limit of its depth is reached", {
  skip_unless_thorough()
  # The end of the run shows only in a context of 100 values, together with the parity of the time.
  x <- dts(rep(1:2, c(101, 1)), weights = 1000)
  z <- data.frame(u = 1:102 %% 2)
  tune <- function(...) without_separation(tune_covlmc(x, z, rules = "flexible", ...))
  expect_warning(tune(), class = "ctxtree_warning_depth")
  expect_no_warning(tune(max_depth = 101))
})

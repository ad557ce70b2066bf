weather <- rbind(dry = c(dry = 0.9, wet = 0.1), wet = c(0.3, 0.7))
spells <- data.frame(dry = c(0.9, 0.6, 0.2), wet = c(0.1, 0.4, 0.8))
spells$context <- list("dry", c("dry", "wet"), c("wet", "wet"))

#' The leaves of a random tree on `k` states, each with a child for every state or none
random_contexts <- function(k, past = integer()) {
  if (runif(1) > 1 - 0.3 * length(past)) {
    return(list(past))
  }
  do.call(c, lapply(seq_len(k), function(state) random_contexts(k, c(state, past))))
}

random_table <- function(contexts, k) {
  probs <- proportions(matrix(runif(length(contexts) * k), ncol = k), 1)
  table <- stats::setNames(as.data.frame(probs), seq_len(k))
  table$context <- contexts
  table
}

test_that("a value follows the longest context that ends its past", {
  for_seeds(15, function() {
    k <- sample(2:3, 1)
    words <- replicate(5, sample(k, sample(4, 1), TRUE), simplify = FALSE)
    contexts <- if (runif(1) < 0.5) random_contexts(k) else c(list(integer()), unique(words))
    contexts <- sample(contexts)
    table <- random_table(contexts, k)
    x <- sample(k, 40, TRUE)
    rows <- vapply(5:40, FUN.VALUE = 0L, function(end) {
      ends <- vapply(contexts, function(word) all(utils::tail(x[1:end], length(word)) == word), NA)
      which.max(ifelse(ends, lengths(contexts), -1))
    })
    found <- predict(as_vlmc(table), x, "probs")[6:41, ]
    expect_equal(found, as.matrix(table[1:k])[rows, ], ignore_attr = TRUE)
  })
})

test_that("the tables of a fitted model state it again, whatever its labels", {
  labels <- list(letters[1:3], c("a, b", "{c}", "%s"), c(" ", "a\n", "(0,1]"), c(0.1, 1e5, 2))
  for_seeds(12, function() {
    vals <- sample(labels, 1)[[1]]
    x <- dts(vals[random_codes(200, 3, kind = 4)], vals = vals)
    model <- vlmc(x, cutoff = 1.5, pseudo_count = sample(0:1, 1))
    for (table in list(coef(model), as.data.frame(model))) {
      stated <- as_vlmc(table)
      expect_equal(coef(stated), coef(model))
      expect_equal(loglikelihood(stated, x), loglikelihood(model, x))
    }
    expect_equal(coef(as_vlmc(as.data.frame(stated))), coef(model))
  })
})

test_that("a transition matrix is read by its names, if it has any", {
  expect_equal(coef(as_vlmc(weather)), weather)
  expect_equal(coef(as_vlmc(weather[2:1, ])), weather)
  expect_equal(coef(as_vlmc(`rownames<-`(weather, NULL))), weather)
  expect_equal(coef(as_vlmc(as.table(weather))), weather)
  expect_equal(coef(as_vlmc(as.data.frame(weather))), weather)
  expect_equal(coef(as_vlmc(data.frame(from = factor(c("dry", "wet")), weather))), weather)
  expect_identical(states(as_vlmc(unname(weather))), 1:2)
  expect_equal(stationary(as_vlmc(weather)), c(dry = 0.75, wet = 0.25))
  expect_identical(depth(as_vlmc(rbind("(root)" = c(a = 0.5, b = 0.5)))), 0L)
})

test_that("the states take the type of a list of contexts", {
  for (values in list(c(FALSE, TRUE), c(0, 1.5), 3:4, factor(c("y", "x"), c("y", "x")))) {
    table <- stats::setNames(as.data.frame(weather), values)
    table$past <- I(list(values[1], values[2]))
    expect_identical(states(as_vlmc(table)), values)
  }
})

test_that("a series starts in the steady state", {
  for_seeds(8, function() {
    model <- as_vlmc(random_table(random_contexts(2), 2))
    expect_equal(c(forecast_probs(model, h = 5)), rep(unname(stationary(model)), each = 5))
    # Three values are as likely at the start as one step later.
    chance <- function(x) exp(c(loglikelihood(model, x, "extended")))
    x <- sample(2, 3, TRUE)
    expect_equal(chance(x), chance(c(1, x)) + chance(c(2, x)))
  })
})

test_that("a row for a short past is used as it is", {
  model <- as_vlmc(rbind(weather, "(root)" = 0:1))
  expect_equal(forecast_probs(model, h = 2), rbind(0:1, weather[2, ]))
  expect_equal(coef(model), weather)
  expect_output(print(model), "First value: as stated")
})

test_that("without a steady state of all states, each is as likely to come first", {
  absorbing <- as_vlmc(rbind(c(0.5, 0.2, 0.3), c(0, 1, 0), c(0, 0, 1)))
  expect_equal(c(forecast_probs(absorbing)), rep(1 / 3, 3))
  expect_equal(reach_probs(absorbing, 1, 2:3), c("2" = 0.4, "3" = 0.6))
  expect_output(print(absorbing), "First value: equal chances")
  spells[1, 1:2] <- 1:0
  expect_equal(forecast_probs(as_vlmc(spells), h = 2), rbind(0.5, c(dry = 0.7, wet = 0.3)))
})

test_that("final states need no row, and end a series", {
  funnel <- rbind(ad = c(ad = 0.2, buy = 0.2, exit = 0.6), buy = 0, exit = NaN)
  for (rows in list(1:3, 1)) {
    model <- as_vlmc(funnel[rows, , drop = FALSE], final = c("exit", "buy"))
    expect_equal(reach_probs(model, to = "buy"), c(buy = 0.25))
  }
  fitted <- vlmc(visits)
  again <- as_vlmc(coef(fitted), final = summary(fitted)$final)
  expect_equal(reach_probs(again, "home", "paid"), reach_probs(fitted, "home", "paid"))
  expect_refusal(as_vlmc(funnel), "name that in `final`", "context")
  expect_refusal(as_vlmc(funnel, final = colnames(funnel)), "every state")
  expect_refusal(as_vlmc(funnel, final = "gone"), "unknown state", "state")
})

test_that("a fit to a simulated series finds the stated model", {
  truth <- as_vlmc(spells)
  fit <- optimal_vlmc(simulate(truth, 2e4, seed = 1))
  expect_equal(coef(fit), coef(truth), tolerance = 0.03)
  expect_lt(divergence(truth, fit), 1e-3)
})

test_that("bad rows are named", {
  expect_refusal(as_vlmc(weather * c(1, 0.9)), 'Row 2 of `x`, for "wet", adds up to 0.9', "context")
  expect_refusal(as_vlmc(t(weather)), "`t(x)`", "context")
  for (bad in c(-0.1, NA, Inf)) {
    expect_refusal(as_vlmc(replace(weather, 1, bad)), "negative, missing or infinite", "context")
  }
  expect_refusal(as_vlmc(weather[c(1, 2, 1), ]), "Row 3", "context")
  expect_refusal(as_vlmc(rbind(weather, "wet, {x}" = 0.5)), 'row 3 of `x` has "{x}"', "state")
  spells$context[[2]] <- list("dry")
  expect_refusal(as_vlmc(spells), "row 2", "context")
  twofold <- matrix(1 / 3, 2, 3, dimnames = list(c("(root)", "a, b"), c("a", "b", "a, b")))
  expect_refusal(as_vlmc(twofold), "two readings", "context")
})

test_that("a past without a context is named", {
  expect_refusal(as_vlmc(spells[-2, ]), 'ends in "dry", "wet".', "context")
  expect_refusal(as_vlmc(weather[1, , drop = FALSE]), 'ends in "wet".', "context")
  expect_refusal(as_vlmc(spells[0, ]), 'ends in "dry".', "context")
})

test_that("a table of another form is refused", {
  expect_refusal(as_vlmc(matrix("a", 2, 2)), "numeric matrix")
  expect_refusal(as_vlmc(table(1:2)), "numeric matrix")
  expect_refusal(as_vlmc(matrix(0.5, 3, 2)), "not square")
  expect_refusal(as_vlmc(matrix(1)), "two or more")
  expect_refusal(as_vlmc(weather[, c(1, 1)]), "distinct")
  expect_refusal(as_vlmc(spells["context"]), "two or more")
  expect_refusal(as_vlmc(cbind(spells, note = "a")), '"context", "note"')
  expect_refusal(as_vlmc(weather, alpha = 0.1), "Unused")
})

test_that("it prints, draws and plots without counts", {
  model <- as_vlmc(spells)
  expect_identical(capture.output(summary(model))[1:3], c(
    "Stated VLMC on dry, wet",
    " First value: from the steady state",
    " Number of contexts: 3"
  ))
  drawing <- format(draw(model, control = draw_control(charset = "ascii")))
  expect_identical(drawing[c(2, 5)], c("+-- dry (0.9, 0.1)", "    '-- wet (0.2, 0.8)"))
  text <- drawn_text(plot(model))
  expect_true("wet wet" %in% text && !"n" %in% text)
  expect_named(as.data.frame(model), c("context", "depth", "dry", "wet"))
  expect_identical(attr(as.dendrogram(model), "members"), 3L)
  skip_if_not_installed("ggplot2")
  withr::local_pdf(NULL)
  rows <- ggplot2::autoplot(model)$scales$get_scales("y")$labels
  expect_identical(rows, c("dry", "dry wet", "wet wet"))
})

test_that("it refuses what needs counts or data", {
  model <- as_vlmc(spells)
  node <- contexts(model)[[1]]
  for (ask in c(logLik, nobs, AIC, confint, deviance, prune, cutoff)) {
    expect_refusal(ask(model), "was stated")
  }
  for (ask in c(counts, positions, cutoff, metrics)) {
    expect_refusal(ask(node), "stated")
  }
  for (ask in c(loglikelihood, predict, fitted, residuals, metrics, surprisal)) {
    expect_refusal(ask(model), "`newdata`")
  }
  expect_refusal(contexts(model, frequency = "total"), "as.data.frame")
  expect_refusal(draw(model, prob = FALSE), "prob = TRUE")
  expect_refusal(as_vlmc(model, pseudo_count = 1), "was stated")
  expect_refusal(simulate(model, start = "observed"), 'start = "root"')
  expect_equal(deviance(model, c("dry", "wet")), -2 * log(0.1))
})

test_that("it scores new data, and tidies", {
  model <- as_vlmc(weather)
  x <- c("dry", "dry", "wet")
  expect_equal(surprisal(model, x), -log(c(0.75, 0.9, 0.1)))
  expect_equal(metrics(model, newdata = x)$accuracy, 2 / 3)
  skip_if_not_installed("generics")
  expect_named(generics::tidy(model), c("context", "depth", "state", "probability"))
  expect_equal(generics::tidy(model)$probability, c(t(weather)))
  expect_refusal(generics::tidy(model, conf.int = TRUE), "was stated")
  expect_equal(unlist(generics::glance(model)), c(n_states = 2, n_contexts = 2, depth = 1))
  expect_equal(generics::augment(model, x)$.probability, c(0.75, 0.9, 0.1))
})

test_that("a saved model opens whole, and a damaged one is refused", {
  saved <- readRDS(test_path("fixtures", "format-1-stated.rds"))
  expect_equal(forecast_probs(saved, h = 3), forecast_probs(as_vlmc(spells), h = 3))
  expect_identical(capture.output(saved), capture.output(as_vlmc(spells)))
  saved$opening <- NULL
  expect_refusal(print(saved), "`opening`", "damaged")
})

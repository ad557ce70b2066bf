with_gaps <- function(tiny, n, gaps) {
  replace(as.integer(simulate(tiny$model, n)), sample(n, gaps), NA)
}

test_that("probabilities and the likeliest filling agree with enumeration", {
  for_seeds(25, function() {
    tiny <- tiny_model()
    x <- with_gaps(tiny, sample(4:14, 1), sample(4, 1))
    all <- oracle_fillings(x, tiny)
    expected <- sapply(seq_len(tiny$k), function(state) colSums(all$chance * (all$series == state)))
    expect_equal(unname(impute(tiny$model, x, "probs")), expected)
    is_found <- apply(all$series, 1, identical, impute(tiny$model, x))
    expect_equal(all$chance[is_found], max(all$chance))
  })
})

test_that("samples follow the joint distribution, on R's stream", {
  for_seeds(5, function() {
    tiny <- tiny_model()
    x <- with_gaps(tiny, 7, 3)
    all <- oracle_fillings(x, tiny)
    drawn <- vapply(impute(tiny$model, rep(list(x), 5000), "sample"), toString, "")
    shares <- table(factor(drawn, apply(all$series, 1, toString))) / 5000
    expect_equal(sum(shares[all$chance > 0]), 1)
    expect_lt(max(abs(shares - all$chance)), 0.025)
  })
  draw <- function() impute(vlmc(activity), rep(NA, 50), "sample")
  expect_identical(withr::with_seed(1, draw()), withr::with_seed(1, draw()))
  expect_false(identical(draw(), draw()))
})

test_that("a first-order bridge has a closed form, however long", {
  p <- withr::with_seed(1, random_transitions(3))
  model <- first_order(p)
  found <- impute(model, c("a", NA, NA, "c"), "probs")
  expect_equal(unname(found[2, ]), proportions(p[1, ] * (p %*% p)[, 3]))
  long <- c("a", rep(NA, 2e4), "c")
  expect_equal(impute(model, long, "probs")[1e4, ], stationary(model))
  expect_false(anyNA(impute(model, long)))
})

test_that("the likeliest filling is joint, and ties go to the first state", {
  swapping <- first_order(rbind(c(0, 1), c(1, 0)))
  expect_identical(impute(swapping, c(NA, NA, NA)), c("a", "b", "a"))
  expect_identical(impute(swapping, c(NA, NA, "b")), c("b", "a", "b"))
})

test_that("a gap that cannot be bridged is named, but other impossible values pass", {
  cycle <- vlmc(rep(c("a", "b", "c"), 20))
  for (type in c("raw", "probs", "sample")) {
    gappy <- list(p = c("a", NA), q = c("a", "b", NA, "b"))
    expect_refusal(impute(cycle, gappy, type), 'position 3 of series "q"', "impossible")
  }
  expect_refusal(impute(cycle, c("a", NA, "a")), "pseudo_count", "impossible")
  expect_length(impute(as_vlmc(cycle, pseudo_count = 0.5), c("a", NA, "a")), 3)
  expect_identical(impute(cycle, c("a", "a", NA, "c", "c")), c("a", "a", "b", "c", "c"))
})

test_that("a gap with too many contexts to weigh is refused", {
  bushy <- vlmc(withr::with_seed(1, sample(4, 2e4, TRUE)), prune = FALSE, max_depth = 5)
  expect_refusal(impute(bushy, rep(NA, 1e5)), "50000000 contexts", "limit")
})

test_that("the result has the shape of `x`, and the type of the states", {
  cycle <- vlmc(factor(rep(c("a", "b", "c"), 20)))
  state <- function(...) factor(c(...), c("a", "b", "c"))
  expect_identical(
    impute(cycle, list(p = c(NA, "c"), q = character(), r = "a")),
    list(p = state("b", "c"), q = state(character()), r = state("a"))
  )
  long <- dts(c("c", "a", NA, "a"), id = c(1, 1, 1, 2), time = c(3, 1, 2, 1), na = "break")
  expect_identical(impute(cycle, long), state("c", "a", "b", "a"))
  strings <- dts(c("a?c", "?a"), sep = "", na = "break", na_values = "?", weights = 0:1)
  expect_identical(impute(cycle, strings), list(state("a", "b", "c"), state("c", "a")))
  table <- data.frame(t1 = c("a", "b"), t2 = NA, t3 = c("c", "a"))
  expect_identical(impute(cycle, table)$t2, state("b", "c"))
  expect_identical(attributes(impute(cycle, table, "probs"))$dim, c(2L, 3L, 3L))
})

test_that("padding stays unless it is asked for", {
  cycle <- vlmc(rep(c("a", "b", "c"), 20))
  rows <- rbind(c(NA, "a", NA, "c", NA), NA, c("a", "b", "c", "a", "b"))
  expect_identical(impute(cycle, rows), replace(rows, 7, "b"))
  expect_identical(
    is.na(unname(rowSums(impute(cycle, rows, "probs"), dims = 2))),
    is.na(impute(cycle, rows))
  )
  expect_identical(impute(cycle, rows, fill_padding = TRUE)[1, ], c("c", "a", "b", "c", "a"))
  lives <- structure(
    data.frame(t1 = c("*", "a"), t2 = c("b", "*"), t3 = c("*", "%")),
    class = c("stslist", "data.frame"),
    alphabet = c("a", "b", "c"),
    nr = "*",
    void = "%"
  )
  expect_identical(
    as.list(impute(cycle, lives)),
    list(t1 = c("a", "a"), t2 = c("b", "b"), t3 = c("c", NA))
  )
})

test_that("the times that `step` skips count as missing values", {
  for_seeds(10, function() {
    tiny <- tiny_model(pseudo_count = 0.5)
    whole <- with_gaps(tiny, 30, 4)
    time <- sample(c(1, 30, sample(2:29, 18)))
    spaced <- dts(whole[time], time = time, step = 1, na = "break")
    whole[-time] <- NA
    expect_equal(impute(tiny$model, spaced, "probs"), impute(tiny$model, whole, "probs")[time, ])
    expect_identical(impute(tiny$model, spaced), impute(tiny$model, whole)[time])
  })
})

test_that("a long wait costs nothing unless a gap is within its reach", {
  cycle <- vlmc(rep(c("a", "b", "c"), 20))
  waiting <- function(time) dts(c("a", NA, "c", "a"), time = time, step = 1, na = "break")
  expect_identical(impute(cycle, waiting(c(1, 2, 3, 1e12))), c("a", "b", "c", "a"))
  expect_refusal(impute(cycle, waiting(c(1, 2, 1e12, 1e12 + 1))), "`step`", "limit")
  coarse <- dts(c("a", NA, "c", "a"), time = c(1, 2, 1e12, 1e12 + 1), step = 1e12, na = "break")
  expect_identical(impute(cycle, coarse), c("a", "b", "c", "a"))
})

test_that("a state that is read as `other` is given back as it was", {
  model <- vlmc(dts(rep(c("a", "rare", "b"), 20), vals = c("a", "b"), other = "?"))
  x <- c("a", "new", NA, "a", NA, "b")
  expect_identical(impute(model, x), c("a", "new", "b", "a", "?", "b"))
  expect_identical(impute(model, x, "probs")[[2, "?"]], 1)
})

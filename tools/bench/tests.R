# The level and the power of groups_test() and order_test(), by simulation from known chains, and
# the speed of groups_test(). Run it from the checkout:
#
#   Rscript tools/bench/tests.R [speed] [groups] [order]
#
# RUNS sets the number of data sets under each null hypothesis; an alternative gets a quarter.

source("tools/bench/common.R")
section <- own_section(c("speed", "groups", "order"))
library(ctxtree)
options(ctxtree.progress_after = Inf)
runs <- as.integer(Sys.getenv("RUNS", 400))

#' Series of the given lengths, drawn side by side
#' @param chances A function of the matrix of the series so far, which gives a row of weights for
#'   the next state of each.
draw_series <- function(lengths, states, chances, first = sample(states, length(lengths), TRUE)) {
  values <- matrix(first, length(lengths), 1)
  for (time in seq_len(max(lengths) - 1)) {
    sums <- chances(values) %*% upper.tri(diag(states), diag = TRUE)
    values <- cbind(values, 1 + rowSums(sums < stats::runif(nrow(sums)) * sums[, states]))
  }
  lapply(seq_along(lengths), function(row) factor(values[row, seq_len(lengths[row])], 1:states))
}

#' A chain with the transitions `matrix`, whose odds of the state `lag` steps back are multiplied by
#' `odds`, a number or a vector by series
echoing <- function(matrix, odds = 1, lag = 2) {
  function(values) {
    weights <- matrix[values[, ncol(values)], , drop = FALSE]
    if (ncol(values) >= lag) {
      echo <- cbind(seq_len(nrow(values)), values[, ncol(values) - lag + 1])
      weights[echo] <- weights[echo] * odds
    }
    weights
  }
}

sticky <- function(states, odds = 3, frequencies = rep(1, states)) {
  proportions(t(frequencies * (1 + (odds - 1) * diag(states))), 1)
}

three <- sticky(3)
flat <- sticky(3, 1)
rare <- sticky(6, 3, c(50, 30, 15, 3, 1, 1))
many <- sticky(20, 3, 1 / 1:20)

#' Print the share of data sets in which a test rejects at 5%, and in which it names a context
rejections <- function(label, count, test) {
  set.seed(2)
  outcomes <- replicate(count, {
    result <- suppressWarnings(test())
    c(result$p.value, min(result$contexts$p_adjusted, 1)) <= 0.05
  })
  shares <- 100 * rowMeans(outcomes)
  error <- sqrt(shares[1] * (100 - shares[1]) / count)
  line <- "  %-56s %5.1f%% (se %.1f); a context in %5.1f%%\n"
  cat(sprintf(line, label, shares[1], error, shares[2]))
}

#' @param length,odds Numbers by group, recycled. `odds` can be a function that draws by series.
#' @param rates `NULL` for no weights, or by group the factor of weights that vary at random.
test_groups <- function(label, runs, sizes, chain, length = 20, odds = 1, lag = 1, rates = NULL) {
  groups <- rep(seq_along(sizes), sizes)
  by_series <- function(values) rep_len(values, length(sizes))[groups]
  rejections(label, runs, function() {
    drawn <- if (is.function(odds)) odds(sum(sizes)) else by_series(odds)
    series <- draw_series(by_series(length), nrow(chain), echoing(chain, drawn, lag))
    weights <- if (!is.null(rates)) by_series(rates) * stats::rlnorm(sum(sizes), sdlog = 0.7)
    groups_test(dts(series, weights = weights), groups, replicates = 99)
  })
}

test_order <- function(label, runs, lengths, chain, odds = 1, lag = 2, order = 1, read = dts) {
  rejections(label, runs, function() {
    series <- draw_series(lengths, nrow(chain), echoing(chain, odds, lag))
    order_test(read(series), order, replicates = 39)
  })
}

with_gaps_and_weights <- function(series) {
  holed <- lapply(series, function(values) replace(values, stats::runif(length(values)) < 0.1, NA))
  dts(holed, na = "break", weights = stats::rlnorm(length(series), sdlog = 0.7))
}

until_last_state <- function(series) {
  dts(lapply(series, function(x) x[seq_len(match(nlevels(x), x, length(x)))]))
}

if (section == "speed") {
  mvad <- dts(utils::read.csv("../shared/data/mvad.csv")[-(1:2)])
  for (count in c(2, 6)) {
    groups <- rep_len(seq_len(count), length(mvad))
    work <- paste("999 permutations of mvad,", count, "groups")
    in_turns(work, \() groups_test(mvad, groups), "vlmc", \() vlmc(mvad))
  }
}

if (section == "groups") {
  cat("groups_test(): level\n")
  test_groups("30 + 30 series of 20", runs, c(30, 30), three)
  test_groups("30 + 30 series of 3", runs, c(30, 30), three, length = 3)
  test_groups("5 + 55 series, rare states", runs, c(5, 55), rare)
  test_groups("10 + 20 + 30, each its own chain", runs, 1:3 * 10, three, odds = stats::rlnorm)
  test_groups("10 series of 40 + 50 of 8", runs, c(10, 50), three, length = c(40, 8))
  test_groups("30 series of 40 + 30 of 4", runs, c(30, 30), three, length = c(40, 4))
  test_groups("10 + 50 series, weights near 5 and 1", runs, c(10, 50), three, rates = c(5, 1))
  cat("groups_test(): power, with 30 + 30 series of 20\n")
  test_groups("odds of staying 1.5 times as high", runs / 4, c(30, 30), three, odds = c(1, 1.5))
  test_groups("odds of staying 2 times as high", runs / 4, c(30, 30), three, odds = c(1, 2))
  for (lag in 2:3) {
    label <- paste("only at lag", lag, "and opposite: odds of 1.5 and 1 / 1.5")
    test_groups(label, runs / 4, c(30, 30), flat, odds = c(1.5, 1 / 1.5), lag = lag)
  }
}

if (section == "order") {
  cat("order_test(): level\n")
  test_order("one series of 200", runs, 200, three)
  test_order("one series of 30", runs, 30, three)
  test_order("100 series of 4", runs, rep(4, 100), three)
  test_order("30 series of 15, rare states", runs, rep(15, 30), rare)
  test_order("20 series of 25, 20 states", runs, rep(25, 20), many)
  test_order("30 series, gaps and weights", runs, 5:34, three, read = with_gaps_and_weights)
  test_order("60 series with a final state", runs, rep(12, 60), sticky(4), read = until_last_state)
  test_order("order 2, 10 series of 40", runs, rep(40, 10), three, odds = 3, order = 2)
  cat("order_test(): power, with 10 series of 50\n")
  for (case in list(c(2, 1.5), c(2, 2), c(3, 2), c(3, 3), c(5, 4))) {
    label <- sprintf("odds of the state at lag %g are %g times as high", case[1], case[2])
    test_order(label, runs / 4, rep(50, 10), three, odds = case[2], lag = case[1])
  }
}

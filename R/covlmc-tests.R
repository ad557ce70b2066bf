# The likelihood-ratio tests, for many regressions at once. The simpler model wins when the p-value
# is above `alpha`. A *choice* is a list of vectors: `memory`, `loglik`, `beyond`, `df`, `p_value`,
# and whether it is `open` to being simplified further.

tail_chance <- function(gain, df) {
  stats::pchisq(2 * gain, df, lower.tail = FALSE)
}

#' @param fits A list from a fitter's `fit()`.
#' @noRd
untested_choice <- function(fits) {
  count <- length(fits$memory)
  c(fits[fit_fields], list(p_value = rep(NA_real_, count), open = rep(TRUE, count)))
}

fit_fields <- c("memory", "loglik", "beyond", "df")

#' One test of the oldest lag
#' @return A choice. Without a lag to test, it is open and has no p-value.
#' @noRd
choose_memory <- function(fitter, rows, memory, alpha, skipped = 0L) {
  choice <- untested_choice(fitter$fit(rows, memory, skipped, shorter = 1L))
  tested <- which(memory > 0L & choice$memory == memory)
  test_oldest_lag(fitter, rows, choice, tested, alpha, rep_len(skipped, length(rows))[tested])
}

#' Drop the oldest lag of the choices numbered `tested`, until a test keeps it
#' @noRd
shorten_memory <- function(fitter, rows, choice, tested, alpha) {
  while (length(tested <- tested[choice$memory[tested] > 0L]) > 0) {
    choice <- test_oldest_lag(fitter, rows, choice, tested, alpha)
    tested <- tested[choice$open[tested]]
  }
  choice
}

test_oldest_lag <- function(fitter, rows, choice, tested, alpha, skipped = 0L) {
  if (length(tested) == 0) {
    return(choice)
  }
  small <- fitter$fit(rows[tested], choice$memory[tested] - 1L, skipped, shorter = 3L)
  df <- fitter$parameters(choice)[tested] - fitter$parameters(small)
  choice$p_value[tested] <- tail_chance(choice$loglik[tested] - small$loglik, df)
  choice$open[tested] <- wins <- choice$p_value[tested] > alpha
  for (field in intersect(fit_fields, names(choice))) {
    choice[[field]][tested[wins]] <- small[[field]][wins]
  }
  choice
}

#' Test one regression for some siblings against their own
#' @param members An integer matrix with a column for each test: the siblings in it, and `NA` for
#'   the other children.
#' @param pooled A choice, with the likelihood of the siblings' rows alone in `beyond`.
#' @return The p-values.
#' @noRd
pool_test <- function(fitter, tests, members, pooled) {
  total <- function(values) .colSums(values[members], nrow(members), ncol(members), na.rm = TRUE)
  gain <- total(tests$loglik) - pooled$beyond
  df <- total(fitter$parameters(tests)) - fitter$parameters(pooled)
  # A remembered memory can make the pooled regression the larger one.
  is_larger <- df < 0
  replace(tail_chance(gain, abs(df)), is_larger, stats::pchisq(-2 * gain, abs(df))[is_larger])
}

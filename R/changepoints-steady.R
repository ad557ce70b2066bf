# The case for no change, which a change must beat to be reported.
#
# The model's own evidence makes that case badly in a short series. Tiny pieces pay nothing for
# their probabilities, so they beat one piece where those are near equal, and pieces that follow the
# runs beat a tree that the data are too few to pay for.

#' @param series A list from `new_scored_series()`.
#' @return A number: the highest log evidence of several accounts that have no change.
#' @noRd
steady_evidence <- function(series) {
  posterior <- series$posterior
  concentrations <- 4^(0:5)
  reweigh <- function(concentration) {
    posterior$concentration <- concentration
    call_core(ffi_bayes_weigh, posterior, arg = "x")$evidence
  }
  runs <- if (posterior$max_depth > 0) run_evidence(series, concentrations)
  max(posterior$evidence, vapply(concentrations, reweigh, 0), runs)
}

#' By concentration: the log evidence of a chain that repeats its last value with some chance, and
#' otherwise draws afresh. What repeating gains is taken at the observed frequencies. The chance is
#' uniform up to 0.85, since runs of any length would explain away the cleanest changes.
#' @noRd
run_evidence <- function(series, concentrations) {
  data <- series$posterior$data
  size <- length(data$states)
  state <- series$forward$state
  counts <- tabulate(state, size)
  repeats <- tabulate(state[state == data$codes[series$index - 1L]], size)
  independent <- vapply(concentrations, FUN.VALUE = 0, function(prior) {
    sum(lgamma(counts + prior) - lgamma(prior)) -
      lgamma(series$length + size * prior) +
      lgamma(size * prior)
  })
  gains <- vapply(0.85 * stats::ppoints(100), FUN.VALUE = 0, function(chance) {
    lift <- 1 - chance + chance * series$length / pmax(counts, 1)
    sum(repeats * log(lift)) + (series$length - sum(repeats)) * log1p(-chance)
  })
  independent + log_sum(gains) - log(length(gains))
}

# The resampling tests' definitions, written slowly.

#' Binary series in which a value repeats the one two steps back with chance `echo`, by series
echo_series <- function(echo, length) {
  lapply(echo, function(chance) {
    x <- sample(c("a", "b"), length, replace = TRUE)
    for (time in seq_len(length)[-(1:2)]) {
      x[time] <- if (runif(1) < chance) x[time - 2] else setdiff(c("a", "b"), x[time - 2])
    }
    x
  })
}

#' The values that follow a context in one series, which may have gaps
followers <- function(values, context) {
  past <- strsplit(context, ", ", fixed = TRUE)[[1]]
  follows <- function(time) {
    time > length(past) && identical(as.character(values[time - rev(seq_along(past))]), past)
  }
  values[vapply(seq_along(values), follows, NA) & !is.na(values)]
}

#' A matrix with a row for each series and a column for each state
follower_counts <- function(series, context, states) {
  count <- function(values) as.double(table(factor(followers(values, context), states)))
  t(vapply(series, count, numeric(length(states))))
}

table_deviance <- function(counts) {
  expected <- outer(rowSums(counts), colSums(counts)) / sum(counts)
  2 * sum((counts * log(counts / expected))[counts > 0])
}

#' `count` replicates of a bootstrap, each a vector of codes
bootstrap_codes <- function(data, order, count) {
  chain <- call_core(ffi_bootstrap, data, order, final_states(ctx_tree(data)), arg = "x")
  replicate(count, call_core(ffi_bootstrap_draw, chain, arg = "x"), simplify = FALSE)
}

echo_groups <- rep(c("same", "other"), each = 10)
echoes <- withr::with_seed(1, echo_series(rep(c(0.8, 0.2), each = 10), 25))

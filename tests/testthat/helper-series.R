# Seeded inputs.

tiny <- c(0, 1, 1, 1, 0, 0, 1, 0, 1, 0)
sunspots <- as.vector(sunspot.year > median(sunspot.year))
activity <- cut(as.vector(sunspot.year), c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
engines <- c("sort", "ukkonen", "auto")

#' Random, periodic, run-heavy or second-order values from 1 to `k`
random_codes <- function(n, k, kind = sample(4, 1)) {
  fresh <- sample(k, n, replace = TRUE)
  switch(
    kind,
    fresh,
    rep_len(fresh[seq_len(min(n, sample(7, 1)))], n),
    fresh[cummax(seq_len(n) * (seq_len(n) == 1 | runif(n) < 0.15))],
    ifelse(runif(n) < 0.7, c(1L, 1L, fresh)[seq_len(n)], fresh)
  )
}

#' One series, or several with perhaps weights: their `codes`, `weights`, `k` and `data`
random_case <- function(states = 2:4, most = 60, several = runif(1) < 0.5) {
  k <- states[sample(length(states), 1)]
  lengths <- if (several) c(sample(most %/% 2, 2), sample(0:8, 2)) else sample(most, 1)
  codes <- lapply(lengths, random_codes, k = k)
  weighted <- several && runif(1) < 0.5
  weights <- if (weighted) sample(2:9, 4, replace = TRUE) / 4
  data <- dts(if (several) codes else codes[[1]], vals = seq_len(k), weights = weights)
  list(codes = codes, weights = weights %||% rep(1, length(codes)), k = k, data = data)
}

#' Run `check()` once for each of `count` seeds, or for a fifth of them in a quick run
for_seeds <- function(count, check) {
  for (seed in seq_len(if (is_thorough()) count else ceiling(count / 5))) {
    withr::with_seed(seed, check())
  }
}

#' A binary chain whose contexts are 1, 1 0, 1 0 0 and 0 0 0
known_series <- function(n) {
  chance_of_one <- c(0.15, 0.8, 0.3, 0.65)
  uniform <- runif(n)
  x <- integer(n)
  zeros <- 0
  for (i in seq_len(n)) {
    x[i] <- as.integer(uniform[i] < chance_of_one[min(zeros, 3) + 1])
    zeros <- if (x[i] == 1) 0 else zeros + 1
  }
  x
}

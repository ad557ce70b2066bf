# Slow, obvious answers about the series that a model can make.

# nolint start: object_usage_linter. It does not see the other helpers.

#' A small `model` of random data, with the same `tree` for the oracle, its `k` and `pseudo_count`
tiny_model <- function(k = sample(2:3, 1), pseudo_count = sample(c(0, 0.5), 1)) {
  case <- random_case(k, most = 100)
  list(
    model = vlmc(case$data, cutoff = 0.6, pseudo_count = pseudo_count),
    tree = oracle_prune(oracle_tree(case), 0.6),
    k = k,
    pseudo_count = pseudo_count
  )
}

#' Every series of `n` values from 1 to `k`, a row each
every_series <- function(k, n) {
  unname(as.matrix(expand.grid(rep(list(seq_len(k)), n))))
}

#' The chance that `values` follow `past`, for the result of `tiny_model()`
oracle_chance <- function(values, tiny, past = integer()) {
  prod(vapply(seq_along(values), FUN.VALUE = 0, function(i) {
    before <- c(past, values[seq_len(i - 1)])
    oracle_probabilities(tiny$tree, before, tiny$pseudo_count)[values[i]]
  }))
}

# nolint end

#' Every filling of `x`, a row each, and the `chance` of each given the observed values
oracle_fillings <- function(x, tiny) {
  gaps <- every_series(tiny$k, sum(is.na(x)))
  series <- t(apply(gaps, 1, function(values) replace(x, is.na(x), values)))
  list(series = series, chance = proportions(apply(series, 1, oracle_chance, tiny)))
}

#' Every possible continuation of up to `most` values that ends at its first target
oracle_routes <- function(tiny, history, to, most) {
  others <- setdiff(seq_len(tiny$k), to)
  open <- list(integer())
  routes <- list()
  for (step in seq_len(most)) {
    extend_by <- function(states) do.call(c, lapply(states, function(x) lapply(open, c, x)))
    routes <- c(routes, extend_by(to))
    open <- extend_by(others)
  }
  list(routes = routes, chance = vapply(routes, oracle_chance, 0, tiny, history))
}

random_transitions <- function(k) {
  proportions(matrix(sample(9, k * k, replace = TRUE), k), 1)
}

#' The first-order chain with exactly these transitions, from a weighted series for each
first_order <- function(transitions, states = letters[seq_len(nrow(transitions))]) {
  pairs <- matrix(states[every_series(length(states), 2)], ncol = 2)
  data <- dts(asplit(pairs, 1), vals = states, weights = 1e6 * as.vector(transitions))
  vlmc(data, max_depth = 1, prune = FALSE)
}

#' Series of `n` values from each of some `models`, `sizes` of each, and their `cluster`
planted <- function(models, sizes, n) {
  draw <- function(model, size) unclass(simulate(model, rep(n, size)))
  list(
    series = do.call(c, unname(Map(draw, models, sizes))),
    cluster = rep(seq_along(sizes), sizes)
  )
}

#' Three chains on three states: one stays, one goes round, and one goes round the other way
three_habits <- lapply(0:2, function(shift) {
  first_order(0.1 + 0.7 * diag(3)[(0:2 + shift) %% 3 + 1, ])
})

#' The share of the series that are in the commonest cluster of their group, or the other way round
agreement <- function(found, truth) {
  counts <- table(found, truth)
  min(sum(apply(counts, 1, max)), sum(apply(counts, 2, max))) / length(truth)
}

visits <- dts(
  sep = " ",
  rep(
    c("home shop cart paid", "home shop left", "home help shop cart left", "home left"),
    c(10, 20, 10, 10)
  )
)

#' Paths that end in "buy" or "exit", where "ad" both opens a series and recurs
adverts <- rep(c("ad buy", "ad exit", "ad mail ad buy", "mail exit"), c(20, 40, 10, 30))

#' The distribution after `past` by the definition, with a scan of the series for each context
#' @param case A list of the `codes` of each series, their `weights`, and the number of states `k`.
#' @param depth A number: where contexts are cut.
slow_smooth_probs <- function(model, case, past, depth = model$max_depth) {
  values <- unlist(case$codes)
  offset <- sequence(lengths(case$codes)) - 1
  weight <- rep(case$weights, lengths(case$codes)) / model$unit
  by_state <- function(weights, states) sum_by(weights, states, case$k)
  probs <- rep(1 / case$k, case$k)
  at <- seq_along(values)
  for (size in 0:min(length(past), depth)) {
    if (size > 0) {
      at <- at[offset[at] >= size]
      at <- at[values[at - size] == past[length(past) - size + 1]]
    }
    if (length(at) == 0) {
      break
    }
    count <- by_state(weight[at], values[at])
    ended <- at[offset[at] == size | size == depth]
    variety <- by_state(weight[ended], values[ended])
    for (alike in split(setdiff(at, ended), values[setdiff(at, ended) - size - 1])) {
      variety <- variety + pmin(by_state(weight[alike], values[alike]), 1)
    }
    presence <- pmin(count, 1)
    kind <- if (sum(count) > 1.5) 2 + sum(sum(presence) > c(1.5, 2.5)) else 1
    group <- findInterval(size, as.numeric(colnames(model$tuning$blend)))
    setting <- lapply(model$tuning, `[`, kind, group)
    blended <- variety + setting$blend * (count - variety)
    spare <- setting$strength + setting$discount * sum(presence)
    probs <- (blended - setting$discount * presence + spare * probs) /
      (sum(blended) + setting$strength)
  }
  (sum(weight) * probs + 1 / case$k) / (sum(weight) + 1)
}

#' A matrix of those for each value of `x`
slow_smooth_matrix <- function(model, case, x) {
  each <- function(time) slow_smooth_probs(model, case, x[seq_len(time - 1)])
  t(vapply(seq_along(x), each, numeric(case$k)))
}

#' The true loss of `known_series()` on `x`, in nats a value
known_loss <- function(x) {
  zeros <- seq_along(x) - cummax(seq_along(x) * x)
  chance <- c(0.15, 0.8, 0.3, 0.65)[pmin(c(0, zeros[-length(x)]), 3) + 1]
  -mean(log(ifelse(x == 1, chance, 1 - chance)))
}

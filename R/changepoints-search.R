# The evidence of each number of change points: a sum over candidates, which are refined where they
# matter. The terms are those of changepoints-pieces.R.

#' @param count A whole number: how many evenly spaced candidates to begin with.
#' @return A list: the `log_evidence` of each `number`; the `profile` of one change point; the
#'   `grid`, with its forward `sums`; and `is_exact`.
#' @noRd
search_changes <- function(series, number, count) {
  size <- series$length
  search <- list(is_exact = TRUE, totals = c(series$posterior$evidence + log(size), -Inf))
  if (max(number) > 1) {
    search <- refined_search(series, number, count)
  }
  if (1 %in% number) {
    search$profile <- split_profile(series, 0L, size)
    search$totals[2] <- log_sum(search$profile$weight)
  }
  c(search, list(log_evidence = number_evidence(search$totals, number, size)))
}

#' @param totals A double vector: the log of the sum of the weights, from no change point on.
#' @noRd
number_evidence <- function(totals, number, size) {
  # The products of the pieces' lengths add up to this binomial coefficient.
  totals[number + 1] - lchoose(size + number, 2 * number + 1)
}

refined_search <- function(series, number, count) {
  size <- series$length
  added <- round(seq(0, size, length.out = count + 2))
  if (count < size - 1) {
    seeds <- sharp_changes(series, max(number) + 2)
    added <- c(added, utils::head(seeds, most_candidates - count))
  }
  grid <- NULL
  repeat {
    grid <- extend_grid(series, grid, added)
    sums <- piece_sums(grid, max(number) + 1)
    totals <- sums[nrow(sums), ]
    is_exact <- length(grid$bounds) > size
    added <- if (!is_exact) finer_bounds(grid, sums, number)
    if (length(added) == 0 || !has_room(grid, added)) {
      return(list(grid = grid, sums = sums, totals = totals, is_exact = is_exact))
    }
  }
}

has_room <- function(grid, added) {
  fits <- length(grid$bounds) - 2 + length(added) <= most_candidates
  if (!fits) {
    warn_ctxtree(
      "The search stopped at {format_count(most_candidates)} candidates, before it had settled.",
      "It may have too many change points. Search a part of {.arg x} at a time.",
      "convergence"
    )
  }
  fits
}

#' Halve the spaces on both sides of each candidate that holds much of a change point. The sum is
#' settled when none does, since no one term can then move it far.
#' @noRd
finer_bounds <- function(grid, sums, number, most = 0.04) {
  is_heavy <- expected_changes(grid, sums, number) > most
  spaces <- diff(grid$bounds)
  is_halved <- spaces > 1 & (is_heavy[-1] | is_heavy[-length(is_heavy)])
  (grid$bounds[-1] - spaces %/% 2L)[is_halved]
}

#' By candidate: the chance of a change point there. Every number has some say, because one may be
#' unlikely only for want of candidates.
#' @noRd
expected_changes <- function(grid, sums, number) {
  last <- nrow(sums)
  totals <- sums[last, ]
  says <- normalise_logs(number_evidence(totals, number, grid$bounds[last])) + 0.5 / length(number)
  ending <- replace(rep(-Inf, ncol(sums)), number + 1, log(says) - totals[number + 1])
  expected <- 0
  # The ways on from a bound that is the given change point, with each number scaled to its say.
  onward <- rep(-Inf, last)
  for (change in rev(seq_len(max(number)))) {
    onward <- log_product(grid$weights, replace(onward + grid$log_widths, last, ending[change + 1]))
    expected <- expected + exp(sums[, change] + grid$log_widths + onward)
  }
  expected
}

#' Bounds that an even grid could miss, such as the ends of a short piece: the best cuts of
#' overlapping stretches of every size, and of the two sides of each cut
#' @noRd
sharp_changes <- function(series, count) {
  size <- series$length
  best_cuts <- function(start, end) {
    stretches <- take_rows(list(start = as.integer(start), end = as.integer(end)), end - start > 1)
    c(stretches, rlang::exec(weigh_pieces, ffi_best_cuts, series, "forward", !!!stretches))
  }
  halves <- 16 * 4^(0:max(log(size / 16, 4), 0))
  cuts <- bind_rows(lapply(halves, function(half) {
    start <- seq(0, max(size - half - 1, 0), by = half)
    best_cuts(start, pmin(start + 2 * half, size))
  }))
  chosen <- integer()
  while (length(chosen) < count && any(cuts$gain > 0)) {
    best <- which.max(cuts$gain)
    chosen <- c(chosen, best)
    cuts$gain[cuts$start < cuts$bound[best] & cuts$bound[best] < cuts$end] <- 0
  }
  cuts <- take_rows(cuts, chosen)
  c(cuts$bound, best_cuts(c(cuts$start, cuts$bound), c(cuts$bound, cuts$end))$bound)
}

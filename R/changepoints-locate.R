# Where a given number of change points lie. The terms are those of changepoints-pieces.R.

#' @param search The result of `search_changes()`.
#' @return A list of the best `bounds` of `count` change points, and the `density` of each: a list
#'   of `bound` and `probability`.
#' @noRd
locate_changes <- function(series, search, count) {
  if (count <= 1) {
    density <- rep(list(search$profile), count)
    peak <- function(profile) profile$bound[which.max(profile$weight)]
    return(list(bounds = vapply(density, peak, 0L), density = density))
  }
  grid <- search$grid
  before <- search$sums[, seq_len(count)] + grid$log_widths
  after <- piece_sums(grid, count, "backward")[, count:1] + grid$log_widths
  chances <- apply(before + after - grid$log_widths, 2, normalise_logs)
  bounds <- best_bounds(grid, count)
  if (search$is_exact) {
    inner <- -c(1, nrow(chances))
    curve <- function(change) list(bound = grid$bounds[inner], probability = chances[inner, change])
    return(list(bounds = bounds, density = lapply(seq_len(count), curve)))
  }
  neighbour <- function(change, weights, end) {
    if (change < 1 || change > count) {
      return(list(bound = end, weight = 0))
    }
    rows <- likely_rows(chances[, change], 1e-3)
    list(bound = grid$bounds[rows], weight = weights[rows, change])
  }
  curve <- function(change) {
    span <- grid$bounds[range(likely_rows(chances[, change], 1e-6)) + c(-1, 1)] + c(1L, -1L)
    left <- neighbour(change - 1, before, 0L)
    change_profile(series, left, neighbour(change + 1, after, series$length), span)
  }
  list(bounds = move_to_peaks(series, bounds), density = lapply(seq_len(count), curve))
}

#' All but the least `chances`, which add up to at most `spare`
#' @noRd
likely_rows <- function(chances, spare) {
  rising <- order(chances)
  sort(rising[cumsum(chances[rising]) > spare])
}

#' The likeliest set of `count` candidates
#' @noRd
best_bounds <- function(grid, count) {
  best <- piece_sums(grid, count, only_best = TRUE)
  rows <- nrow(best)
  for (piece in count:1) {
    rows <- c(which.max(best[, piece] + grid$reversed[, rows[1]]), rows)
  }
  grid$bounds[rows[-length(rows)]]
}

#' Move each bound to the peak of its posterior given its neighbours, until none moves. Every move
#' raises the joint posterior, so that comes.
#' @noRd
move_to_peaks <- function(series, bounds) {
  changes <- unsettled <- seq_along(bounds) + 1L
  bounds <- c(0L, bounds, series$length)
  while (length(unsettled) > 0) {
    change <- unsettled[1]
    unsettled <- unsettled[-1]
    profile <- split_profile(series, bounds[change - 1], bounds[change + 1])
    if (max(profile$weight) > profile$weight[profile$bound == bounds[change]] + 1e-6) {
      bounds[change] <- profile$bound[which.max(profile$weight)]
      unsettled <- union(unsettled, intersect(change + c(-1L, 1L), changes))
    }
  }
  bounds[changes]
}

# Summing over change points, and finding the best. Positions here count scored values only.

#' @return A list of the `posterior` of the whole series, the `length` that it scores, and those
#'   `values`, each with its `leaf` and `state`.
#' @noRd
new_scored_series <- function(posterior) {
  data <- posterior$data
  scored <- seq.int(posterior$max_depth + 1L, length(data$codes))
  values <- list(leaf = predicting_nodes(posterior$tree, data), state = data$codes)
  list(posterior = posterior, length = length(scored), values = take_rows(values, scored))
}

#' The posterior of one change point between two others
#' @return A list of each `position`, the `log_evidence` of both pieces, and its `probability`.
#' @noRd
split_profile <- function(series, after, last) {
  running <- function(rows) {
    call_core(ffi_running_evidence, series$posterior, take_rows(series$values, rows), arg = "x")
  }
  position <- after + seq_len(last - after - 1L)
  log_evidence <- running(position) + rev(running(rev(position) + 1L))
  log_weight <- log_evidence + log(position - after) + log(last - position)
  list(position = position, log_evidence = log_evidence, probability = normalise_logs(log_weight))
}

#' @return A list: the `log_evidence` of each `number`; the `profile` of one change point; the
#'   `bounds` of pieces on the grid, and the `weights` of the pieces between them; and `is_exact`.
#' @noRd
search_changes <- function(series, number, grid) {
  size <- series$length
  search <- list(is_exact = max(number) <= 1 || grid >= size - 1)
  log_evidence <- replace(rep(-Inf, max(number, 1) + 1), 1, series$posterior$evidence)
  if (max(number) > 1) {
    bounds <- as.integer(round(seq(0, size, length.out = min(grid, size - 1) + 2)))
    evidence <- call_core(ffi_piece_evidence, series$posterior, series$values, bounds, arg = "x")
    log_lengths <- log(pmax(outer(bounds, bounds, `-`), 0))
    search$bounds <- bounds
    search$weights <- log_lengths + evidence
    whole <- function(weights) piece_sums(weights, max(number) + 1)[length(bounds), ]
    totals <- whole(log_lengths)
    log_evidence <- ifelse(totals > -Inf, whole(search$weights) - totals, -Inf)
  }
  if (1 %in% number) {
    search$profile <- profile <- split_profile(series, 0L, size)
    log_prior <- log(profile$position) + log(size - profile$position) - lchoose(size + 1, 3)
    log_evidence[2] <- log_sum(profile$log_evidence + log_prior)
  }
  c(search, list(log_evidence = log_evidence[number + 1]))
}

#' @param weights A matrix: the log-weight of the piece from the bound of a column to that of a row.
#' @param combine A function that sums logs, or takes their maximum.
#' @return A matrix: the log-weight of reaching the bound of each row in each number of pieces.
#' @noRd
piece_sums <- function(weights, pieces, combine = log_sum) {
  out <- matrix(weights[, 1], nrow(weights), pieces)
  for (piece in seq_len(pieces)[-1]) {
    out[, piece] <- apply(t(weights) + out[, piece - 1], 2, combine)
  }
  out
}

#' @return A list of the best `positions` of `count` change points, and the `density` of each.
#' @noRd
locate_changes <- function(series, search, count) {
  if (count <= 1) {
    return(refine_changes(series, rep(0L, count)))
  }
  weights <- search$weights
  best <- piece_sums(weights, count, max)
  rows <- nrow(weights)
  for (piece in count:1) {
    rows <- c(which.max(best[, piece] + weights[rows[1], ]), rows)
  }
  positions <- search$bounds[rows[-length(rows)]]
  if (!search$is_exact) {
    return(refine_changes(series, positions))
  }
  backwards <- rev(seq_len(nrow(weights)))
  before <- piece_sums(weights, count)
  after <- piece_sums(t(weights)[backwards, backwards], count)[backwards, count:1]
  marginal <- function(change) {
    list(position = search$bounds, probability = normalise_logs(before[, change] + after[, change]))
  }
  inner <- -c(1, nrow(weights))
  list(positions = positions, density = lapply(lapply(seq_len(count), marginal), take_rows, inner))
}

#' Move each position to the peak of its posterior given its neighbours, until none moves. Every
#' move raises the joint posterior, so that comes.
#' @noRd
refine_changes <- function(series, positions) {
  bounds <- c(0L, positions, series$length)
  density <- vector("list", length(positions))
  unsettled <- seq_along(positions)
  while (length(unsettled) > 0) {
    change <- unsettled[1]
    profile <- split_profile(series, bounds[change], bounds[change + 2])
    density[[change]] <- profile[c("position", "probability")]
    held <- sum(profile$probability[profile$position == bounds[change + 1]])
    neighbours <- NULL
    if (max(profile$probability) > held * (1 + 1e-6)) {
      bounds[change + 1] <- profile$position[which.max(profile$probability)]
      neighbours <- intersect(change + c(-1, 1), seq_along(positions))
    }
    unsettled <- union(unsettled[-1], neighbours)
  }
  list(positions = bounds[seq_along(positions) + 1], density = density)
}

log_sum <- function(logs) {
  top <- max(logs, -Inf)
  if (top == -Inf) top else top + log(sum(exp(logs - top)))
}

normalise_logs <- function(logs) {
  exp(logs - log_sum(logs))
}

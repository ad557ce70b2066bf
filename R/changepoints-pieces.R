# The pieces of a series, and sums over the ways to string them together.
#
# A *bound* is a number of scored values, after which a piece may end. The *weight* of a piece is
# the log of its evidence times its length, which is its factor in the prior.

#' @return A list of the `posterior` of the whole series; the `index` in its codes of each value
#'   that it scores, and their `length`; the indices that are `numbered`; and the scored values,
#'   each with its `leaf` and `state`, `forward` and `backward`. Evidence ignores their order.
#' @noRd
new_scored_series <- function(posterior) {
  data <- posterior$data
  counts <- pmax(data$segments$length - posterior$max_depth, 0L)
  index <- sequence(counts, data$segments$start + posterior$max_depth)
  values <- list(leaf = predicting_nodes(posterior$tree, data), state = data$codes)
  list(
    posterior = posterior,
    index = index,
    length = length(index),
    numbered = numbered_values(data),
    forward = take_rows(values, index),
    backward = take_rows(values, rev(index))
  )
}

#' @param ... The request that the core's `entry` takes.
#' @noRd
weigh_pieces <- function(entry, series, direction, ...) {
  remedy <- "Lower `max_depth`, or search a part of the series at a time."
  call_core(entry, series$posterior, series[[direction]], list(...), arg = "x", remedy = remedy)
}

#' Add some bounds to the candidates
#' @param grid The result of an earlier call, or `NULL`.
#' @return A list: the increasing `bounds`, from 0 to the length; the `weights` of the piece from
#'   the bound of each column to that of each row, and their transpose `reversed`; and `log_widths`,
#'   the log of how many positions each bound stands for.
#' @noRd
extend_grid <- function(series, grid, added) {
  size <- series$length
  bounds <- sort(unique(as.integer(c(0, grid$bounds, added, size))))
  new <- !bounds %in% grid$bounds
  from <- function(direction, starts, ends) {
    weigh_pieces(ffi_piece_weights, series, direction, starts = starts, ends = ends)
  }
  weights <- matrix(-Inf, length(bounds), length(bounds))
  if (!is.null(grid)) {
    weights[!new, !new] <- grid$weights
    back <- from("backward", size - bounds[new], size - rev(bounds))
    weights[new, rev(seq_along(bounds))] <- matrix(back, sum(new), byrow = TRUE)
  }
  weights[, new] <- from("forward", bounds[new], bounds)
  log_widths <- c(0, log(diff(bounds, lag = 2) / 2), 0)
  list(bounds = bounds, weights = weights, reversed = t(weights), log_widths = log_widths)
}

#' Sum over the ways from one end of the series to each candidate
#' @param pieces A whole number: the most pieces.
#' @param only_best A flag: whether to take the best way instead.
#' @return A matrix of log-weights, by bound and number of pieces. The bound's own width is left
#'   out.
#' @noRd
piece_sums <- function(grid, pieces, direction = "forward", only_best = FALSE) {
  weights <- if (direction == "forward") grid$reversed else grid$weights
  sums <- matrix(weights[if (direction == "forward") 1 else nrow(weights), ], nrow(weights), pieces)
  for (piece in seq_len(pieces)[-1]) {
    logs <- sums[, piece - 1] + if (only_best) 0 else grid$log_widths
    sums[, piece] <- log_product(weights, logs, only_best)
  }
  sums
}

log_product <- function(weights, logs, only_best = FALSE) {
  call_core(ffi_log_product, weights, logs, only_best, arg = "x")
}

#' The posterior of one change point at every bound of a `span`
#' @param before,after Lists of the `bound`s at which its neighbour may be, each with the `weight`
#'   of all that lies beyond.
#' @param span An integer vector: the first and the last bound.
#' @return A list of each `bound`, its `weight` and its `probability`.
#' @noRd
change_profile <- function(series, before, after, span) {
  arrivals <- function(direction, starts, weights, span) {
    request <- list(starts = starts, weights = weights, first = min(span), last = max(span))
    rlang::exec(weigh_pieces, ffi_piece_arrivals, series, direction, !!!request)
  }
  weight <- arrivals("forward", before$bound, before$weight, span) +
    rev(arrivals("backward", series$length - after$bound, after$weight, series$length - span))
  list(bound = span[1]:span[2], weight = weight, probability = normalise_logs(weight))
}

#' The same between two known neighbours
#' @noRd
split_profile <- function(series, start, end) {
  known <- function(bound) list(bound = bound, weight = 0)
  change_profile(series, known(start), known(end), c(start + 1L, end - 1L))
}

log_sum <- function(logs) {
  top <- max(logs, -Inf)
  if (top == -Inf) top else top + log(sum(exp(logs - top)))
}

normalise_logs <- function(logs) {
  exp(logs - log_sum(logs))
}

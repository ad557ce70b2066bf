#' Change points in one series
#'
#' `changepoints()` cuts a series into pieces, each with a [Bayesian context tree][bayes_vlmc()] of
#' its own. A *position* is the index of the last value of a piece. A piece is conditioned on the
#' `max_depth` values before it, and the first piece on its own first ones.
#'
#' The prior is uniform on `number`. Given the number, a set of positions has a prior proportional
#' to the product of the scored lengths of the pieces.
#'
#' @section What is exact:
#' No change point, or one, is always exact. For more, the sum over sets of positions is taken over
#' `grid` evenly spaced candidates. If the series has no more positions than that, all is exact, and
#' the intervals are from the marginal posterior of each change point.
#'
#' Otherwise the evidence of two or more is approximate. It is too low when a change is sharp beside
#' the spacing, which can add a spurious change point next to it, and a piece shorter than the
#' spacing can be missed. The best positions on the grid are then moved in turn to the peak of their
#' exact posterior given their neighbours. The intervals are from those conditional posteriors, so
#' they ignore the doubt about the neighbours. Time grows with `grid` times the length.
#'
#' @inheritParams bayes_vlmc
#' @param x One series without gaps or weights, in any form that [dts()] takes. For the methods, the
#'   result of `changepoints()`.
#' @param number A vector of whole numbers: the numbers of change points allowed.
#' @param grid A whole number from 1 to 5,000: how many candidate positions.
#' @param level A number between 0 and 1: the probability of the credible intervals, which have
#'   equal tails but always hold the position.
#' @param piece A whole number: which piece.
#' @param main A string: the title, or `NULL`.
#' @param ... For `as_vlmc()`, the `rank` of [top_trees()]. Otherwise not used.
#' @return A list of class `ctxtree_changepoints`:
#' * `number`: a data frame of each `number`, its `log_evidence` and its `probability`;
#' * `positions`: for the likeliest number, a data frame of each `position`, with the `lower` and
#'   `upper` ends of its interval;
#' * `density`: for each of those, a data frame of `position` and `probability`;
#' * `profile`: if `number` has 1, a data frame with each `position` of a single change point, the
#'   `log_evidence` of both pieces, and its `probability`;
#' * `models`: a list with the [bayes_vlmc()] of each piece;
#' * `level` and `length`, numbers, and `is_exact`, a flag.
#'
#' `as_vlmc()` returns the best model of a piece. `plot()` shows the posterior of the number and of
#' the positions, and returns `x` invisibly.
#' @references Lungu, V., Papageorgiou, I. and Kontoyiannis, I. (2022). Change-point detection and
#'   segmentation of discrete data using Bayesian context trees. arXiv:2203.04341.
#' @examples
#' found <- changepoints(Nile > 1000, number = 1, max_depth = 1)
#' found
#' plot(found)
#' coef(as_vlmc(found, piece = 2))
#' @export
changepoints <- function(
  x,
  number = 0:10,
  max_depth = 10,
  beta = NULL,
  concentration = 0.5,
  grid = 250,
  level = 0.95,
  ...
) {
  check_no_dots(...)
  number <- sort(unique(as.integer(check_wholes(number, 0, 5000))))
  prior <- check_prior(max_depth, beta, concentration)
  check_whole(grid, max(number, 1), 5000)
  check_level(level)
  data <- as_one_whole_series(x)
  check_conditioning(data, prior$max_depth)
  series <- new_scored_series(new_bayes(data, prior))
  if (number[1] >= series$length) {
    abort_argument(number, "number", paste("a number below", series$length, "(the values scored)"))
  }

  search <- search_changes(series, number, grid)
  chances <- normalise_logs(search$log_evidence)
  found <- locate_changes(series, search, number[which.max(chances)])
  density <- lapply(found$density, in_series, series)
  positions <- found$positions + prior$max_depth
  fields <- list(
    format_version = format_version,
    number = new_table(list(
      number = number,
      log_evidence = search$log_evidence,
      probability = chances
    )),
    positions = interval_table(positions, density, level),
    density = density,
    profile = if (1 %in% number) in_series(search$profile, series),
    models = piece_models(series$posterior, positions),
    level = level,
    length = length(data$codes),
    is_exact = search$is_exact
  )
  structure(fields, class = "ctxtree_changepoints")
}

#' @rdname changepoints
#' @export
as_vlmc.ctxtree_changepoints <- function(x, piece, ...) {
  models <- open_changepoints(x, "x")$models
  as_vlmc(models[[check_whole(piece, 1, length(models))]], ...)
}

as_one_whole_series <- function(x) {
  data <- as_training_data(x)
  if (length(data$lengths) != 1 || anyNA(data$codes) || any(data$segments$weight != 1)) {
    abort_ctxtree(
      "{.arg x} has several series, gaps or weights.",
      "Give one series, or one stretch between gaps, at a time.",
      "series"
    )
  }
  data
}

#' A table whose positions count scored values, with positions in the series instead
#' @noRd
in_series <- function(columns, series) {
  columns$position <- columns$position + series$posterior$max_depth
  new_table(columns)
}

interval_table <- function(positions, density, level) {
  quantile_of <- function(curve, share) {
    curve$position[min(sum(cumsum(curve$probability) < share) + 1, nrow(curve))]
  }
  new_table(list(
    position = positions,
    lower = pmin(vapply(density, quantile_of, 0L, (1 - level) / 2), positions),
    upper = pmax(vapply(density, quantile_of, 0L, (1 + level) / 2), positions)
  ))
}

piece_models <- function(posterior, positions) {
  data <- posterior$data
  model_of <- function(first, last) {
    parts <- list(codes = data$codes[first:last], states = data$states, lengths = last - first + 1L)
    new_bayes(new_dts(c(parts, list(shape = list(kind = "vector"))), "x"), posterior)
  }
  Map(model_of, c(0L, positions - posterior$max_depth) + 1L, c(positions, length(data$codes)))
}

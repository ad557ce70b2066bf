#' Change points in one series
#'
#' `changepoints()` cuts a series into pieces, each with a [Bayesian context tree][bayes_vlmc()] of
#' its own. A *position* is the index of the last value of a piece. A piece is conditioned on the
#' `max_depth` values before it, and the first piece on its own first ones.
#'
#' The prior is uniform on `number`. Given the number, a set of positions has a prior proportional
#' to the product of the scored lengths of the pieces.
#'
#' @section When a change is reported:
#' In a short series the posterior of the number often favours changes that are not there. So
#' positions are given only if the evidence of the likeliest number is at least `threshold` times
#' that of the best account without a change. Those accounts are the trees of the whole series, at
#' your `concentration` and at each power of 4 from 1 to 1,024, and, unless `max_depth` is 0, a
#' chain that tends to repeat its last value. If `number` leaves out 0, positions are always given.
#'
#' Further changes need the same evidence: the number reported is the smallest that the likeliest
#' does not beat by a factor of `threshold`. `vignette("bayes")` gives the error rates.
#'
#' A series of just a few runs is also a chain that seldom moves, so it is weak evidence of a
#' change. With `max_depth = 0` only the frequencies count, and each long run is a piece.
#'
#' @section What is exact:
#' No change point, or one, is always exact. More are exact if every position is a candidate, which
#' is the default for up to 2,000 scored values.
#'
#' Otherwise the search starts from evenly spaced candidates and the sharpest local changes. It
#' halves the spaces beside each candidate that holds over 4% of a change point, until none is left
#' to halve. Time grows with the length times the number of candidates, and a search of over 2e10
#' steps, which is some minutes, is refused at once. `options(ctxtree.changepoints_steps)` sets that
#' limit.
#'
#' @section Gaps:
#' Give a series with gaps as `dts(x, na = "break")`. Positions count the missing values too. The
#' first `max_depth` values after a gap are not scored. A change among values that are not scored is
#' placed before them, and its interval covers them all.
#'
#' @inheritParams bayes_vlmc
#' @param x One series without weights, in any form that [dts()] takes.
#' @param number A vector of whole numbers: the numbers of change points allowed.
#' @param grid A whole number up to 5,000: how many evenly spaced candidates to start from. `NULL`
#'   stands for all positions in up to 2,000 scored values, and else for 100, or four for each
#'   change point allowed.
#' @param level A number between 0 and 1: the probability of the credible intervals. Each is from
#'   the marginal posterior of its change point, given their number. It has equal tails, but always
#'   holds the position.
#' @param threshold A number of 0 or more: the least Bayes factor at which changes are reported.
#'   With 0, those of the likeliest number always are.
#' @param ... Not used.
#' @return A list of class `ctxtree_changepoints`:
#' * `number`: a data frame of each `number`, its `log_evidence` and its `probability`;
#' * `log_bayes_factor`: that of the best number above 0 against no change, or `NA` unless `number`
#'   allows both;
#' * `positions`: a data frame of each `position` in the likeliest set of the number reported, with
#'   the `lower` and `upper` ends of its interval. If `x` has times, from `dts(time =)`, a `ts` or a
#'   `zoo`, it also has `time`, `time_lower` and `time_upper`. Long format is numbered in the order
#'   of time;
#' * `density`: for each of those, a data frame of `position` and `probability`;
#' * `profile`: if `number` has 1, a data frame with each `position` of a single change point, the
#'   `log_evidence` of both pieces, and its `probability`;
#' * `models`: a list with the [bayes_vlmc()] of each piece;
#' * the series as `data`, the numbers `length`, `level` and `threshold`, and the flag `is_exact`.
#' @references Lungu, V., Papageorgiou, I. and Kontoyiannis, I. (2022). Change-point detection and
#'   segmentation of discrete data using Bayesian context trees. arXiv:2203.04341.
#' @seealso [summary.ctxtree_changepoints()] and [plot.ctxtree_changepoints()] show what changed.
#' @examples
#' changepoints(Nile > 1000, number = 0:1, max_depth = 1)
#' @export
changepoints <- function(
  x,
  number = 0:10,
  max_depth = 10,
  beta = NULL,
  concentration = 0.5,
  grid = NULL,
  level = 0.95,
  threshold = 10,
  ...
) {
  check_no_dots(...)
  number <- sort(unique(as.integer(check_wholes(number, 0, most_candidates))))
  prior <- check_prior(max_depth, beta, concentration)
  if (!is.null(grid)) {
    check_whole(grid, max(number, 1), most_candidates)
  }
  check_level(level)
  threshold <- check_positive(threshold, zero = TRUE)
  data <- as_one_series(x)
  check_conditioning(data, prior$max_depth)
  plan <- plan_search(data, prior$max_depth, number, grid)
  series <- new_scored_series(new_bayes(data, prior))
  check_search_time(plan, mean_path_length(series))

  search <- search_changes(series, plan$number, plan$count)
  log_evidence <- c(search$log_evidence, rep(-Inf, length(number) - length(plan$number)))
  log_factor <- NA_real_
  if (number[1] == 0 && length(number) > 1) {
    log_factor <- max(log_evidence[-1]) - steady_evidence(series)
  }
  is_tenable <- log_evidence >= max(log_evidence) - log(max(threshold, 1))
  count <- if (isTRUE(log_factor < log(threshold))) 0L else number[is_tenable][1]
  found <- locate_changes(series, search, count)
  fields <- list(
    format_version = format_version,
    number = new_table(list(
      number = number,
      log_evidence = log_evidence,
      probability = normalise_logs(log_evidence)
    )),
    positions = position_table(series, found, level),
    density = lapply(found$density, density_table, series),
    profile = if (!is.null(search$profile)) profile_table(search$profile, series),
    models = piece_models(series$posterior, series$index[found$bounds]),
    level = level,
    length = length(series$numbered),
    is_exact = search$is_exact,
    log_bayes_factor = log_factor,
    threshold = threshold,
    data = data
  )
  structure(fields, class = "ctxtree_changepoints")
}

as_one_series <- function(x) {
  data <- as_training_data(x)
  if (length(data$lengths) != 1) {
    abort_ctxtree(
      "{.arg x} has {length(data$lengths)} series.",
      "Give one series at a time, as in `changepoints(dts(x)[1])`.",
      "series"
    )
  }
  if (any(data$segments$weight != 1)) {
    abort_ctxtree("{.arg x} has a weight other than 1.", "Give `dts(x, weights = 1)`.", "series")
  }
  data
}

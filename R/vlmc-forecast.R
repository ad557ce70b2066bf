#' Forecasts and long-run behaviour of a VLMC
#'
#' `forecast_probs()` gives the exact distribution of each of the next `h` values. `stationary()`
#' gives the share of the time that a long series spends in each state, and `entropy_rate()` the
#' mean surprise of one of its values given the past. Both are time averages, so they exist for
#' periodic chains too.
#'
#' If a series from the model can settle into several regimes and never leave them, the long run has
#' no single answer, and the error has class `ctxtree_error_not_unique`. A model with a positive
#' `pseudo_count` always has one.
#'
#' @section Method and limits:
#' The next context may need more past than the current one holds, so these functions work on the
#' Markov chain of all the beginnings of contexts. Its size times the number of states can be at
#' most 50,000,000, and the contexts can have at most 1,000,000,000 values in all. A larger chain is
#' refused before it is built, with an error of class `ctxtree_error_limit`. Where an answer looks
#' infinitely far ahead, a chain of up to 1,500 strings is solved directly. Beyond that it is
#' iterated until a sweep moves less than `1e-13` of the mass; after 100,000 sweeps the error has
#' class `ctxtree_error_convergence`.
#'
#' @param model A fitted VLMC.
#' @param history A vector of the values so far, oldest first, matched to the states by label, or
#'   `NULL` for none.
#' @param h A whole number of 1 or more: how many steps ahead.
#' @param start A string: with no `history`, whether the first value follows the frequencies of all
#'   values (`"root"`) or of the first ones (`"observed"`), as in [simulate.ctxtree_vlmc()].
#' @param base A number above 1: the base of the logarithm. The default gives nats, and 2 bits.
#' @param ... Not used.
#' @return `forecast_probs()` returns a matrix with `h` rows and a column for each state.
#'   `stationary()` returns a double vector named by the states, and `entropy_rate()` a number.
#' @examples
#' x <- cut(sunspot.year, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' model <- optimal_vlmc(x)
#' forecast_probs(model, x, h = 5)
#' stationary(model)
#' entropy_rate(model, base = 2)
#' @export
forecast_probs <- function(model, history = NULL, h = 1L, start = c("root", "observed"), ...) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  h <- check_whole(h, min = 1)
  size <- as.double(h) * length(model$states)
  check_limit(size, 2e8, "probabilities", "h", "Look less far ahead.")
  past <- as_one_past(history, model, "history")$codes
  start <- check_choice(start)
  first <- first_distribution(model, start, past, "model")
  out <- call_chain(ffi_forecast, model, past, first, size)
  matrix(out, nrow = h, dimnames = list(NULL, state_labels(model$states)))
}

#' @rdname forecast_probs
#' @export
stationary <- function(model, ...) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  stats::setNames(call_chain(ffi_long_run, model)$frequencies, state_labels(model$states))
}

#' @rdname forecast_probs
#' @export
entropy_rate <- function(model, base = exp(1), ...) {
  check_no_dots(...)
  if (!is_number(base) || !is.finite(base) || base <= 1) {
    abort_argument(base, "base", "a finite number above 1")
  }
  call_chain(ffi_long_run, open_vlmc(model, "model"))$entropy_rate / log(base)
}

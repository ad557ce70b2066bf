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
#' @section Final states and beginnings:
#' A *final state* is the `end` of a [dts()], or a state that ends several series and is never
#' followed in any. A model lists its own when printed. A series that reaches one is over: a
#' forecast stays in it, so its column is the chance of having ended there by each step, and
#' [reach_probs()], [likeliest_route()], [impute()] and [divergence()] of a finite length stop
#' there too. In scoring, [simulate()][simulate.ctxtree_vlmc], `stationary()` and `entropy_rate()`,
#' the chain starts anew after it, from the frequencies of all values.
#'
#' The `begin` of a `dts` only opens a series. Where pruning or smoothing gives it a probability
#' later on, these functions and `simulate()` divide that among the other states. Start `history`
#' with it to ask about a series from its start; without it, the earlier past is taken as unknown.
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
#' @param model A VLMC, fitted or stated.
#' @param history A vector of the values so far, oldest first, matched to the states by label, or
#'   `NULL` for none.
#' @param h A whole number of 1 or more: how many steps ahead.
#' @param start A string: where the first value comes from when none is given. `"root"` takes the
#'   frequencies of all the values that the model was fitted to. `"observed"` takes those of the
#'   starts of its series, by weight and without smoothing; a value after a gap is no start. The
#'   default is `"root"`, or `"observed"` for a model with a `begin`. A stated model has
#'   [its own first value][as_vlmc.matrix()], and no observed ones.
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
  UseMethod("forecast_probs", if_given(model))
}

#' @export
forecast_probs.default <- function(model, ...) {
  abort_no_model(model, "model")
}

#' @export
forecast_probs.ctxtree_vlmc <- function(
  model,
  history = NULL,
  h = 1L,
  start = c("root", "observed"),
  ...
) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  h <- check_whole(h, min = 1)
  size <- as.double(h) * length(model$states)
  check_limit(size, 2e8, "probabilities", "h", "Look less far ahead.")
  past <- history_codes(history, model)
  chain <- chain_of(model, first_distribution(model, start, past, "model"))
  out <- call_chain(ffi_forecast, chain, past, size)
  matrix(out, nrow = h, dimnames = list(NULL, state_labels(model$states)))
}

#' @rdname forecast_probs
#' @export
stationary <- function(model, ...) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  stats::setNames(long_run(model)$frequencies, state_labels(model$states))
}

#' @rdname forecast_probs
#' @export
entropy_rate <- function(model, base = exp(1), ...) {
  check_no_dots(...)
  if (!is_number(base) || !is.finite(base) || base <= 1) {
    abort_argument(base, "base", "a finite number above 1")
  }
  long_run(open_vlmc(model, "model"))$entropy_rate / log(base)
}

#' @return A list of the `frequencies` of the states, the `node_frequencies` with which each node
#'   predicts, and the `entropy_rate`.
#' @noRd
long_run <- function(model) {
  call_chain(ffi_long_run, chain_of(model, final = integer()))
}

#' Simulate series from a VLMC
#'
#' Each value is drawn from the deepest node that matches the values before it, with one number from
#' R's random stream. After a [final state][forecast_probs] the chain starts anew, from the
#' frequencies of all values; name the final states in `until` to draw whole series instead. The
#' `begin` of a `dts` is only ever the first value.
#'
#' @param object A VLMC, fitted or stated.
#' @param nsim A whole number: the length of the series. A vector of several lengths gives that many
#'   independent series.
#' @param seed `NULL` to go on with the current random stream, or a whole number for [set.seed()].
#'   The stream is then put back as it was.
#' @param init A vector of states that each series starts with, or `NULL`. It counts towards
#'   `burnin + nsim`.
#' @param burnin A whole number: how many values to draw and discard before each series. `"auto"`
#'   stands for 64 times the number of contexts.
#' @param sample A string. `"R"` and `"slow"` draw as [sample()] would, which gives the series of
#'   mixvlmc's R back end for a seed. `"fast"` gives another series from the same distribution.
#' @inheritParams forecast_probs
#' @param until A vector of states, or `NULL`. A series ends with the first of them that is drawn
#'   for it, so `nsim` is its greatest length. Values in `init` or in the burn-in do not end it.
#' @param ... Not used.
#' @return A vector of states, or a list of them named like `nsim`. Its attribute `seed` is as in
#'   [stats::simulate()], and its class `ctxtree_simulated` keeps that out of the printout. It
#'   combines with plain vectors, in dplyr too.
#' @examples
#' model <- vlmc(cut(sunspot.year, 3, c("low", "mid", "high")))
#' simulate(model, 20, seed = 1, burnin = "auto")
#' simulate(model, c(a = 3, b = 5), seed = 1, init = "high")
#'
#' visits <- c("home shop cart paid", "home shop left", "home help shop cart left", "home left")
#' site <- vlmc(dts(rep(visits, 10), sep = " "))
#' simulate(site, rep(50, 3), seed = 1, start = "observed", until = c("paid", "left"))
#' @importFrom stats simulate
#' @export
simulate.ctxtree_vlmc <- function(
  object,
  nsim = 1,
  seed = NULL,
  init = NULL,
  burnin = 0L,
  sample = c("fast", "slow", "R"),
  start = c("root", "observed"),
  until = NULL,
  ...
) {
  check_no_dots(...)
  model <- open_vlmc(object, "object")
  simulate_series(model, nsim, seed, init, burnin, sample, start, until)
}

#' @param model An open model with `states`, the fields of `set_boundaries()`, and methods of
#'   `draw_codes()` and `context_number()`. The other arguments are the user's.
#' @noRd
simulate_series <- function(model, nsim, seed, init, burnin, sample, start, until) {
  request <- list(
    as_sample = check_choice(sample, c("fast", "slow", "R")) != "fast",
    lengths = as.integer(check_wholes(nsim)),
    burnin = if (identical(burnin, "auto")) 64 * context_number(model) else check_whole(burnin),
    init = as_one_past(init, model, "init")$codes,
    first = integer(),
    begin = begin_states(model),
    until = if (is.null(until)) integer() else sort(target_codes(until, model, "until"))
  )
  first <- first_distribution(model, start, request$init, "object")
  check_length(if (is.null(until)) sum(as.double(nsim)) else max(nsim), "nsim")
  check_length(request$burnin + max(nsim), "burnin")
  if (length(request$init) > request$burnin + max(nsim)) {
    abort_ctxtree(
      "{.arg init} is longer than `burnin + nsim`.",
      "Shorten it, or raise {.arg nsim}."
    )
  }
  new_simulated(seed, {
    if (!is.null(first)) {
      request$first <- sample.int(length(first), length(nsim), replace = TRUE, prob = first)
    }
    drawn <- draw_codes(model, request)
    out <- decode(drawn$codes, model$states)
    if (length(nsim) > 1) stats::setNames(split_lengths(out, drawn$lengths), names(nsim)) else out
  })
}

#' @param request A list: the `lengths` of the series and their `burnin`; and the codes that all
#'   start with (`init`), that each does (`first`, or empty), that are never drawn (`begin`) and
#'   that end a series (`until`, sorted).
#' @return A list of the `codes`, end to end, and the `lengths` of the series.
#' @noRd
draw_codes <- function(model, request) {
  UseMethod("draw_codes")
}

#' @export
draw_codes.ctxtree_vlmc <- function(model, request) {
  call_core(ffi_simulate, model, request, arg = "nsim", remedy = "Draw fewer values.")
}

#' @param series Code that draws a vector of states, or a list of them.
#' @noRd
new_simulated <- function(seed, series) {
  out <- with_seed(seed, series)
  `class<-`(out, c("ctxtree_simulated", class(out)))
}

#' @export
print.ctxtree_simulated <- function(x, ...) {
  print(plain_states(x), ...)
  invisible(x)
}

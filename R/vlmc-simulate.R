#' Simulate series from a VLMC
#'
#' Each value is drawn from the deepest node that matches the values before it, with one number from
#' R's random stream.
#'
#' @param object A fitted VLMC.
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
#' @param ... Not used.
#' @return A vector of states, or a list of them named like `nsim`. Its attribute `seed` is as in
#'   [stats::simulate()], and its class `ctxtree_simulated` keeps that out of the printout.
#' @examples
#' model <- vlmc(cut(sunspot.year, 3, c("low", "mid", "high")))
#' simulate(model, 20, seed = 1, burnin = "auto")
#' simulate(model, c(a = 3, b = 5), seed = 1, init = "high")
#' @importFrom stats simulate
#' @export
simulate.ctxtree_vlmc <- function(
  object,
  nsim = 1,
  seed = NULL,
  init = NULL,
  burnin = 0L,
  sample = c("fast", "slow", "R"),
  ...
) {
  check_no_dots(...)
  model <- open_vlmc(object, "object")
  request <- list(
    as_sample = check_choice(sample) != "fast",
    lengths = as.integer(check_wholes(nsim)),
    burnin = if (identical(burnin, "auto")) 64 * context_number(model) else check_whole(burnin),
    init = as_one_past(init, model, "init")$codes
  )
  check_length(sum(as.double(nsim)), "nsim")
  check_length(request$burnin + max(nsim), "burnin")
  if (length(request$init) > request$burnin + max(nsim)) {
    abort_ctxtree(
      "{.arg init} is longer than `burnin + nsim`.",
      "Shorten it, or raise {.arg nsim}."
    )
  }
  new_simulated(seed, {
    out <- decode(call_core(ffi_simulate, model, request, arg = "nsim"), model$states)
    if (length(nsim) > 1) stats::setNames(split_lengths(out, request$lengths), names(nsim)) else out
  })
}

#' @param series Code that draws a vector of states, or a list of them.
#' @noRd
new_simulated <- function(seed, series) {
  out <- with_seed(seed, series)
  `class<-`(out, c("ctxtree_simulated", class(out)))
}

#' @export
print.ctxtree_simulated <- function(x, ...) {
  plain <- x
  attr(plain, "seed") <- NULL
  class(plain) <- setdiff(class(x), "ctxtree_simulated")
  print(plain, ...)
  invisible(x)
}

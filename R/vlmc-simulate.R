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
#' @param start A string: where the first value of a series comes from when none is given. `"root"`
#'   draws it from the frequencies of all the values that the model was fitted to. `"observed"`
#'   draws it from their first values, by weight and without smoothing. A value that follows a gap
#'   counts as a first value, since it has no past either.
#' @param until A vector of states, or `NULL`. A series ends with the first of them that is drawn
#'   for it, so `nsim` is its greatest length. Values in `init` or in the burn-in do not end it.
#' @param ... Not used.
#' @return A vector of states, or a list of them named like `nsim`. Its attribute `seed` is as in
#'   [stats::simulate()], and its class `ctxtree_simulated` keeps that out of the printout.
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
  request <- list(
    as_sample = check_choice(sample) != "fast",
    lengths = as.integer(check_wholes(nsim)),
    burnin = if (identical(burnin, "auto")) 64 * context_number(model) else check_whole(burnin),
    init = as_one_past(init, model, "init")$codes,
    first = integer(),
    until = if (is.null(until)) integer() else sort(target_codes(until, model, "until"))
  )
  start <- check_choice(start)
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
    drawn <- call_core(ffi_simulate, model, request, arg = "nsim")
    out <- decode(drawn$codes, model$states)
    if (length(nsim) > 1) stats::setNames(split_lengths(out, drawn$lengths), names(nsim)) else out
  })
}

#' The distribution of the value after `past`, where `start` overrules the model
#' @param start A string: `"root"` or `"observed"`.
#' @return A double vector by state, or `NULL`.
#' @noRd
first_distribution <- function(model, start, past, arg) {
  if (start == "root" || length(past) > 0) {
    return(NULL)
  }
  first <- take_rows(model$head, model$head$offset == 0)
  if (length(first$state) == 0) {
    abort_ctxtree(
      "{.arg {arg}} has no first values: a model from a posterior was not fitted to them.",
      "Use `start = \"root\"`, or give the first value."
    )
  }
  proportions(sum_by(first$weight, first$state, length(model$states)))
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

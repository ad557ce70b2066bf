#' Routes to a set of states
#'
#' Both functions follow a series from `history` until it first takes a value in `to`.
#' `likeliest_route()` gives the likeliest single way of getting there, by Dijkstra's algorithm.
#' `reach_probs()` adds up all the ways, of any length, and gives the chance that each state of `to`
#' is the one that is reached first.
#'
#' Only values after `history` count, so if it ends in a state of `to` the question is how the
#' series returns. No route goes on past a final state, and none leads from one.
#'
#' @inheritSection forecast_probs Final states and beginnings
#' @inheritSection forecast_probs Method and limits
#' @inheritParams forecast_probs
#' @param to A vector of one or more states, matched by label.
#' @return `likeliest_route()` returns a vector of the states after `history`, of which only the
#'   last is in `to`. Its attributes `probability` and `log_probability` are numbers, and its class
#'   `ctxtree_route` prints the first of them. If there is no route, the error has class
#'   `ctxtree_error_impossible`.
#'
#'   `reach_probs()` returns a double vector named by the distinct states of `to`. What its sum
#'   lacks of 1 is the chance of never reaching any.
#' @examples
#' visits <- c("home shop cart paid", "home shop left", "home help shop cart left", "home left")
#' site <- vlmc(dts(rep(visits, 10), sep = " "))
#' likeliest_route(site, "home", to = "paid")
#' reach_probs(site, to = "paid", start = "observed")
#' reach_probs(site, c("home", "shop", "cart"), to = c("paid", "left"))
#' @export
likeliest_route <- function(model, history = NULL, to, start = c("root", "observed"), ...) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  past <- history_codes(history, model)
  targets <- target_codes(to, model, "to")
  chain <- chain_of(model, first_distribution(model, start, past, "model"))
  route <- call_chain(ffi_route, chain, past, targets)
  if (length(route$states) == 0) {
    abort_no_route(chain, past, targets)
  }
  values <- decode(route$states, model$states)
  structure(
    values,
    probability = exp(route$log_probability),
    log_probability = route$log_probability,
    class = c("ctxtree_route", class(values))
  )
}

abort_no_route <- function(chain, past, targets) {
  states <- chain$model$states # nolint: object_usage_linter.
  last <- intersect(past[length(past)], chain$final)
  cause <- "."
  remedy <- paste(smoothing_remedy(chain$model), "Or add states to `to`.")
  if (length(last) > 0) {
    cause <- ": it ends in the final state {quote_labels(states[last])}."
    remedy <- "Leave that state out of `history`."
  } else if (all(targets %in% chain$begin)) {
    cause <- ", which only opens a series."
    remedy <- "Give another state as `to`."
  } else if (length(chain$first) > 0 && all(which(chain$first > 0) %in% chain$final)) {
    cause <- ": every series starts in a final state."
    remedy <- "Give the first value as `history`."
  }
  abort_ctxtree(
    paste0("No route leads from {.arg history} to {quote_labels(states[targets])}", cause),
    remedy,
    "impossible"
  )
}

#' @rdname likeliest_route
#' @export
reach_probs <- function(model, history = NULL, to, start = c("root", "observed"), ...) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  past <- history_codes(history, model)
  targets <- target_codes(to, model, "to")
  chain <- chain_of(model, first_distribution(model, start, past, "model"))
  stats::setNames(call_chain(ffi_reach, chain, past, targets), state_labels(model$states))[targets]
}

#' @export
print.ctxtree_route <- function(x, digits = 4, ...) {
  digits <- check_whole(digits %||% 4, 1, 22, "digits")
  print(plain_states(x), ...)
  # A part of a factor keeps its class, but is no longer the route.
  log_probability <- attr(x, "log_probability")
  if (is_number(log_probability)) {
    writeLines(paste("Probability:", format_log_probability(log_probability, digits)))
  }
  invisible(x)
}

#' Routes to a set of states
#'
#' Both functions follow a series from `history` until it first takes a value in `to`.
#' `likeliest_route()` gives the likeliest single way of getting there, by Dijkstra's algorithm.
#' `reach_probs()` adds up all the ways, of any length, and gives the chance that each state of `to`
#' is the one that is reached first.
#'
#' Only values after `history` count, so if it ends in a state of `to` the question is how the
#' series returns.
#'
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
#' reach_probs(site, "home", to = c("paid", "left"))
#' reach_probs(site, c("home", "shop", "cart"), to = c("paid", "left"))
#' @export
likeliest_route <- function(model, history = NULL, to, ...) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  past <- as_one_past(history, model, "history")$codes
  targets <- target_codes(to, model, "to")
  route <- call_chain(ffi_route, model, past, targets)
  if (length(route$states) == 0) {
    abort_ctxtree(
      "No route leads from {.arg history} to {quote_labels(model$states[targets])}.",
      "Add states to {.arg to}, or smooth the model with `as_vlmc(model, pseudo_count = 0.5)`.",
      "impossible"
    )
  }
  values <- decode(route$states, model$states)
  structure(
    values,
    probability = exp(route$log_probability),
    log_probability = route$log_probability,
    class = c("ctxtree_route", class(values))
  )
}

#' @rdname likeliest_route
#' @export
reach_probs <- function(model, history = NULL, to, ...) {
  check_no_dots(...)
  model <- open_vlmc(model, "model")
  past <- as_one_past(history, model, "history")$codes
  targets <- target_codes(to, model, "to")
  stats::setNames(call_chain(ffi_reach, model, past, targets), state_labels(model$states))[targets]
}

#' @export
print.ctxtree_route <- function(x, digits = 4, ...) {
  digits <- check_whole(digits %||% 4, 1, 22, "digits")
  plain <- x
  attributes(plain)[c("probability", "log_probability")] <- NULL
  class(plain) <- setdiff(class(x), "ctxtree_route")
  print(plain, ...)
  # A part of a factor keeps its class, but is no longer the route.
  log_probability <- attr(x, "log_probability")
  if (is_number(log_probability)) {
    writeLines(paste("Probability:", format_log_probability(log_probability, digits)))
  }
  invisible(x)
}

#' A small VLMC from a smoothed model
#'
#' `as_vlmc()` keeps the contexts of a smoothed model that matter most, with their smoothed
#' probabilities. The result can be drawn, and gives forecasts, routes and imputations.
#'
#' A context's *gain* is the relative entropy of its prediction to that of the next shorter context,
#' times its frequency. Contexts are kept in order of gain, each with the shorter ones that end it,
#' until `size` or `loss` says to stop. A kept context predicts as it would if the model went no
#' deeper.
#'
#' The gains that are given up estimate the rise in log-loss. They leave out contexts that were seen
#' only once, so where those matter, as in text, even `loss = 0` predicts worse than the model.
#' Compare the two on new data with [metrics()].
#'
#' @param x The result of [smooth_vlmc()].
#' @param size A whole number: the most contexts to keep. `NULL` sets no bound.
#' @param loss A number: how much gain to give up at most, in nats a value. `NULL` gives up only
#'   what `size` demands. With neither argument, `loss` is 0.01 and `size` 1,000.
#' @param ... Not used.
#' @return A [stated VLMC][as_vlmc], which has probabilities and no counts. Its element `loss` is
#'   the gain that was given up.
#' @examples
#' activity <- cut(sunspot.month, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' small <- as_vlmc(smooth_vlmc(activity), size = 8)
#' draw(small)
#' small$loss
#' forecast_probs(small, c("low", "mid"), 3)
#' @export
as_vlmc.ctxtree_smooth <- function(x, size = NULL, loss = NULL, ...) {
  check_no_dots(...)
  model <- open_smooth(x, "x")
  states <- length(model$states)
  most <- 5e7
  if (is.null(size) && is.null(loss)) {
    size <- min(1000, most %/% states %/% 2)
    loss <- 0.01
  }
  size <- check_whole(size %||% Inf, min = 1, max = Inf, arg = "size")
  loss <- check_positive(loss %||% 0, zero = TRUE, infinite = TRUE, arg = "loss")

  nodes <- ask_smooth(ffi_smooth_gains, model, arg = "x")
  kept <- strongest_nodes(nodes, size, loss, states)
  spans <- context_spans(nodes, kept)
  check_limit(as.double(length(spans$start)) * states, most, "probabilities", "x", "Lower `size`.")
  question <- new_question("probs", states)
  contexts <- c(spans, list(codes = model$data$codes))
  probs <- ask_smooth(ffi_smooth_contexts, model, contexts, question, arg = "x")
  words <- split_lengths(model$data$codes[sequence(spans$length, spans$start)], spans$length)
  probs <- matrix(probs, ncol = states)
  # A plain VLMC scores `begin` by its root.
  given <- smooth_scope(model)$given
  begun <- model$starts[given] / nobs(model)
  probs[1, ] <- (1 - sum(begun)) * probs[1, ] + replace(numeric(states), given, begun)
  small <- new_stated(words, probs, model)
  small$loss <- sum(nodes$statistic[-kept])
  small
}

#' The fewest nodes that give up no more than `loss`, or else the most that make `size` contexts
#' @param nodes A list of `parent`, `depth` and the gain, `statistic`, in preorder.
#' @param states A number: that of the states.
#' @return An integer vector, the root first and each node after its parent.
#' @noRd
strongest_nodes <- function(nodes, size, loss, states) {
  ranked <- order(survival(nodes), decreasing = TRUE)
  given_up <- c(rev(cumsum(rev(nodes$statistic[ranked[-1]]))), 0)
  # At least half of the nodes of a tree are contexts.
  ranked <- utils::head(ranked, min(match(TRUE, given_up <= loss), 2 * size))
  parent <- nodes$parent[ranked[-1]]
  birth <- replace(parent, order(parent), sequence(rle(sort(parent))$lengths))
  # A first child brings in the rest of its parent's edge, and a last one makes it no context.
  rest_of_edge <- edge_lengths(nodes)[parent] - 1
  contexts <- cumsum(c(1, 1 + (birth == 1) * rest_of_edge - (birth == states)))
  ranked[contexts <= size]
}

#' Where the strings along the edges of the `kept` nodes lie in the codes. A leaf has just one.
#' @return A list of integer vectors `start` and `length`.
#' @noRd
context_spans <- function(nodes, kept) {
  first <- parent_depths(nodes)[kept] + 1L
  count <- ifelse(kept %in% nodes$parent[kept], nodes$depth[kept] - first + 1L, 1L)
  length <- sequence(count, first)
  list(start = rep(nodes$word_end[kept], count) - length + 1L, length = length)
}

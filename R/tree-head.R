# The head: the first values of each segment, which some likelihoods leave out.

#' How many of them a tree remembers. Truncated likelihoods leave out `depth` values, and the
#' deviance leaves out one.
#' @noRd
head_length <- function(depth) {
  max(depth, 1L)
}

#' The head of a tree that was added up from parts, for some of its `data`
#' @noRd
find_head <- function(tree, data) {
  count <- head_length(tree$nodes$depth)
  length <- pmin(data$segments$length, count)
  leading <- list(
    codes = data$codes[leading_indices(data, count)],
    states = data$states,
    segments = list(start = series_starts(length), length = length, weight = data$segments$weight)
  )
  sum_head(list(
    node = call_core(ffi_match_positions, tree, leading, arg = "x"),
    offset = sequence(length) - 1L,
    state = leading$codes,
    weight = rep(data$segments$weight, length)
  ))
}

#' Put the rows in order, and add up those that are alike
#' @noRd
sum_head <- function(head) {
  head <- take_rows(head, order(head$node, head$offset, head$state))
  first <- starts_run(head$node, head$offset, head$state)
  weight <- sum_by(head$weight, cumsum(first), sum(first))
  replace(take_rows(head, first), "weight", list(weight))
}

#' Test whether a Markov chain of some order has enough memory
#'
#' `order_test()` compares the chain of that order with the best deeper context tree. It simulates
#' series from the fitted chain, and chooses the best tree anew for each replicate, so the p-value
#' allows for the search. A small one says that the next state depends on more than the last `order`
#' values. Series that follow different chains, or a chain that changes with time, show up as
#' memory too.
#'
#' @section The statistic:
#' Each context longer than `order` has a likelihood ratio statistic against the context without its
#' oldest value, twice that of [prune()]. For each depth, the candidate tree has the contexts whose
#' statistic is above its degrees of freedom, and gains the sum of those excesses. One more
#' candidate has only the strongest context. The replicates turn the gains into standard scores. `Z`
#' is that of the best tree, after a handicap that grows with depth.
#'
#' @section The replicates:
#' They keep the lengths, the gaps and the weights of the series, and the first `order` values of
#' each stretch between gaps. A series that ends in a final state does so in every replicate, at the
#' same time, and the others never meet one.
#'
#' The level is approximate, because the chain is estimated. Each replicate costs about as much as
#' a call of [vlmc()].
#'
#' @section Weights:
#' By default each series is one observation, and its weight sets its influence on the chain and on
#' the statistic, as a survey weight does. The scale of the weights has no effect. With
#' `copies = TRUE`, a series of weight 3 is three series, which are simulated apart.
#'
#' @inheritParams groups_test
#' @param x One series or many: a vector, a list, a table, or anything else from [dts()].
#' @param order A whole number of 0 or more: how many past values the chain remembers. At 0 the
#'   values are independent.
#' @param max_depth A whole number up to 100 above `order`: the longest context to try. `NULL` takes
#'   the greatest depth from `order + 2` to `order + 10` at which the tree has at most 1,000 nodes,
#'   or one for every 20 values if that is more.
#' @return A list of classes `ctxtree_order_test` and `htest`. Besides the `statistic`, the
#'   `parameter` (the depth), the `p.value`, the `order` and the number of `replicates`, it has
#'   `contexts`. That data frame has a row for each context of the deepest candidate, from the
#'   strongest evidence down:
#' * `context`, a string with the oldest value first; its `depth`; and `freq`, its weighted count;
#' * `state`, the next state that departs most, with its `observed` probability and the one that is
#'   `expected` without the oldest value;
#' * `statistic`;
#' * `p_adjusted`, from the strongest context of each replicate. It allows for the whole family of
#'   contexts, and is never below the p-value of the test. Where it is small, the context breaks the
#'   order.
#' @seealso [optimal_vlmc()] fits the deeper tree; [groups_test()]; `vignette("model-choice")` has
#'   the level and the power.
#' @examples
#' activity <- cut(sunspot.year, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' order_test(activity, order = 1, replicates = 199, seed = 1)
#' @export
order_test <- function(
  x,
  order = 1L,
  replicates = 999L,
  seed = NULL,
  max_depth = NULL,
  min_size = 5L,
  copies = NULL,
  ...
) {
  check_no_dots(...)
  name <- rlang::as_label(substitute(x))
  given <- resolve_copies(as_training_data(x), copies)$data
  order <- as.integer(check_whole(order, max = 1e6))
  check_whole(replicates, min = 1, max = 1e7)
  check_whole(min_size, min = 1)
  weights <- counted_weights(given)
  # The weights then add up to the effective number of series.
  scale <- stats::weighted.mean(weights, weights / max(weights))
  data <- with_weights(if (order == 0) without_begin(given) else given, weights / scale)
  affordable <- max(1000, sum(data$segments$length) / 20)
  max_depth <- max_depth %||% affordable_depth(data, min_size, order + 2:10, affordable)
  check_whole(max_depth, min = order + 1, max = order + 100)
  # These are the same in every replicate, as far as the test reads them.
  data$boundaries <- count_boundaries(data)
  grow <- function(data) frequent_contexts(data, min_size, max_depth)
  tree <- grow(data)
  warn_of_no_deeper_context(tree, order)

  finals <- final_states(tree)
  chain <- call_core(ffi_bootstrap, data, order, finals, arg = "order", remedy = "Lower it.")
  on.exit(ffi_release(chain))
  gains_of <- function(tree) candidate_gains(deeper_contexts(tree, order), max_depth - order)
  simulated <- function() {
    data$codes <- call_core(ffi_bootstrap_draw, chain, arg = "x")
    gains_of(grow(data))
  }
  gains <- run_replicates(gains_of(tree), simulated, replicates, seed, "Simulating")
  strongest <- gains[nrow(gains), ]
  scores <- combined_scores(gains[-nrow(gains), , drop = FALSE], strongest)
  found <- deeper_contexts(tree, order)
  found$p_adjusted <- adjusted_p_values(found$evidence, strongest, scores)

  fields <- list(
    method = paste("Bootstrap test of a Markov chain of order", order),
    data.name = name,
    alternative = paste("the order is greater than", order),
    order = order,
    contexts = breaking_contexts(tree, found, scale)
  )
  new_test(scores, max_depth, fields, "ctxtree_order_test")
}

#' A chain without memory would draw the `begin` of a `dts` anywhere
#' @noRd
without_begin <- function(data) {
  segments <- data$segments
  begins <- data$codes[segments$start] %in% data$roles$begin
  data$segments$start <- segments$start + begins
  data$segments$length <- segments$length - begins
  data <- keep_segments(data, data$segments$length > 0)
  check_not_empty(drop_weightless(data), "x")
  data
}

warn_of_no_deeper_context <- function(tree, order) {
  if (max(tree$nodes$depth) <= order) {
    warn_ctxtree(
      "{.arg x} cannot contradict order {order}: no longer context occurs {.arg min_size} times.",
      "Lower {.arg order} or {.arg min_size}, or give longer series.",
      "power"
    )
  }
}

#' The contexts of the deepest candidate
#' @return A list of vectors by context longer than `order`: its `node`, `level` beyond the order,
#'   `statistic`, `excess` of that over its degrees of freedom, and `evidence`.
#' @noRd
deeper_contexts <- function(tree, order) {
  nodes <- tree$nodes
  level <- parent_depths(nodes) + 1L - order
  df <- c(0L, diff(c(0L, nodes$cell_end))[nodes$parent] - 1L)
  node <- which(level > 0 & df > 0)
  statistic <- pmax(2 * nodes$statistic[node], 0)
  contexts <- list(
    node = node,
    level = level[node],
    statistic = statistic,
    excess = statistic - df[node],
    evidence = context_evidence(statistic / df[node], df[node], level[node])
  )
  take_rows(contexts, contexts$excess > tie_margin)
}

#' The gain of the candidate at each of the `levels`, then the evidence of the strongest context
#' @noRd
candidate_gains <- function(contexts, levels) {
  gains <- vapply(seq_len(levels), function(level) sum(contexts$excess[contexts$level <= level]), 0)
  # Without any context there is no evidence, which is about this much.
  c(gains, max(contexts$evidence, -5))
}

#' @param found A list from `deeper_contexts()`, with `p_adjusted`.
#' @param scale A number: what turns the tree's counts into those of the user's weights.
#' @noRd
breaking_contexts <- function(tree, found, scale) {
  found <- take_rows(found, order(-round(found$evidence, 9)))
  nodes <- tree$nodes
  # A state that follows a node follows its parent too.
  above <- cells_of(tree, nodes$parent[found$node])
  own <- cells_of(tree, found$node)
  key <- function(cells) as.double(cells$row) * length(tree$states) + tree$cells$state[cells$cell]
  counts <- numeric(length(above$cell))
  counts[match(key(own), key(above))] <- tree$cells$count[own$cell]
  observed <- counts / nodes$total[found$node][above$row]
  expected <- tree$cells$count[above$cell] / nodes$total[nodes$parent[found$node]][above$row]
  telling <- largest_by_row(abs(observed - expected), above$row)
  new_table(c(
    name_contexts(tree, found$node),
    list(
      freq = as_count(signif(scale * nodes$total[found$node], 12)),
      state = decode(tree$cells$state[above$cell[telling]], tree$states),
      observed = observed[telling],
      expected = expected[telling]
    ),
    found[c("statistic", "p_adjusted")]
  ))
}

#' Test whether groups of series follow the same chain
#'
#' `groups_test()` compares what follows each context in the groups, and finds how unusual the
#' differences are by dealing whole series to the groups at random. So the p-value is exact when the
#' groups are samples of the same population, however much its members differ and whatever their
#' memory. It is approximate when they share a chain but differ in the lengths of their series. The
#' series must be independent of each other.
#'
#' @section The statistic:
#' The tree is grown without the groups, and is not pruned: opposite effects in two groups would
#' cancel in the pooled series. It has every context that occurs `min_size` times, down to
#' `max_depth`. Each context has a table of groups by next states. Their Pearson statistics are
#' added up at each depth, and the strongest likelihood ratio is noted too. The permutations turn
#' those figures into standard scores. `Z` is the largest, after a handicap that grows with depth.
#'
#' The test is of transitions: no context crosses a gap, and a value without a past is not compared.
#' To compare how the series start as well, use `dts(x, begin = )`; for how they stop, `end`. Only
#' where the series show no memory are the plain frequencies of the states compared too, as the
#' empty context.
#'
#' @section Weights:
#' By default each series is one observation. Its weight sets its influence, as a survey weight
#' does, and moves with it. The scale of the weights has no effect, and a series of weight 0 is left
#' out. With `copies = TRUE`, a series of weight 3 is three series, as for paths with counts.
#'
#' The weights are first scaled to a mean of 1 in each group, so that groups may be
#' sampled at different rates. Where they vary within a group, the level is close to exact.
#'
#' @inheritParams vlmc_mixture
#' @param groups An atomic vector or a factor with the group of each series. If both have names,
#'   they are matched by name. In long format, it can have the group of each row.
#' @param replicates A whole number of 1 or more. The least p-value is `1 / (replicates + 1)`.
#' @param seed A whole number, which leaves R's random stream as it was, or `NULL` to draw from it.
#' @param max_depth A whole number of 1 or more, or `Inf`: the longest context to compare. `NULL`
#'   takes the greatest depth from 2 to 5 at which the tree has at most 1,000 nodes.
#' @param min_size A whole number of 1 or more: how often a context must occur in all.
#' @param copies A flag: whether the weights of `x` count identical series. `NULL` is `FALSE`, with
#'   a warning if the weights look like counts.
#' @return A list of classes `ctxtree_groups_test` and `htest`. Besides the `statistic`, the
#'   `parameter` (the depth), the `p.value` and the number of `replicates`, it has two data frames.
#'
#' `contexts` has a row for each context, from the strongest evidence down:
#' * `context`, a string with the oldest value first; its `depth`; and `freq`, its weighted count;
#' * `state`, the next state in which the groups differ most, and a column for each group with the
#'   probability of that state, or `NA` if the group never meets the context;
#' * `statistic`, twice the log of the likelihood ratio, and its `p_value` for that context alone;
#' * `p_adjusted`, from the strongest context of each permutation. It allows for the whole family of
#'   contexts, and is never below the p-value of the test;
#' * `redundant`, a flag: whether a shorter context that ends the same way has stronger evidence.
#'   Printing and [plotting][plot.ctxtree_groups_test] leave those out.
#'
#' `probabilities` has the whole distributions: a row for each `context`, `group` and `state` that
#' occur together, with its `count` and `probability`.
#' @references Westfall, P. H. and Young, S. S. (1993). *Resampling-Based Multiple Testing*. Wiley.
#' @seealso [vlmc_mixture()] fits a chain to each group; [order_test()]; `vignette("model-choice")`
#'   has the level and the power.
#' @examples
#' # A series for each chick: whether it gained over 10 g since it was last weighed.
#' gains <- lapply(split(ChickWeight$weight, ChickWeight$Chick), function(x) diff(x) > 10)
#' diet <- with(ChickWeight, tapply(as.character(Diet), Chick, unique))
#' test <- groups_test(gains, diet, seed = 1)
#' test
#' head(test$probabilities)
#' @export
groups_test <- function(
  x,
  groups,
  replicates = 999L,
  seed = NULL,
  max_depth = NULL,
  min_size = 5L,
  copies = NULL,
  ...
) {
  check_no_dots(...)
  name <- paste(rlang::as_label(substitute(x)), "by", rlang::as_label(substitute(groups)))
  given <- as_training_data(x)
  groups <- check_compared_groups(groups, given)
  check_whole(replicates, min = 1)
  check_whole(min_size, min = 1)
  resolved <- resolve_copies(given, copies)
  groups <- groups[resolved$origin]
  weights <- counted_weights(resolved$data)
  warn_of_few_series(groups[weights > 0])
  data <- with_weights(resolved$data, as.double(weights > 0))
  max_depth <- max_depth %||% affordable_depth(data, min_size, 2:5, 1000)
  tree <- frequent_contexts(data, min_size, check_whole(max_depth, min = 1, max = Inf))
  remedy <- "Raise `min_size`, or lower `max_depth` or `replicates`."
  check_limit((replicates + 1) * node_count(tree), 5e7, "statistics", "replicates", remedy)

  pool <- call_core(ffi_pool, tree, data, arg = "x")
  on.exit(ffi_release(pool))
  permuted <- permute_groups(pool, tree, groups, weights, replicates, seed)
  found <- weigh_differences(tree, permuted, nlevels(groups))
  counts <- group_counts(pool, groups, weights)
  fields <- list(
    method = "Permutation test of equal chains",
    data.name = name,
    alternative = "the groups follow different chains"
  )
  tables <- group_tables(tree, found$contexts, counts)
  new_test(found$scores, max(tree$nodes$depth), c(fields, tables), "ctxtree_groups_test")
}

check_compared_groups <- function(groups, data) {
  if (missing(groups)) {
    abort_argument(groups, "groups", "a vector with the group of each series")
  }
  groups <- check_groups(groups, data)
  if (nlevels(groups) < 2) {
    abort_ctxtree(
      "{.arg groups} has only the group {quote_labels(levels(groups))}.",
      "Give the series of two groups or more."
    )
  }
  groups
}

warn_of_few_series <- function(groups) {
  sizes <- tabulate(groups)
  # Groups of one size can swap all their series, and the statistic stays the same.
  swaps <- sum(lfactorial(tabulate(sizes)))
  splits <- round(exp(lfactorial(sum(sizes)) - sum(lfactorial(sizes)) - swaps))
  if (splits < 20) {
    warn_ctxtree(
      "With these {.arg groups} of {sum(sizes)} series, no difference can be significant at 5%.",
      "Give more series. Cut long ones into pieces only if those are nearly independent.",
      "power"
    )
  }
}

#' The nodes to test. With memory, the root's frequencies also depend on where the series start and
#' on how long they are, so they can differ under one chain.
#' @noRd
compared_nodes <- function(tree) {
  penalty <- log(max(tree$nodes$total[1], 2)) * (tree$nodes$cell_end[1] - 1)
  nodes <- seq_len(node_count(tree))
  if (any(2 * tree$nodes$statistic[-1] > penalty)) nodes[-1] else nodes
}

#' @return A list of the compared `nodes` and two matrices, with a column for the data and for each
#'   permutation: the `deviances` by node, and the `sums` of Pearson's statistic by depth.
#' @noRd
permute_groups <- function(pool, tree, groups, weights, replicates, seed) {
  nodes <- compared_nodes(tree)
  first <- parent_depths(tree$nodes)[nodes] + 1L
  last <- tree$nodes$depth[nodes]
  by_depth <- lapply(sort(unique(first)), function(depth) nodes[first <= depth & depth <= last])
  codes <- as.integer(groups)
  counted <- which(weights > 0)
  # A group that was sampled at another rate must not be told by its weights.
  weights[counted] <- weights[counted] / stats::ave(weights[counted], codes[counted])
  figures <- function(codes) {
    found <- call_core(ffi_contrast, pool, tree$nodes$cell_end, codes, weights, arg = "x")
    c(found$deviance[nodes], vapply(by_depth, function(nodes) sum(found$pearson[nodes]), 0))
  }
  permuted <- function() figures(replace(codes, counted, sample(codes[counted])))
  all <- run_replicates(figures(codes), permuted, replicates, seed, "Permuting")
  rows <- seq_along(nodes)
  list(nodes = nodes, deviances = all[rows, , drop = FALSE], sums = all[-rows, , drop = FALSE])
}

#' @param permuted A list from `permute_groups()`.
#' @return A list: the `scores`, by column; and the `contexts`, a list of columns in the order of
#'   their evidence, with their `node`.
#' @noRd
weigh_differences <- function(tree, permuted, group_count) {
  nodes <- permuted$nodes
  deviances <- permuted$deviances
  # Series that differ within a group inflate a statistic, and rare states deflate it. Its mean over
  # the permutations tells by how much.
  expected <- pmax(rowMeans(deviances), 1)
  df <- (diff(c(0L, tree$nodes$cell_end))[nodes] - 1) * (group_count - 1)
  level <- pmax(parent_depths(tree$nodes)[nodes] + 1L, 1L)
  evidence <- context_evidence(deviances / expected, pmax(pmin(df, expected), 1), level)
  strongest <- column_maxima(evidence)
  scores <- combined_scores(permuted$sums, strongest)

  own <- evidence[, 1]
  contexts <- list(
    node = nodes,
    statistic = deviances[, 1],
    p_value = rowMeans(deviances >= deviances[, 1] - tie_margin),
    p_adjusted = adjusted_p_values(own, strongest, scores),
    redundant = own <= strongest_ancestor(tree$nodes$parent, nodes, own)
  )
  list(scores = scores, contexts = take_rows(contexts, order(-round(own, 9))))
}

#' For each of `nodes`: the largest `evidence` among those of them that are its ancestors
#' @noRd
strongest_ancestor <- function(parent, nodes, evidence) {
  above <- rep(-Inf, length(parent))
  own <- replace(above, nodes, evidence)
  for (node in seq_along(parent)[-1]) {
    above[node] <- max(above[parent[node]], own[parent[node]])
  }
  above[nodes]
}

# From a series to a tree: the core grows it, R chooses the nodes, and the core counts those.

#' Check the arguments that steer growth
#' @return A list for `grow_tree()`.
#' @noRd
check_growth <- function(min_size, max_depth, engine, backend = "C++") {
  check_choice(backend, c("C++", "R"))
  list(
    min_size = check_whole(min_size, min = 1),
    max_depth = check_whole(max_depth, max = Inf),
    engine = check_choice(engine, c("auto", "sort", "ukkonen"))
  )
}

#' @param data A `ctxtree_dts` from `as_training_data()`.
#' @param growth A list from `check_growth()`.
#' @param cutoff A number: the native cutoff. At 0 every node stays.
#' @param keep_positions A flag: whether to keep the series and where the nodes occur in it.
#' @return A `ctxtree_tree`. `vignette("internals")` describes its fields.
#' @noRd
grow_tree <- function(data, growth, cutoff = 0, keep_positions = FALSE) {
  counted <- drop_weightless(data)
  remedy <- "Raise `min_size`, lower `max_depth`, or work on a part of the data."
  growth <- c(growth, growth_bounds(cutoff))
  grown <- call_core(ffi_grow, counted, growth, arg = "x", remedy = remedy)
  on.exit(ffi_release(grown$handle))

  # The statistic is 0 after the first value of an edge, so a pruned leaf keeps only that.
  kept <- kept_nodes(grown, cutoff)
  request <- list(kept = kept, short_leaves = cutoff > 0, positions = keep_positions)
  fetched <- call_core(ffi_fetch, grown$handle, counted, request, arg = "x", remedy = remedy)

  statistic <- if (cutoff > 0) grown$statistic[kept] else grown$statistic
  nodes <- c(fetched$nodes, list(statistic = statistic), fetched$counts$nodes)
  tree <- new_tree(data, nodes, fetched$counts$cells, fetched$head)
  if (cutoff > 0) {
    tree <- compact_text(tree)
  } else if (anyNA(tree$text)) {
    # No node spans a gap, so any state will do there.
    tree$text[is.na(tree$text)] <- 1L
  }
  if (keep_positions) {
    tree$data <- data
    tree$occurrences <- fetched$occurrences
    tree$ends <- call_core(ffi_match_ends, tree, counted, arg = "x")
  }
  tree
}

#' How many leading values of each segment a tree remembers. Truncated likelihoods leave out
#' `depth` of them, and the deviance leaves out one.
#' @noRd
head_length <- function(depth) {
  max(depth, 1L)
}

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

#' @param data A `ctxtree_dts` or surveyed shards, from `as_training_set()`.
#' @param growth A list from `check_growth()`.
#' @param cutoff A number: the native cutoff. At 0 every node stays.
#' @param keep_positions A flag: whether to keep the series and where the nodes occur in it.
#' @return A `ctxtree_tree`. `vignette("internals")` describes its fields.
#' @noRd
grow_tree <- function(data, growth, cutoff = 0, keep_positions = FALSE) {
  growth <- c(growth, growth_bounds(cutoff), positions = keep_positions)
  if (is_shards(data)) {
    return(grow_in_rounds(data, growth, cutoff))
  }
  counted <- drop_weightless(data)
  growth$in_parts <- suits_parts(counted, growth, cutoff)
  tree <- grow_once(counted, growth, cutoff)
  tree <- if (keep_positions && cutoff == 0) fill_gaps(tree) else compact_text(tree)
  if (keep_positions) {
    tree$data <- data
    tree$ends <- call_core(ffi_match_ends, tree, counted, arg = "x")
  }
  tree
}

#' Whether to grow a part at a time and prune each before the next, which saves memory unless most
#' nodes or counts stay
#' @noRd
suits_parts <- function(data, growth, cutoff) {
  length(data$codes) > 2^24 &&
    all(cutoff >= 1, length(data$states) <= 256, !growth$positions, growth$engine == "auto")
}

growth_remedy <- "Raise `min_size`, lower `max_depth`, or work on a part of the data."

#' Grow, choose, fetch
#' @param growth A list for `ffi_grow`.
#' @return A tree whose `text` is all the codes, or `NULL` if no position counts.
#' @noRd
grow_once <- function(data, growth, cutoff = 0) {
  choose <- if (cutoff > 0) function(survival) which(survival >= cutoff)
  # R would keep the vectors of every part to the end.
  tidy <- function(...) gc(full = FALSE)
  grown <- call_core(ffi_grow, data, growth, choose, tidy, arg = "x", remedy = growth_remedy)
  if (length(grown) == 0) {
    return(NULL)
  }
  nodes <- c(grown$places$nodes, grown$counts$nodes)
  tree <- new_tree(data, nodes, grown$counts$cells, grown$places$head)
  if (!grown$has_head) {
    tree$head <- find_head(tree, data)
  }
  if (growth$positions) {
    tree$occurrences <- grown$places$occurrences
  }
  tree
}

#' The limits under which a tree has every string that occurs, down to `depth`
#' @param is_unjudged A flag: whether to leave the statistics at 0, for a tree that is never pruned.
#' @noRd
whole_growth <- function(depth, engine = "auto", is_unjudged = TRUE) {
  limits <- list(min_size = .Machine$double.xmin, max_depth = depth, engine = engine)
  c(limits, growth_bounds(0), positions = FALSE, is_unjudged = is_unjudged)
}

#' No node spans a gap, so any state will do there
#' @noRd
fill_gaps <- function(tree) {
  if (anyNA(tree$text)) {
    tree$text[is.na(tree$text)] <- 1L
  }
  tree
}

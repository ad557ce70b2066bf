# The sweep of tests that prunes a covariate model: children before parents, a depth at a time.
#
# `tests` is a list of vectors by node. A model saves those in `saved_tests`:
# * `memory`, `loglik`, `p_value`: of a node's regression, and the last test of its oldest lag;
# * `merged`: whether a leaf shares it with the siblings that are marked too;
# * `pool_p_value`, `pool_memory`: of the refused test that would have pooled a node's children,
#   and `pooled`, whether a child was in it.
# The others last for a call:
# * `is_leaf`, `is_kept`, `open`;
# * `reach`: the memory to try for an inner node, which predicts when the past runs out there;
# * `due`: the level below which visiting an inner node could change something.

saved_tests <- c("memory", "loglik", "p_value", "merged", "pool_p_value", "pool_memory", "pooled")

#' The tests that a model has saved, or none yet for a tree that has just grown
#' @noRd
new_tests <- function(tree) {
  is_leaf <- child_counts(tree$nodes$parent) == 0
  blank <- list(0L, NA_real_, NA_real_, FALSE, NA_real_, 0L, FALSE)
  blank <- lapply(stats::setNames(blank, saved_tests), rep, length(is_leaf))
  unsaved <- list(
    is_leaf = is_leaf,
    is_kept = rep(TRUE, length(is_leaf)),
    open = is_leaf,
    reach = integer(length(is_leaf)),
    due = ifelse(is_leaf, 0, Inf)
  )
  c(if (is_covlmc(tree)) tree$nodes[saved_tests] else blank, unsaved)
}

#' @param is_first A flag: whether the tree has just grown.
#' @param shows_progress A flag.
#' @return The new `tests`.
#' @noRd
sweep_tests <- function(fitter, tests, alpha, is_first, shows_progress = TRUE) {
  depth <- fitter$depth
  level <- Inf
  while (length(due <- which(tests$due > alpha & depth < level)) > 0) {
    level <- max(depth[due])
    if (shows_progress) {
      fitter$report("Testing contexts", 1 - (level + 1) / max(depth))
    }
    nodes <- due[depth[due] == level]
    tests <- if (is_flexible(fitter$tree)) {
      visit_flexibly(fitter, tests, nodes, alpha)
    } else {
      visit_strictly(fitter, tests, nodes, alpha, is_first)
    }
  }
  tests
}

#' Under strict rules, a sweep leaves the regressions of inner nodes untested until they are needed
#' @noRd
test_inner_nodes <- function(fitter, tests, alpha) {
  if (!is_flexible(fitter$tree)) {
    inner <- which(!tests$is_leaf)
    tests$memory[inner] <- choose_memory(fitter, inner, tests$reach[inner], alpha)$memory
  }
  tests
}

#' @param nodes An integer vector: inner nodes of one depth.
#' @noRd
visit_strictly <- function(fitter, tests, nodes, alpha, is_first) {
  children <- fitter$children[, nodes, drop = FALSE]
  depth <- fitter$depth[children[1]]
  before <- tests
  tests <- retest_leaves(fitter, tests, children[tests$is_leaf[children]], depth, alpha)
  retested <- tests$p_value[children]

  can_shrink <- if (is_first) tests$open[children] else tests$memory[children] < depth
  candidates <- replace(children, !(tests$is_leaf[children] & can_shrink), NA)
  tests <- pool_candidates(fitter, tests, nodes, candidates, alpha)
  tests <- shorten_candidates(fitter, tests, candidates, alpha)

  # If this visit changed nothing, the next is the same until a refused test passes.
  differs <- function(field) tests[[field]][children] != before[[field]][children]
  is_changed <- is_first | differs("memory") | differs("merged") | differs("pooled")
  levels <- pmax.int(refused(retested, alpha), refused(tests$p_value[children], alpha))
  due <- pmax.int(tests$due[nodes], column_max(replace(levels, is_changed, Inf), nrow(children)))
  tests$due[nodes] <- replace(due, tests$is_leaf[nodes], 0)
  tests$due[fitter$parent[nodes[tests$is_leaf[nodes]]]] <- Inf
  tests
}

#' Test anew the leaves that have no regression of their own, or whose full memory is now too long
#' @noRd
retest_leaves <- function(fitter, tests, leaves, depth, alpha) {
  is_too_long <- tests$memory[leaves] == depth & tests$p_value[leaves] > alpha
  leaves <- leaves[which(is.na(tests$loglik[leaves]) | tests$merged[leaves] | is_too_long)]
  if (length(leaves) == 0) {
    return(tests)
  }
  tests$merged[leaves] <- FALSE
  adopt(tests, leaves, choose_memory(fitter, leaves, rep(depth, length(leaves)), alpha))
}

shorten_candidates <- function(fitter, tests, candidates, alpha) {
  is_alone <- tests$is_kept[candidates] & !tests$merged[candidates]
  leaves <- candidates[which(is_alone & tests$memory[candidates] > 0L)]
  if (length(leaves) == 0) {
    return(tests)
  }
  choice <- take_rows(tests[c("memory", "loglik", "p_value", "open")], leaves)
  adopt(tests, leaves, shorten_memory(fitter, leaves, choice, seq_along(leaves), alpha))
}

#' Give `nodes` the regressions numbered `index` in a choice
#' @noRd
adopt <- function(tests, nodes, choice, index = seq_along(nodes)) {
  for (field in c("memory", "loglik", "p_value", "open")) {
    tests[[field]][nodes] <- choice[[field]][index]
  }
  tests
}

#' The p-values of the tests that failed, and 0 for the others
#' @noRd
refused <- function(p_values, alpha) {
  replace(p_values, is.na(p_values) | p_values > alpha, 0)
}

#' The largest of each `size` consecutive values
#' @noRd
column_max <- function(values, size) {
  first <- seq.int(1L, length(values), by = size)
  most <- values[first]
  for (offset in seq_len(size - 1L)) {
    most <- pmax.int(most, values[first + offset])
  }
  most
}

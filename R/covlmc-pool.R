# The step of a sweep that pools siblings. All of them collapse into their parent; some merge.

#' @param candidates An integer matrix with a column for each of `nodes`: its children that could
#'   be simpler, and `NA` for the others.
#' @return The new `tests`. The `due` of `nodes` covers the tests made here.
#' @noRd
pool_candidates <- function(fitter, tests, nodes, candidates, alpha) {
  size <- nrow(candidates)
  children <- fitter$children[, nodes]
  count <- function(flags) .colSums(flags, size, length(nodes))
  is_candidate <- !is.na(candidates)
  is_tested <- count(is_candidate) >= 2
  is_whole <- count(is_candidate) == size
  # A test that was refused keeps its memory, and a refused collapse its p-value too.
  is_repeat <- is_tested & count(is_candidate != tests$pooled[children]) == 0
  longest <- column_max(tests$memory[children] * is_candidate, size)
  memory <- replace(longest, is_repeat, tests$pool_memory[nodes[is_repeat]])
  known <- replace(tests$pool_p_value[nodes], !(is_repeat & is_whole), NA)[is_tested]

  tests$reach[nodes] <- replace(longest, is_whole, memory[is_whole])
  tests$pool_memory[nodes] <- memory
  tests$pool_p_value[nodes] <- NA
  tests$pooled[children] <- FALSE
  tests$due[nodes] <- 0
  if (!any(is_tested)) {
    return(tests)
  }
  test_pools(fitter, tests, nodes[is_tested], candidates[, is_tested, drop = FALSE], known, alpha)
}

#' @param known A double vector by node: the p-value, or `NA` to compute it.
#' @noRd
test_pools <- function(fitter, tests, nodes, members, known, alpha) {
  is_member <- !is.na(members)
  sizes <- .colSums(is_member, nrow(members), ncol(members))
  is_whole <- sizes == nrow(members)
  rows <- nodes
  if (!all(is_whole)) {
    rows <- replace(split_lengths(members[is_member], sizes), is_whole, nodes[is_whole])
  }
  # A parent also has the rows whose past ends with it, which no child shares.
  skipped <- fitter$depth[nodes] + 1L
  pooled <- choose_memory(fitter, rows, tests$pool_memory[nodes], alpha, skipped)
  p_value <- replace(known, is.na(known), pool_test(fitter, tests, members, pooled)[is.na(known)])
  passes <- p_value > alpha

  tests$due[nodes] <- pmax.int(refused(p_value, alpha), refused(pooled$p_value, alpha))
  tests$pool_p_value[nodes[!passes]] <- p_value[!passes]
  tests$pooled[members[is_member]] <- rep(!passes, sizes)
  if (any(collapses <- passes & is_whole)) {
    tests <- adopt(tests, nodes[collapses], pooled, collapses)
    tests$is_leaf[nodes[collapses]] <- TRUE
    tests$is_kept[members[, collapses]] <- FALSE
    tests$p_value[members[, collapses]] <- NA
  }
  if (any(merges <- passes & !is_whole)) {
    pooled <- shorten_memory(fitter, rows, pooled, which(merges & pooled$open), alpha)
    merged <- unlist(rows[merges])
    tests <- adopt(tests, merged, pooled, rep(which(merges), sizes[merges]))
    tests$merged[merged] <- TRUE
  }
  tests
}

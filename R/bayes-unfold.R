# Choosing models from a posterior. The core weighs each string, and a rule in R says which have
# children: the best choice, a random one, or every likely one.

smaller_trees <- "Fit the posterior again with a higher `beta` or a lower `max_depth`."

#' Unfold trees from the root, a level at a time
#' @param splits A function of a level that says, by point, whether it has children. A level is a
#'   list of columns: those of the result, but for `is_inner`.
#' @param count A whole number: how many trees to unfold side by side.
#' @return A list with a row for each point, by depth: its `id` (the row), `parent`, `tree`,
#'   `depth`, the `state` by which it leaves its parent, its `node` (`NA` if it never occurs) and
#'   `is_inner`; the log-chances that it is in the model (`log_reach`) and, if so, that it is a leaf
#'   (`log_leaf`) or not (`log_inner`); and the `advantage` to the best model of its having
#'   children.
#' @noRd
unfold <- function(posterior, splits, count = 1L, remedy = smaller_trees) {
  states <- length(posterior$tree$states)
  level_below <- function(nodes, depth) {
    call_core(ffi_bayes_level, posterior, nodes, depth, arg = "object")
  }
  none <- integer(count)
  level <- c(
    take_rows(level_below(integer(), 0L), none + 1L),
    list(id = seq_len(count), parent = none, tree = seq_len(count), depth = none, state = none),
    list(log_reach = numeric(count))
  )
  levels <- list()
  repeat {
    is_inner <- splits(level)
    levels[[length(levels) + 1]] <- c(level, list(is_inner = is_inner))
    if (!any(is_inner)) {
      return(bind_rows(levels))
    }
    so_far <- max(level$id)
    check_limit(so_far + as.double(states) * sum(is_inner), 5e6, "nodes", "object", remedy)
    above <- rep(which(is_inner), each = states)
    level <- c(
      level_below(level$node[is_inner], length(levels)),
      list(
        id = so_far + seq_along(above),
        parent = level$id[above],
        tree = level$tree[above],
        depth = level$depth[above] + 1L,
        state = rep_len(seq_len(states), length(above)),
        log_reach = (level$log_reach + level$log_inner)[above]
      )
    )
  }
}

#' The codes that spell some of the `points`, end to end, oldest first
#' @noRd
spell_unfolded <- function(points, ids) {
  depth <- points$depth[ids]
  check_limit(sum(as.double(depth)), 2e8, "values in its contexts", "object", smaller_trees)
  codes <- integer(sum(depth))
  slots <- series_starts(depth)[depth > 0]
  ids <- ids[depth > 0]
  while (length(ids) > 0) {
    codes[slots] <- points$state[ids]
    ids <- points$parent[ids]
    slots <- slots[points$depth[ids] > 0] + 1L
    ids <- ids[points$depth[ids] > 0]
  }
  codes
}

#' The same as a list of vectors of states
#' @noRd
unfolded_sequences <- function(posterior, points, ids) {
  split_lengths(decode(spell_unfolded(points, ids), posterior$tree$states), points$depth[ids])
}

#' By point: its term in the log-posterior of its model
#' @noRd
log_choices <- function(points) {
  ifelse(points$is_inner, points$log_inner, points$log_leaf)
}

#' The VLMC with these counts at its leaves, and their sums above
#' @param posterior A posterior, whose `data` may hold its counted `boundaries`.
#' @param cells A list of `row`, an index into `leaves`, `state` and `count`.
#' @param selection A list: the `criterion`, a string, and its `value`, the log-posterior.
#' @noRd
vlmc_of_leaves <- function(posterior, points, leaves, cells, pseudo_count, selection) {
  depth <- points$depth[leaves]
  text <- spell_unfolded(points, leaves)
  rows <- list(word_end = cumsum(depth)[cells$row], depth = depth[cells$row])
  tally <- list(rows = c(rows, cells[c("state", "count")]), text = text)
  tree <- grow_sum(list(tally), posterior$tree$states, whole_growth(Inf, is_unjudged = FALSE))
  tree <- finish_sum(tree, posterior$data, tree$head)
  model <- new_vlmc(tree, list(cutoff = NA_real_, alpha = NA_real_), pseudo_count)
  model$selection <- selection
  model
}

# The step of a sweep under flexible rules. A child that is like the *other rows* of its parent, or
# like its siblings, is dropped, and its rows join those. Nothing is remembered but the tree.

#' @param nodes An integer vector: inner nodes of one depth.
#' @return The new `tests`.
#' @noRd
visit_flexibly <- function(fitter, tests, nodes, alpha) {
  leaves <- kept_children(fitter, tests, nodes)
  tests <- select_nodes(fitter, tests, leaves[tests$is_leaf[leaves]], alpha)
  pending <- nodes
  # Rows that join a node can change its tests of the children that are left.
  while (length(pending) > 0) {
    children <- kept_children(fitter, tests, pending)
    tests <- pool_children(fitter, tests, pending, alpha)
    is_kept <- tests$is_kept[children]
    tests$is_leaf[pending] <- !pending %in% fitter$parent[children[is_kept]]
    pending <- intersect(fitter$parent[children[!is_kept]], pending[!tests$is_leaf[pending]])
  }
  tests <- select_nodes(fitter, tests, nodes, alpha)
  tests$due <- raise(tests$due, nodes, refused(tests$p_value[nodes], alpha))
  collapsed <- nodes[tests$is_leaf[nodes]]
  tests$due[collapsed] <- 0
  tests$due[fitter$parent[collapsed]] <- Inf
  tests
}

kept_children <- function(fitter, tests, nodes) {
  which(tests$is_kept & fitter$parent %in% nodes)
}

#' Raise each of `values` at `index` to the largest of its `levels`
#' @noRd
raise <- function(values, index, levels) {
  sorted <- order(levels)
  replace(values, index[sorted], pmax.int(values[index], levels)[sorted])
}

#' Whether the other rows of each node, of weight `size`, are enough for a regression of their own.
#' With a `begin`, those of the root would predict that after every rare state.
#' @noRd
has_own_regression <- function(tree, nodes, size) {
  afforded_depth(tree, size) >= 0 & (nodes > 1L | length(begin_states(tree)) == 0)
}

#' What the regression of each of `nodes` is fitted to
#' @return A list by node: the `size` of the rows that no kept child has; whether these are the
#'   `rows`, so that the regression `is_own`, or else all the rows of the node are; and the
#'   `longest` memory to try.
#' @noRd
other_rows <- function(fitter, tests, nodes) {
  children <- which(fitter$parent %in% nodes)
  owner <- match(fitter$parent[children], nodes)
  is_kept <- tests$is_kept[children]
  size <- fitter$total[nodes] - sum_by(fitter$total[children] * is_kept, owner, length(nodes))
  is_own <- tests$is_leaf[nodes] | has_own_regression(fitter$tree, nodes, size)
  parts <- c(fitter$rest[nodes], children[!is_kept])
  rows <- group_by_index(parts, c(seq_along(nodes), owner[!is_kept]))
  is_whole <- tests$is_leaf[nodes] | !is_own
  longest <- pmin(fitter$depth[nodes], pmax(afforded_depth(fitter$tree, size), 0))
  list(
    size = size,
    is_own = is_own,
    rows = replace(rows, is_whole, nodes[is_whole]),
    longest = as.integer(longest)
  )
}

#' A list with the `values` of each index, from 1 to the largest
#' @noRd
group_by_index <- function(values, index) {
  split_lengths(values[order(index)], tabulate(index))
}

#' Start from the longest memory, and drop the oldest lag until a test keeps it
#' @return A choice.
#' @noRd
select_memory <- function(fitter, rows, longest, alpha) {
  choice <- untested_choice(fitter$fit(rows, longest, shorter = 3L))
  shorten_memory(fitter, rows, choice, seq_along(rows), alpha)
}

select_nodes <- function(fitter, tests, nodes, alpha) {
  if (length(nodes) == 0) {
    return(tests)
  }
  own <- other_rows(fitter, tests, nodes)
  adopt(tests, nodes, select_memory(fitter, own$rows, own$longest, alpha))
}

#' Test the candidates of each node together. While that fails, set aside the least like the others.
#' @return The new `tests`, with a `due` for `nodes` that covers the tests made here.
#' @noRd
pool_children <- function(fitter, tests, nodes, alpha) {
  children <- kept_children(fitter, tests, nodes)
  tests$pool_p_value[nodes] <- NA
  tests$pooled[children] <- FALSE
  members <- pool_members(fitter, tests, nodes, children, alpha)
  tests$due[nodes] <- 0
  levels <- c(tests$p_value[children[tests$is_leaf[children]]], members$p_value)
  owners <- c(fitter$parent[children[tests$is_leaf[children]]], members$node)
  tests$due <- raise(tests$due, owners, refused(levels, alpha))

  count <- function(nodes) tabulate(nodes, length(fitter$parent))
  # An only child has too few other rows beside it to differ from its parent.
  is_alone <- count(members$node) == 1 & count(fitter$parent[children]) == 1
  tests <- drop_children(tests, members$child[is_alone[members$node]])
  repeat {
    members <- take_rows(members, count(members$node)[members$node] >= 2)
    if (length(members$node) == 0) {
      return(tests)
    }
    pools <- test_members(fitter, tests, members, alpha)
    tests <- record_pools(fitter, tests, members, pools, alpha)
    is_left <- (pools$p_value <= alpha & count(members$node)[pools$node] > 2)[pools$index]
    members <- take_rows(c(members, list(at = pools$memory[pools$index])), is_left)
    members <- take_rows(members[names(members) != "at"], !is_outlier(fitter, members))
  }
}

#' The leaves that do not use their oldest lag, and the other rows of `nodes` if they are enough
#' @return A list by member: its `node`; the `child`, or 0; its `rows`, `size` and `longest` memory;
#'   and the `memory` and `p_value` of its choice.
#' @noRd
pool_members <- function(fitter, tests, nodes, children, alpha) {
  can_pool <- fitter$parent[children] > 1L | length(begin_states(fitter$tree)) == 0
  is_short <- tests$memory[children] < fitter$depth[children]
  leaves <- children[tests$is_leaf[children] & is_short & can_pool]
  others <- c(other_rows(fitter, tests, nodes), list(node = nodes))
  others <- take_rows(others, others$is_own & nodes %in% fitter$parent[leaves])
  choice <- select_memory(fitter, others$rows, others$longest, alpha)
  list(
    node = c(fitter$parent[leaves], others$node),
    child = c(leaves, integer(length(others$node))),
    rows = c(as.list(leaves), others$rows),
    size = c(fitter$total[leaves], others$size),
    longest = c(fitter$depth[leaves], others$longest),
    memory = c(tests$memory[leaves], choice$memory),
    p_value = c(tests$p_value[leaves], choice$p_value)
  )
}

#' Test one regression for the members of each node against one for each, all of one memory: the
#' longest that any of these regressions would choose
#' @return A list of each pool's `node`, `memory`, `p_value` and the level at which it is `due`, and
#'   of the `index` of each member's pool.
#' @noRd
test_members <- function(fitter, tests, members, alpha) {
  nodes <- unique(members$node)
  index <- match(members$node, nodes)
  total <- function(values) sum_by(as.double(values), index, length(nodes))
  rows <- group_by_index(unlist(members$rows), rep(index, lengths(members$rows)))
  # Under its own number, a whole node is fitted once for this test and for what follows it.
  is_whole <- total(members$size) == fitter$total[nodes]
  rows[is_whole] <- nodes[is_whole]
  choice <- select_memory(fitter, rows, fitter$depth[nodes], alpha)
  memory <- raise(choice$memory, index, members$memory)
  pooled <- fitter$fit(rows, memory)
  apart <- fitter$fit(members$rows, pmin.int(memory[index], members$longest))
  # A state that is absent from only some members is an estimate too, of 0.
  df <- pmax(total(apart$df) - pooled$df, (tabulate(index) - 1) * (pooled$occurring - 1), 1)
  p_value <- tail_chance(total(apart$loglik) - pooled$loglik, df)
  due <- pmax.int(refused(p_value, alpha), refused(choice$p_value, alpha))
  list(node = nodes, memory = memory, p_value = p_value, due = due, index = index)
}

#' Drop the children whose test passed. A node keeps the refused test that came nearest to passing.
#' @noRd
record_pools <- function(fitter, tests, members, pools, alpha) {
  tests$due <- raise(tests$due, pools$node, pools$due)
  passes <- pools$p_value > alpha
  known <- tests$pool_p_value[pools$node]
  is_nearest <- is.na(known) | pools$p_value > known
  nodes <- pools$node[is_nearest]
  tests$pool_p_value[nodes] <- replace(pools$p_value, passes, NA)[is_nearest]
  tests$pool_memory[nodes] <- pools$memory[is_nearest]
  tests$pooled[fitter$parent %in% nodes] <- FALSE
  tests$pooled[members$child[(is_nearest & !passes)[pools$index]]] <- TRUE
  drop_children(tests, members$child[passes[pools$index]])
}

drop_children <- function(tests, children) {
  tests$is_kept[children] <- FALSE
  tests$p_value[children] <- NA
  tests
}

#' By member: whether it is the child that gains most from a regression apart from the others
#' @param members With the memory that each is tested `at`.
#' @noRd
is_outlier <- function(fitter, members) {
  children <- which(members$child > 0)
  families <- split(seq_along(members$node), members$node)[as.character(members$node[children])]
  rows_without <- function(family, own) unlist(members$rows[setdiff(family, own)])
  others <- Map(rows_without, families, children)
  loglik <- function(rows) fitter$fit(rows, members$at[children])$loglik
  sorted <- children[order(-loglik(members$rows[children]) - loglik(others))]
  seq_along(members$node) %in% sorted[!duplicated(members$node[sorted])]
}

# Rounds that count into tallies, which hold only the strings that occur. They suit many states, and
# the long, thin branches that runs and repeats make.

#' As many levels as should fit the budget
#' @param round A list: the last round.
#' @noRd
plan_levels <- function(round, shards, budget) {
  values <- sum(shards$known$size) * sum(round$open$total) / weight_of(shards)
  levels <- if (is.null(round$levels)) {
    log(budget, length(shards$states)) - 1
  } else if (values <= budget) {
    4 * round$levels
  } else {
    # Leaves that hardly branch go deeper at no cost, however many they are.
    room <- max(budget / length(round$open$depth), 2)
    round$levels * min(log(room) / log(max(round$spread, 1.2)), 2)
  }
  floor(max(levels, budget / values, 1))
}

#' @inheritParams plan_levels
#' @return The next round.
#' @noRd
count_tallies <- function(shards, round, growth, budget) {
  open <- round$open
  levels <- plan_levels(round, shards, budget)
  depth <- min(max(min(open$depth) + levels, open$depth), growth$max_depth)
  task <- list(
    step = add_to_tallies,
    finish = join_tallies,
    whole = whole_of(shards),
    growth = whole_growth(depth, growth$engine),
    budget = budget
  )
  task$growth$below <- if (any(open$depth > 0)) way_to_leaves(open, shards$states)
  add <- function(tallies, more) gather_tallies(c(tallies, more), task)
  tallies <- fold_shards(shards, counting_stage(depth), task, add)
  tree <- grow_sum(tallies, shards$states, replace(growth, "max_depth", depth))
  leaves <- open_leaves(tree, depth, growth)
  list(
    settled = as_tally(tree, without = leaves),
    open = c(take_rows(tree$nodes[c("word_end", "depth", "total")], leaves), tree["text"]),
    levels = levels,
    spread = max(vapply(tallies, tally_size, 0L)) / length(open$depth)
  )
}

#' What restricts growth to the positions below some leaves
#' @return A list for `growth$below`.
#' @noRd
way_to_leaves <- function(open, states) {
  # A past matches a leaf by the first value of its edge, so each leaf gets a parent just above it.
  depth <- c(open$depth - 1L, open$depth)
  ones <- rep(1L, length(depth))
  rows <- list(word_end = rep(open$word_end, 2), depth = depth, state = ones, count = ones + 0)
  tree <- grow_sum(list(list(rows = rows, text = open$text)), states, whole_growth(Inf))
  list(tree = tree, leaves = which(child_counts(tree$nodes$parent) == 0))
}

add_to_tallies <- function(tallies, shard, task) {
  data <- read_again(shard, task$whole)
  tree <- if (length(data$segments$start) > 0) grow_once(data, task$growth)
  gather_tallies(c(tallies, if (!is.null(tree)) list(as_tally(compact_text(tree)))), task)
}

#' Add up a list of tallies whenever the later ones outweigh the first
#' @noRd
gather_tallies <- function(tallies, task) {
  sizes <- vapply(tallies, tally_size, 0L)
  is_due <- length(sizes) > 1 && sum(sizes[-1]) >= max(sizes[1], task$budget / 4)
  if (is_due) join_tallies(tallies, task) else tallies
}

#' @return A list of at most one tally.
#' @noRd
join_tallies <- function(tallies, task) {
  if (length(tallies) < 2) {
    return(tallies)
  }
  list(as_tally(grow_sum(tallies, task$whole$states, whole_growth(Inf))))
}

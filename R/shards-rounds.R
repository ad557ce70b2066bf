# Growing a tree from shards. `min_size` is about all the data, so no shard can cut its own tree:
# in each round they count some levels below the open leaves, and the sum decides which stay open.

#' @param budget A number: about how many counts a round may produce.
#' @noRd
grow_in_rounds <- function(shards, growth, cutoff, budget = 2^22) {
  whole <- list(states = shards$states, total_weight = shards$total_weight)
  pace <- list(levels = max(floor(log(budget, length(shards$states))) - 1, 1))
  depth <- 0
  tree <- NULL
  open <- 1L
  while (length(open) > 0) {
    scope <- if (depth > 0) list(below = below_leaves(tree, open, depth))
    depth <- min(depth + pace$levels, growth$max_depth)
    job <- c(whole, list(growth = c(whole_growth(depth, growth$engine), scope)))
    stage <- paste("Counting shards to depth", depth)
    advising_on_memory({
      tallies <- fold_shards(shards, stage, count_shard, job, gather_tallies(shards$states, budget))
      settled <- if (!is.null(tree)) list(as_tally(tree, without = open))
      tree <- grow_sum(c(settled, tallies), shards$states, replace(growth, "max_depth", depth))
    })
    pace$spread <- max(vapply(tallies, tally_size, 0L)) / length(open)
    rm(tallies, settled, job, scope)
    open <- open_leaves(tree, depth, growth)
    pace$levels <- next_levels(pace, tree, open, shards, budget)
  }
  if (cutoff > 0) {
    tree <- subset_tree(tree, kept_nodes(tree$nodes, cutoff))
  }
  add_ends <- function(sum, more) {
    list(
      head = sum_head(bind_rows(c(if (!is.null(sum)) list(sum$head), list(more$head)))),
      boundaries = add_boundaries(sum$boundaries %||% list(starts = 0, stops = 0, followed = 0), more$boundaries)
    )
  }
  job <- c(whole, list(tree = tree))
  ends <- fold_shards(shards, "Reading first values", shard_ends, job, add_ends)
  finish_sum(tree, shards, ends$head, ends$boundaries)
}

count_shard <- function(data, known, job) {
  tree <- if (length(data$segments$start) > 0) grow_share(data, job$growth, before = known$before)
  if (!is.null(tree)) as_tally(tree)
}

shard_ends <- function(data, known, job) {
  list(head = find_head(job$tree, data), boundaries = count_boundaries(data))
}

#' A fold that keeps a list of tallies, and adds them up whenever the later ones outweigh the first
#' @noRd
gather_tallies <- function(states, budget) {
  function(tallies, tally) {
    tallies <- c(tallies, if (!is.null(tally)) list(tally))
    sizes <- vapply(tallies, tally_size, 0L)
    if (length(sizes) < 2 || sum(sizes[-1]) < max(sizes[1], budget / 4)) {
      return(tallies)
    }
    list(as_tally(grow_sum(tallies, states, whole_growth(Inf))))
  }
}

#' As many levels as should fit the budget. Any number gives the same tree.
#' @param pace A list of the `levels` of the last round, and its `spread`: the counts that each open
#'   leaf gave.
#' @noRd
next_levels <- function(pace, tree, open, shards, budget) {
  values <- sum(shards$segments$length) * sum(tree$nodes$total[open]) / tree$nodes$total[1]
  if (values <= budget) {
    return(4 * pace$levels)
  }
  affordable <- pace$levels * log(budget / length(open)) / log(max(pace$spread, 2))
  max(min(floor(affordable), 2 * pace$levels), 1)
}

#' Evaluate `code`, and explain R's own failure to allocate
#' @noRd
advising_on_memory <- function(code) {
  failures <- gettext(
    c("cannot allocate vector of size %0.1f Gb", "vector memory exhausted (limit reached?)"),
    domain = "R"
  )
  withCallingHandlers(code, simpleError = function(error) {
    if (any(startsWith(conditionMessage(error), substr(failures, 1, 13)))) {
      abort_ctxtree("The tree of {.arg x} has outgrown memory.", growth_remedy, "memory")
    }
  })
}

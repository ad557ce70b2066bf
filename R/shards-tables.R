# Rounds that count into tables: plain arrays that add, with a cell for every string that could
# occur. They suit the top of a tree, where most do. A *tier* is the open leaves of such a round,
# with the `levels` that it counts below each, and the `slot` that each has in the tier before.

#' Each leaf gets cells in proportion to its weight, so that a lopsided tree takes few rounds
#' @param round A list: the last round.
#' @param values A number: about how many lie below its open leaves.
#' @param size A number: that of the states.
#' @return The next tier, or `NULL` if tallies would get further, as they then always will.
#' @noRd
plan_tier <- function(round, values, size, growth, budget) {
  if (is.null(round$tiers) || values <= budget / 128) {
    return(NULL)
  }
  open <- round$open
  cells <- min(budget, values) * open$total / sum(open$total)
  levels <- pmax(floor(log(cells * (size - 1), size)) - 2, 1)
  tier <- c(open, list(levels = as.integer(pmin(levels, growth$max_depth - open$depth))))
  if (count_cells(tier, size) <= 4 * budget) tier
}

count_cells <- function(tier, size) {
  sum(size * (size^(tier$levels + 1) - 1) / (size - 1))
}

#' @param tiers A list of those of the earlier rounds, and of this one.
#' @return A round.
#' @noRd
count_tables <- function(shards, tiers, growth) {
  tier <- tiers[[length(tiers)]]
  size <- length(shards$states)
  tiers <- lapply(tiers, `[`, c("depth", "levels", "slot"))
  task <- list(step = add_to_table, finish = take_table, whole = whole_of(shards), tiers = tiers)
  stage <- counting_stage(max(tier$depth + tier$levels))
  counts <- fold_shards(shards, stage, task, function(sum, more) as.double(sum) + more)
  round <- call_core(ffi_read_table, as.double(counts), tier, size, growth, arg = "x", remedy = growth_remedy)
  round$levels <- max(mean(tier$levels), 1)
  round$spread <- round$filled / length(tier$depth)
  round$tiers <- if (round$filled >= length(counts) / getOption("fill", 16)) tiers
  round
}

add_to_table <- function(table, shard, task) {
  table <- table %||% call_core(ffi_new_table, task$tiers, length(task$whole$states), arg = "x")
  call_core(ffi_add_to_table, table, read_again(shard, task$whole), arg = "x")
  table
}

take_table <- function(table, task) {
  on.exit(ffi_release(table))
  call_core(ffi_table_counts, table, arg = "x")
}

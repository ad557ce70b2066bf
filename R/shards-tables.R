# Rounds that count into tables: plain arrays that add, with a cell for every string that could
# occur. They suit the top of a tree, where most do. A *tier* is the open leaves of such a round,
# with the `levels` that it counts below each, and the `slot` that each has in the tier before.

#' A position goes down all the earlier tiers in each round, so many of them would be slow
#' @noRd
most_tiers <- 24

#' Each leaf gets cells in proportion to its weight, so that a lopsided tree takes few rounds
#' @param round A list: the last round.
#' @return The next tier, or `NULL` if tallies would do better, as they then do to the end.
#' @noRd
plan_tier <- function(round, shards, growth, budget) {
  values <- sum(shards$known$size)
  if (is.null(round$tiers) || values <= budget / 128) {
    return(NULL)
  }
  open <- round$open
  size <- length(shards$states)
  cells <- min(budget, values) * open$total / sum(open$total)
  levels <- pmax(floor(log(cells * (size - 1), size)) - 2, 1)
  levels <- as.integer(pmin(levels, growth$max_depth - open$depth))
  if (sum(size^(levels + 2) / (size - 1)) <= 4 * budget) c(open, list(levels = levels))
}

#' @param tiers A list of those of the earlier rounds, and of this one.
#' @return A round.
#' @noRd
count_tables <- function(shards, tiers, growth) {
  tier <- tiers[[length(tiers)]]
  tiers <- drop_dead_ends(lapply(tiers, `[`, c("depth", "levels", "slot")), length(shards$states))
  task <- list(step = add_to_table, finish = pack_table, whole = whole_of(shards), tiers = tiers)
  table <- new_count_table(task)
  on.exit(ffi_release(table))
  add <- function(nothing, packed) call_core(ffi_add_packed, table, packed, arg = "x")
  fold_shards(shards, counting_stage(max(tier$depth + tier$levels)), task, add)
  round <- call_core(ffi_read_table, table, tier, growth, arg = "x", remedy = growth_remedy)
  round$levels <- mean(tier$levels)
  round$spread <- round$filled / length(tier$depth)
  is_stuck <- round$filled < round$cells / 256 && sum(round$open$total) > sum(tier$total) / 2
  round$tiers <- if (!is_stuck && length(tiers) < most_tiers) tiers
  round
}

#' Keep only the leaves that lead to the last tier, so that other positions drop out at once
#' @param size A number: that of the states.
#' @noRd
drop_dead_ends <- function(tiers, size) {
  for (index in rev(seq_along(tiers)[-1])) {
    above <- tiers[[index - 1]]
    slot <- tiers[[index]]$slot
    slots <- (size^(above$levels + 1) - 1) / (size - 1)
    owner <- findInterval(slot, cumsum(slots) - slots)
    is_dead <- tabulate(owner, length(slots)) == 0
    tiers[[index]]$slot <- as.integer(slot - cumsum(slots * is_dead)[owner])
    tiers[[index - 1]] <- take_rows(above, which(!is_dead))
  }
  tiers
}

#' @return A handle.
#' @noRd
new_count_table <- function(task) {
  call_core(ffi_new_table, task$tiers, length(task$whole$states), arg = "x", remedy = growth_remedy)
}

add_to_table <- function(table, shard, task) {
  table <- table %||% new_count_table(task)
  call_core(ffi_add_to_table, table, read_again(shard, task$whole), arg = "x")
  table
}

pack_table <- function(table, task) {
  on.exit(ffi_release(table))
  call_core(ffi_pack_table, table, arg = "x", remedy = growth_remedy)
}

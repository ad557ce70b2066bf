# Growing a tree from shards. `min_size` is about all the data, so no shard can cut its own tree: in
# each *round* they count some levels below the open leaves, and the sum decides which stay open.
#
# A round gives a list of
# * `settled`: a tally of the positions that it counted, less those below a leaf that stays open;
# * `open`: those leaves, with their `word_end` in a `text`, their `depth` and their `total`;
# * `levels` and `spread`: how far it went, and how many counts that gave for each leaf;
# * `tiers`, as long as the rounds count into tables.

#' @param budget A number: about how many counts a round may produce. Any gives the same tree.
#' @noRd
grow_in_rounds <- function(shards, growth, cutoff, budget = 2^23) {
  root <- list(text = integer(), word_end = 0L, depth = 0L, total = weight_of(shards), slot = 0L)
  round <- list(open = root, tiers = list())
  settled <- list()
  advising_on_memory({
    while (length(round$open$depth) > 0) {
      tier <- plan_tier(round, shards, growth, budget)
      round <- if (is.null(tier)) {
        count_tallies(shards, round, growth, budget / 2)
      } else {
        count_tables(shards, c(round$tiers, list(tier)), growth)
      }
      settled <- c(settled, list(round$settled))
    }
    tree <- grow_sum(settled, shards$states, growth, cutoff)
  })
  rm(settled, round)
  place_in_shards(tree, shards)
}

weight_of <- function(shards) {
  sum(shards$segments$weight * shards$segments$length)
}

counting_stage <- function(depth) {
  paste("Counting shards to depth", format_count(depth))
}

#' The last pass finds what depends on the nodes that are kept, or on where series start and stop
#' @noRd
place_in_shards <- function(tree, shards) {
  task <- list(step = place_in_shard, whole = whole_of(shards), tree = tree)
  places <- fold_shards(shards, "Reading first values", task, add_places)
  shards$roles <- true_roles(shards$roles, places$boundaries, count_matrix(tree, 1L))
  finish_sum(respell(tree, places$earliest), shards, places$head, places$boundaries)
}

place_in_shard <- function(places, shard, task) {
  data <- read_again(shard, task$whole)
  earliest <- places$earliest %||% Inf
  if (any(is.infinite(earliest))) {
    earliest <- shard$before + call_core(ffi_earliest_positions, task$tree, data, arg = "x")
  }
  head <- find_head(task$tree, data)
  add_places(places, list(earliest = earliest, head = head, boundaries = count_boundaries(data)))
}

add_places <- function(places, more) {
  if (is.null(places)) {
    return(more)
  }
  list(
    earliest = pmin(places$earliest, more$earliest),
    head = sum_head(bind_rows(list(places$head, more$head))),
    boundaries = add_boundaries(places$boundaries, more$boundaries)
  )
}

#' The `begin` or `end` of one shard is a plain state if another has it within a series
#' @param counts A double vector by state.
#' @noRd
true_roles <- function(roles, boundaries, counts) {
  roles$begin <- setdiff(roles$begin, which(counts > boundaries$starts))
  roles$end <- setdiff(roles$end, which(boundaries$followed > 0))
  new_roles(roles)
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

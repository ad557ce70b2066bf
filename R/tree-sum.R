# Adding up trees that were counted apart. A *tally* is the local counts of a tree, in `rows`, with
# the `text` that spells their nodes.

#' @param without An integer vector of nodes whose counts are left out.
#' @noRd
as_tally <- function(tree, without = integer()) {
  node <- cell_nodes(tree)
  count <- local_counts(tree, "x")
  count[cells_of(tree, without)$cell] <- 0
  counted <- which(count > 0)
  rows <- c(
    take_rows(tree$nodes[c("word_end", "depth")], node[counted]),
    list(state = tree$cells$state[counted], count = count[counted])
  )
  list(rows = rows, text = tree$text)
}

tally_size <- function(tally) {
  length(tally$rows$count)
}

#' Grow the sum of a list of tallies
#' @return A tree with an empty head.
#' @noRd
grow_sum <- function(tallies, states, growth, cutoff = 0) {
  tally <- if (length(tallies) == 1) tallies[[1]] else bind_tallies(tallies)
  no_segments <- list(start = integer(), length = integer(), weight = numeric())
  text <- list(codes = tally$text, states = states, segments = no_segments)
  compact_text(grow_once(text, c(growth, list(tallies = tally$rows)), cutoff))
}

bind_tallies <- function(tallies) {
  texts <- lapply(tallies, `[[`, "text")
  check_limit(sum(as.double(lengths(texts))), max_values, "values in its nodes", "x", growth_remedy)
  rows <- bind_rows(lapply(tallies, `[[`, "rows"))
  text_before <- series_starts(lengths(texts)) - 1L
  rows$word_end <- rows$word_end + rep(text_before, vapply(tallies, tally_size, 0L))
  list(rows = rows, text = unlist(texts))
}

#' Spell the nodes of a sum as `compact_text()` would in a tree of all the data
#' @param earliest A double vector by node: where it first ends in all the data.
#' @noRd
respell <- function(tree, earliest) {
  nodes <- tree$nodes
  by_start <- order(earliest - nodes$depth, method = "radix")
  end <- earliest[by_start]
  reached <- cummax(end)
  added <- reached - pmax(end - nodes$depth[by_start], c(0, reached[-length(reached)]))
  tree$text <- tree$text[sequence(added, nodes$word_end[by_start] - added + 1)]
  tree$nodes$word_end[by_start] <- as.integer(end - (reached - cumsum(added)))
  tree
}

#' The leaves at `depth` below which the tree may go on
#' @noRd
open_leaves <- function(tree, depth, growth) {
  nodes <- tree$nodes
  can_split <- nodes$depth == depth & nodes$total >= growth$min_split & depth < growth$max_depth
  is_certain <- diff(c(0L, nodes$cell_end)) == 1L
  which(can_split & (growth$exact_when_certain | !is_certain))
}

#' Make a sum an ordinary tree of `data`
#' @noRd
finish_sum <- function(tree, data, head, boundaries = count_boundaries(data)) {
  tree$head <- head
  tree$several_segments <- has_several_segments(data)
  set_boundaries(tree, data, boundaries)
}

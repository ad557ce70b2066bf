# Adding up trees that were counted apart.
#
# A *tally* is the local counts of a tree, in `rows`, with the `text` that spells their nodes. The
# `origin` of each value of that text is its place in all the data, so that a sum is spelt by the
# same values as a tree of all the data would be.

#' @param tree A tree with an `origin`.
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
  list(rows = rows, text = tree$text, origin = tree$origin)
}

tally_size <- function(tally) {
  length(tally$rows$count)
}

#' Grow a tree from some of the data
#' @param before A number: how many codes come before those of `data`.
#' @return A tree with an `origin`, or `NULL` if no position counts.
#' @noRd
grow_share <- function(data, growth, cutoff = 0, before = 0) {
  tree <- grow_once(data, growth, cutoff)
  if (!is.null(tree)) {
    tree$origin <- seq_along(tree$text)
    tree <- compact_text(tree)
    tree$origin <- tree$origin + before
  }
  tree
}

#' Grow the sum of some tallies
#' @return A tree with an `origin`, and an empty head.
#' @noRd
grow_sum <- function(tallies, states, growth, cutoff = 0) {
  origins <- unlist(lapply(tallies, `[[`, "origin"))
  by_origin <- order(origins, method = "radix")
  is_new <- starts_run(origins[by_origin])
  place <- replace(by_origin, by_origin, cumsum(is_new))
  distinct <- by_origin[is_new]

  rows <- bind_rows(lapply(tallies, `[[`, "rows"))
  text_before <- series_starts(lengths(lapply(tallies, `[[`, "text"))) - 1L
  end <- rows$word_end + rep(text_before, vapply(tallies, tally_size, 0L))
  rows$word_end <- c(0L, place)[end * (rows$depth > 0L) + 1L]
  text <- list(
    codes = unlist(lapply(tallies, `[[`, "text"))[distinct],
    states = states,
    segments = list(start = integer(), length = integer(), weight = numeric())
  )
  tree <- grow_once(text, c(growth, list(tallies = rows)), cutoff)
  tree$origin <- origins[distinct]
  compact_text(tree)
}

#' The leaves at `depth` below which the tree may go on
#' @noRd
open_leaves <- function(tree, depth, growth) {
  nodes <- tree$nodes
  can_split <- nodes$depth == depth & nodes$total >= growth$min_split & depth < growth$max_depth
  is_certain <- diff(c(0L, nodes$cell_end)) == 1L
  which(can_split & (growth$exact_when_certain | !is_certain))
}

#' What restricts growth to the positions below some `leaves`, which are at `depth`. Every position
#' is matched to find those, so the tree keeps only the way to them.
#' @noRd
below_leaves <- function(tree, leaves, depth) {
  kept <- with_ancestors(leaves, tree$nodes$parent)
  tree$origin <- NULL
  list(tree = subset_tree(tree, kept), leaves = match(leaves, kept), depth = depth)
}

#' Make a sum an ordinary tree of `data`
#' @noRd
finish_sum <- function(tree, data, head, boundaries = count_boundaries(data)) {
  tree$origin <- NULL
  tree$head <- head
  tree$several_segments <- has_several_segments(data)
  set_boundaries(tree, data, boundaries)
}

# Growing a large tree a quarter at a time, and pruning each before the next, to save memory.

suits_parts <- function(data, growth, cutoff) {
  states <- length(data$states)
  # At a low cutoff so many nodes stay that their sum takes as much memory as the whole tree would.
  # A shallow tree is counted into a table, which takes no memory to speak of.
  length(data$codes) > 2^25 &&
    all(cutoff > 3, !growth$positions, growth$engine == "auto") &&
    all(states <= 256, states^(growth$max_depth + 1) > 2^24)
}

#' @param depth A number: that of the top of the tree, whose leaves are dealt to the parts.
#' @noRd
grow_in_parts <- function(data, growth, cutoff, depth = max(2, 8 %/% log2(length(data$states)))) {
  top <- grow_once(data, replace(growth, "max_depth", min(depth, growth$max_depth)))
  open <- open_leaves(top, depth, growth)
  by_size <- open[order(-top$nodes$total[open])]
  parts <- lapply(split(by_size, rep_len(c(1:4, 4:1), length(open))), function(leaves) {
    below <- below_leaves(top, leaves, depth)
    # R would keep the report of the last part through the next.
    gc()
    as_tally(grow_once(data, c(growth, list(below = below)), cutoff))$rows
  })
  gc()
  rows <- bind_rows(c(list(as_tally(top, open)$rows), parts))
  tree <- grow_sum(list(list(rows = rows, text = data$codes)), data$states, growth, cutoff)
  finish_sum(tree, data, find_head(tree, data))
}

#' What restricts growth to the positions below some `leaves`, which are at `depth`. Every position
#' is matched to find those, so the tree keeps only the way to them.
#' @noRd
below_leaves <- function(tree, leaves, depth) {
  kept <- with_ancestors(leaves, tree$nodes$parent)
  list(tree = subset_tree(tree, kept), leaves = match(leaves, kept), depth = depth)
}

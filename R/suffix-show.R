#' A suffix tree or trie as a table or a graph
#'
#' `igraph::as.igraph()` works on suffix trees and tries, with the arguments `labels` and `links` of
#' [draw()]. Vertices are the nodes, with attributes `depth` and `leaf`. Edges have a `label` and a
#' `type`, `"edge"` or `"link"`.
#'
#' @param x A [suffix_tree()] or a [suffix_trie()].
#' @param row.names,optional Not used.
#' @param max_label A whole number, or `Inf`: the letters after which a label is cut and ends in
#'   `...`. By default labels are whole if they have at most 10,000,000 letters in all, and else cut
#'   at 10. They can have 200,000,000 letters in all.
#' @param ... Not used.
#' @return A data frame with a row for each node. Its integer columns are `node`, `parent`, `start`
#'   and `end` (the positions of the label of the edge into the node, both included), `depth` (the
#'   length of the node's word) and `suffix_link`; `NA` stands for none. `label` is character, and
#'   `leaf` logical. With many texts, positions are those in the further column `text`, named as
#'   by [occurrences()], and the mark that closes a text counts as its last letter.
#' @examples
#' t <- suffix_tree("cacao")
#' as.data.frame(t)
#' if (requireNamespace("igraph", quietly = TRUE)) igraph::as.igraph(t, links = TRUE)
#' @export
as.data.frame.ctxtree_suffix_index <- function(
  x,
  row.names = NULL, # nolint: object_name_linter.
  optional = FALSE,
  max_label = NULL,
  ...
) {
  if (!is_from_data_frame(...)) {
    check_no_dots(...)
  }
  t <- open_suffix_index(x, "x")
  rows <- index_rows(t)
  lengths <- rows$end - rows$start + 1L
  max_label <- max_label %||% if (sum(as.double(lengths)) <= 1e7) Inf else 10
  check_whole(max_label, max = Inf)
  check_limit(sum(as.double(pmin(lengths, max_label))), 2e8, "letters", "max_label", "Lower it.")
  rows$label <- word_labels(t, rows$start, lengths, max_label)
  rows$leaf <- child_counts(rows$parent) == 0
  places <- edge_places(t, rows)
  new_table(c(rows[c("node", "parent")], places, rows[c("label", "depth", "suffix_link", "leaf")]))
}

#' @rawNamespace S3method(igraph::as.igraph, ctxtree_suffix_index, suffix_igraph)
suffix_igraph <- function(x, labels = c("words", "indices"), links = FALSE, ...) {
  check_no_dots(...)
  labels <- check_choice(labels)
  table <- as.data.frame(x, max_label = if (labels == "indices") 0)
  linked <- which(!is.na(table$suffix_link) & check_flag(links))
  ends <- c(rbind(table$parent, table$node)[, -1], rbind(linked, table$suffix_link[linked]))
  graph <- igraph::make_empty_graph(nrow(table))
  igraph::vertex_attr(graph) <- as.list(table[c("depth", "leaf")])
  text <- if (labels == "words") table$label else index_labels(table)
  igraph::add_edges(
    graph,
    ends,
    label = c(text[-1], character(length(linked))),
    type = rep(c("edge", "link"), c(nrow(table) - 1, length(linked)))
  )
}

#' @param rows A list from `index_rows()` that starts with the root, which has no edge.
#' @return A list of the `start` and `end` of each edge; with many texts, within their `text`.
#' @noRd
edge_places <- function(t, rows) {
  start <- replace(rows$start, 1, NA)
  if (!has_many_texts(t)) {
    return(list(start = start, end = replace(rows$end, 1, NA)))
  }
  at <- text_places(t, start)
  list(text = text_ids(t, at$text), start = at$position, end = at$position + (rows$end - start))
}

#' @param places A list from `edge_places()`.
#' @noRd
index_labels <- function(places) {
  range <- paste0(places$start, ":", places$end)
  if (is.null(places$text)) range else paste0(places$text, "[", range, "]")
}

#' @export
print.ctxtree_suffix_index <- function(x, ...) {
  t <- open_suffix_index(x, "x")
  writeLines(c(
    if (has_many_texts(t)) texts_heading(t) else word_heading(t),
    paste(" Letters:", sum(text_lengths(t))),
    paste(" Nodes:", index_summary(t)$nodes)
  ))
  invisible(x)
}

word_heading <- function(t) {
  kinds <- c(
    implicit = "Implicit suffix tree",
    explicit = "Explicit suffix tree",
    trie = "Suffix trie"
  )
  paste(kinds[[t$kind]], "of the word:", word_labels(t, 1L, word_length(t), most = 40))
}

texts_heading <- function(t) {
  count <- length(t$marks)
  shown <- seq_len(min(count, 5))
  labels <- word_labels(t, c(0L, t$marks)[shown] + 1L, text_lengths(t)[shown], most = 40)
  c(
    paste("Suffix tree of", format_count(count), "texts"),
    paste0("  ", display_labels(text_ids(t, shown)), ": ", labels),
    if (count > 5) "  ..."
  )
}

#' An outline, as for `context_outline()`, with the `node` and `suffix_link` of each row too
#' @noRd
suffix_outline <- function(x, most, max_label = 40) {
  t <- open_suffix_index(x$tree, "x")
  rows <- preorder_rows(t, most)
  rows$parent <- match(rows$parent, rows$node, nomatch = 0L)
  rows$level <- tree_levels(rows$parent)
  rows$label <- if (x$labels == "words") {
    word_labels(t, rows$start, rows$end - rows$start + 1L, max_label)
  } else {
    index_labels(edge_places(t, rows))
  }
  link <- ifelse(x$links & !is.na(rows$suffix_link), paste(" ->", rows$suffix_link), "")
  c(rows, list(notes = matrix(paste0(rows$node, link))))
}

#' By node: the number of edges above it, doubling the reach in each round
#' @param parent An integer vector, 0 for the root, which is first.
#' @noRd
tree_levels <- function(parent) {
  level <- as.integer(parent > 0)
  above <- pmax(parent, 1L)
  while (any(above > 1L)) {
    level <- level + level[above]
    above <- above[above]
  }
  level
}

#' @export
as.matrix.ctxtree_suffix_index <- function(x, ...) {
  as.matrix(as.data.frame(x), ...)
}

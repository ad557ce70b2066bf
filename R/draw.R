#' Draw a tree as text or LaTeX
#'
#' In a context tree, the children of a node are the values that come before it.
#'
#' The LaTeX format is a `forest` environment, for the package of that name. In a knitr document
#' that makes a PDF, it is typeset and the package is loaded for you.
#'
#' @section Limits:
#' Printing stops after `n` lines and says how many are left. A whole drawing has at most 2,000,000
#' lines, and at most 100,000,000 steps of indentation and numbers in all.
#'
#' @param ct A context tree, a VLMC, a search (for its best model), a [suffix_tree()] or a
#'   [suffix_trie()].
#' @param format A string: `"text"`, the default, or `"latex"`.
#' @param control A list from [draw_control()].
#' @param frequency `NULL` for no counts, or a string: `"total"` or `"detailed"`.
#' @param prob `TRUE` for the probabilities of the next state, `FALSE` for its counts, or `NULL` for
#'   neither.
#' @param max_depth A whole number, or `Inf`: the depth at which the drawing stops.
#' @param x A drawing.
#' @param n A whole number, or `Inf`: how many lines to print.
#' @param ... Not used.
#' @return A drawing, of class `ctxtree_draw`. Inside a function or a loop, `print()` it.
#'   `format()` and `as.character()` return all its lines, as a character vector.
#' @examples
#' model <- vlmc(sunspot.year > 50, alpha = 0.01)
#' draw(model)
#' draw(model, prob = FALSE, max_depth = 2, control = draw_control(charset = "ascii"))
#' draw(model, "latex", max_depth = 1)
#'
#' draw(suffix_tree("cacao"), links = TRUE)
#' @export
draw <- function(ct, format, control = draw_control(), ...) {
  UseMethod("draw", if_given(ct))
}

#' @export
draw.default <- function(ct, format, control = draw_control(), ...) {
  abort_no_tree(ct, "ct", "a context tree or a suffix tree")
}

#' @rdname draw
#' @export
draw.ctxtree_tree <- function(
  ct,
  format,
  control = draw_control(),
  frequency = NULL,
  max_depth = Inf,
  ...
) {
  check_no_dots(...)
  shown <- if (is.null(frequency)) "none" else check_choice(frequency, c("total", "detailed"))
  draw_contexts(ct, format, control, shown, max_depth)
}

#' @rdname draw
#' @export
draw.ctxtree_vlmc <- function(
  ct,
  format,
  control = draw_control(),
  prob = TRUE,
  max_depth = Inf,
  ...
) {
  check_no_dots(...)
  shown <- if (is.null(prob)) {
    "none"
  } else if (check_flag(prob)) {
    "probabilities"
  } else {
    check_counted(ct, "ct", "Use `prob = TRUE` for its probabilities, or `prob = NULL`.")
    "detailed"
  }
  draw_contexts(ct, format, control, shown, max_depth)
}

#' @rdname draw
#' @param labels A string: `"words"` labels an edge by its first 40 letters, `"indices"` by their
#'   positions. Each node is followed by its number.
#' @param links A flag: whether to show suffix links.
#' @export
draw.ctxtree_suffix_index <- function(
  ct,
  format,
  control = draw_control(),
  labels = c("words", "indices"),
  links = FALSE,
  ...
) {
  check_no_dots(...)
  t <- open_suffix_index(ct, "ct")
  subject <- list(tree = t, labels = check_choice(labels), links = check_flag(links))
  new_drawing(subject, index_summary(t)$nodes, format, control)
}

draw_contexts <- function(ct, format, control, shown, max_depth) {
  tree <- cut_tree(open_tree(ct, "ct"), check_whole(max_depth, max = Inf))
  new_drawing(list(tree = tree, shown = shown), point_count(tree), format, control)
}

#' A drawing makes its lines on demand, so that the top of a huge tree prints at once
#' @param subject A list with the `tree` and what to show of it.
#' @param size A number: the nodes in the whole drawing.
#' @noRd
new_drawing <- function(subject, size, format, control) {
  if (missing(format)) {
    format <- "text"
  } else if (is.list(format) && "root" %in% names(format)) {
    warn_ctxtree("{.arg format} holds a control list.", "Pass it as `control = `.", "deprecated")
    control <- format
    format <- "text"
  }
  format <- check_choice(format, c("text", "latex"))
  fields <- list(size = size, format = format, control = check_control(control))
  structure(c(subject, fields), class = "ctxtree_draw")
}

#' The lines of the first `most` nodes
#' @noRd
drawing_lines <- function(x, most) {
  check_drawing(min(x$size, most), "lines", 2e6)
  outline <- tree_outline(x$tree, x, most)
  if (x$format == "text") text_lines(outline, x$control) else latex_lines(outline, x$control)
}

check_drawing <- function(size, what, limit = 1e8) {
  check_limit(size, limit, what, "ct", "Draw a smaller tree, or print the start with `n = `.")
}

#' An *outline* is what the formats draw: a list with, for each node in preorder, its `parent` (0
#' for the root), `level`, `label`, whether it `is_last` among its siblings, and a row of the
#' character matrix `notes`.
#' @param x The drawing.
#' @noRd
tree_outline <- function(tree, x, most) {
  UseMethod("tree_outline")
}

#' @export
tree_outline.default <- function(tree, x, most) {
  abort_damaged("x", "it has lost its tree")
}

#' @export
tree_outline.ctxtree_suffix_index <- function(tree, x, most) {
  suffix_outline(x, most)
}

#' @export
tree_outline.ctxtree_tree <- function(tree, x, most) {
  tree <- open_tree(tree, "x")
  points <- preorder_points(tree, most)
  node <- points$node
  if (x$shown %in% c("detailed", "probabilities")) {
    check_drawing(as.double(length(node)) * length(tree$states), "numbers")
  }
  notes <- switch(
    x$shown,
    none = numeric(),
    total = tree$nodes$total[node],
    detailed = count_matrix(tree, node),
    probabilities = probability_matrix(tree, node, "ct")
  )
  above <- c(1L, node[points$parent])
  list(
    parent = points$parent,
    level = points$depth,
    label = display_labels(tree$states)[points$state],
    is_last = tree$nodes$last[node] == tree$nodes$last[above],
    notes = matrix(format_number(notes, x$control$digits), nrow = length(node))
  )
}

#' @rdname draw
#' @export
print.ctxtree_draw <- function(x, n = 1000, ...) {
  n <- check_whole(n, min = 1, max = Inf)
  writeLines(drawing_lines(x, n))
  note_omitted(x$size - n, "nodes")
  invisible(x)
}

#' @rdname draw
#' @export
format.ctxtree_draw <- function(x, ...) {
  drawing_lines(x, Inf)
}

#' @rdname draw
#' @export
as.character.ctxtree_draw <- function(x, ...) {
  format(x)
}

#' Print and summarise a context tree or a VLMC
#'
#' @param x,object A context tree or a VLMC.
#' @param ... Not used.
#' @return `print()` returns `x` invisibly. `summary()` returns a list of class `ctxtree_summary`:
#'   `state_space`, a vector; and the numbers `nb` (of contexts), `depth` and `avg_depth`. For a
#'   VLMC it also has `cutoff`, `alpha` and `pseudo_count`.
#' @seealso [draw()] and [plot()][plot.ctxtree_tree] show the tree itself.
#' @examples
#' model <- vlmc(sunspot.year > 50)
#' model
#' summary(model)$avg_depth
#' @export
print.ctxtree_tree <- function(x, ...) {
  writeLines(tree_heading(summarise_tree(open_tree(x, "x"))))
  invisible(x)
}

#' @rdname print.ctxtree_tree
#' @export
summary.ctxtree_tree <- function(object, ...) {
  check_no_dots(...)
  summarise_tree(open_tree(object, "object"))
}

#' @export
print.ctxtree_summary <- function(x, ...) {
  writeLines(c(
    tree_heading(x, "Cutoff"),
    paste(" Average context length:", signif(x$avg_depth, 4))
  ))
  invisible(x)
}

summarise_tree <- function(tree) {
  depths <- as.double(tree$nodes$depth)
  lengths <- edge_lengths(tree$nodes)
  total_length <- sum(lengths * (depths - (lengths - 1) / 2)) - sum(depths[is_complete(tree)])
  nb <- context_number(tree)
  fields <- list(
    state_space = tree$states,
    nb = nb,
    depth = depth(tree),
    avg_depth = total_length / nb
  )
  if (is_vlmc(tree)) {
    fields <- c(fields, unclass(tree)[c("cutoff", "alpha", "pseudo_count")])
    fields$selection <- tree$selection
  }
  structure(fields, class = "ctxtree_summary")
}

#' @param x A `ctxtree_summary`.
#' @return A character vector of lines.
#' @noRd
tree_heading <- function(x, cutoff_word = "cutoff") {
  kind <- if (is.null(x$cutoff)) "Context tree" else "VLMC context tree"
  c(
    paste(kind, "on", list_states(x$state_space)),
    if (isTRUE(x$cutoff >= 0)) {
      paste0(" ", cutoff_word, ": ", signif(x$cutoff, 4), " (quantile: ", signif(x$alpha, 4), ")")
    },
    if (!is.null(x$selection)) {
      paste0(
        " Optimal for ",
        x$selection$criterion,
        " (",
        signif(x$selection$value, 7),
        ") with penalty ",
        signif(x$selection$penalty, 4)
      )
    },
    if (isTRUE(x$pseudo_count > 0)) paste(" Pseudo-count:", signif(x$pseudo_count, 4)),
    paste(" Number of contexts:", format(x$nb, scientific = FALSE)),
    paste(" Maximum context length:", x$depth)
  )
}

#' Numbers as short strings: whole ones in full, others to `digits` significant digits
#' @noRd
format_number <- function(x, digits) {
  ifelse(x == trunc(x), sprintf("%.0f", x), as.character(signif(x, digits)))
}

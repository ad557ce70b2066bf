#' Print and summarise a context tree or a VLMC
#'
#' @param x,object A context tree or a VLMC.
#' @param ... Not used.
#' @return `print()` returns `x` invisibly. `summary()` returns a list of class `ctxtree_summary`:
#'   `state_space`, a vector; and the numbers `nb` (of contexts), `depth` and `avg_depth`. For a
#'   VLMC it also has `cutoff`, `alpha` and `pseudo_count`. `final` is a vector of the
#'   [final states][forecast_probs], if there are any.
#' @seealso [draw()] and [plot()][plot.ctxtree_tree] show the tree itself.
#' @examples
#' model <- vlmc(sunspot.year > 50)
#' model
#' summary(model)$avg_depth
#' @export
print.ctxtree_tree <- function(x, ...) {
  open_tree(x, "x")
  writeLines(tree_heading(summary(x)))
  invisible(x)
}

#' @rdname print.ctxtree_tree
#' @export
summary.ctxtree_tree <- function(object, ...) {
  check_no_dots(...)
  tree <- open_tree(object, "object")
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
  if (length(final_states(tree)) > 0) {
    fields$final <- decode(final_states(tree), tree$states)
  }
  structure(fields, class = "ctxtree_summary")
}

#' @export
summary.ctxtree_vlmc <- function(object, ...) {
  out <- NextMethod()
  model <- open_vlmc(object, "object")
  out[c("cutoff", "alpha", "pseudo_count")] <- unclass(model)[c("cutoff", "alpha", "pseudo_count")]
  out$selection <- model$selection
  out
}

#' @export
print.ctxtree_summary <- function(x, ...) {
  writeLines(c(
    sub("^ cutoff", " Cutoff", tree_heading(x)),
    paste(" Average context length:", signif(x$avg_depth, 4))
  ))
  invisible(x)
}

#' @param x A `ctxtree_summary`.
#' @return A character vector of lines.
#' @noRd
tree_heading <- function(x) {
  about <- tree_settings(x)
  c(
    paste(about$kind, "on", list_states(x$state_space)),
    paste0(" ", about$lines, recycle0 = TRUE),
    if (length(x$final) > 0) paste(" Final states:", list_states(x$final)),
    paste(" Number of contexts:", format(x$nb, scientific = FALSE)),
    paste(" Maximum context length:", x$depth)
  )
}

#' What a heading says of the model. A kind of model gives its summary a class, and a method here.
#' @return A list of the `kind`, a string, and the `lines` on how it was fitted.
#' @noRd
tree_settings <- function(x) {
  UseMethod("tree_settings")
}

#' @export
tree_settings.ctxtree_summary <- function(x) {
  lines <- c(
    if (isTRUE(x$cutoff >= 0)) {
      paste0("cutoff: ", signif(x$cutoff, 4), " (quantile: ", signif(x$alpha, 4), ")")
    },
    if (!is.null(x$selection)) describe_selection(x$selection),
    if (isTRUE(x$pseudo_count > 0)) paste("Pseudo-count:", signif(x$pseudo_count, 4))
  )
  list(kind = if (is.null(x$cutoff)) "Context tree" else "VLMC context tree", lines = lines)
}

describe_selection <- function(selection) {
  value <- signif(selection$value, 7)
  if (is.null(selection$penalty)) {
    paste0(selection$criterion, " of a posterior (log-posterior ", value, ")")
  } else {
    penalty <- signif(selection$penalty, 4)
    paste0("Optimal for ", selection$criterion, " (", value, ") with penalty ", penalty)
  }
}

#' Numbers as short strings: whole ones in full, others to `digits` significant digits
#' @noRd
format_number <- function(x, digits) {
  ifelse(x == trunc(x), sprintf("%.0f", x), as.character(signif(x, digits)))
}

#' A probability as a string, from its log, even if it underflows
#' @noRd
format_log_probability <- function(x, digits) {
  if (x > log(.Machine$double.xmin)) {
    format(exp(x), digits = digits)
  } else {
    paste0("exp(", format(x, digits = digits), ")")
  }
}

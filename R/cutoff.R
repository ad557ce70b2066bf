#' Cutoffs that change a model
#'
#' For a model, `cutoff()` gives a value for each of the smaller models that [prune()] can make from
#' it, from the largest to the root alone. For a node, it gives the node's own statistic.
#'
#' @param model A fitted VLMC, or a node of a tree.
#' @param scale A string: `"quantile"` for values of `alpha`, `"native"` for values of `cutoff`.
#' @param raw A flag. `TRUE` gives the statistics at which nodes are just kept. `FALSE` gives values
#'   that do prune: the geometric means of neighbours, then one beyond the last. It has no effect on
#'   a node.
#' @param tolerance A number: statistics closer than this to the one before are left out.
#' @param ... Not used.
#' @return A double vector; of length 1 for a node.
#' @examples
#' model <- vlmc(sunspot.year > 50)
#' cutoff(model, scale = "native")
#' prune(model, alpha = cutoff(model)[2])
#' @export
cutoff <- function(
  model,
  scale = c("quantile", "native"),
  raw = FALSE,
  tolerance = .Machine$double.eps^0.5,
  ...
) {
  check_no_dots(...)
  scale <- check_choice(scale)
  check_flag(raw)
  tolerance <- check_positive(tolerance, zero = TRUE)
  if (!missing(model) && is_node(model)) {
    node <- open_node(model, "model")
    return(in_scale(point_statistics(node$tree, node), scale, node$tree$states))
  }
  model <- open_vlmc(model, "model")
  values <- distinct_thresholds(model$nodes, sort(survival(model$nodes)), tolerance)
  in_scale(if (raw) values else just_beyond(values), scale, model$states)
}

#' @param survival A double vector: that of the nodes, sorted.
#' @noRd
distinct_thresholds <- function(nodes, survival, tolerance = .Machine$double.eps^0.5) {
  has_long_leaf <- any(edge_lengths(nodes) > 1L & nodes$last == seq_along(nodes$last))
  values <- c(if (has_long_leaf || length(survival) == 1) 0, survival[-length(survival)])
  values[c(TRUE, diff(values) > tolerance)]
}

just_beyond <- function(thresholds) {
  count <- length(thresholds)
  if (count == 1) {
    # The margin survives the way through the quantile scale.
    return(max(thresholds * (1 + 1e-10), 2^-1074))
  }
  between <- sqrt(thresholds[-1] * thresholds[-count])
  c(between, 2 * thresholds[count] - between[count - 1])
}

point_statistics <- function(tree, points) {
  above <- tree$nodes$depth[pmax(tree$nodes$parent[points$node], 1L)]
  tree$nodes$statistic[points$node] * (points$depth == above + 1L)
}

in_scale <- function(cutoffs, scale, states) {
  if (scale == "native") {
    cutoffs
  } else {
    stats::pchisq(2 * cutoffs, length(states) - 1, lower.tail = FALSE)
  }
}

#' A cutoff on both scales
#' @return A list of `cutoff` and `alpha`.
#' @noRd
new_threshold <- function(cutoff, states) {
  list(cutoff = cutoff, alpha = in_scale(cutoff, "quantile", states))
}

#' The same from the user's arguments, whose names end in `suffix`
#' @noRd
check_threshold <- function(alpha, cutoff, states, suffix = "") {
  unset <- is.null(alpha) && !is.null(cutoff)
  if (!unset && !(is_number(alpha) && alpha > 0 && alpha <= 1)) {
    abort_argument(alpha, paste0("alpha", suffix), "a number above 0 and at most 1")
  }
  if (is.null(cutoff)) {
    alpha <- as.double(alpha)
    list(cutoff = stats::qchisq(alpha, length(states) - 1, lower.tail = FALSE) / 2, alpha = alpha)
  } else {
    cutoff <- check_positive(cutoff, zero = TRUE, infinite = TRUE, paste0("cutoff", suffix))
    new_threshold(cutoff, states)
  }
}

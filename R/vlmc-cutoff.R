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
#' @return A double vector; of length 1 for a node. A model of depth 0 has no smaller one, so it
#'   gives no value, or 0 if `raw`. Levels below about 1e-308 underflow to 0, with a warning; the
#'   native scale has no such limit.
#' @examples
#' model <- vlmc(sunspot.year > 50)
#' cutoff(model, scale = "native")
#' prune(model, alpha = cutoff(model)[2])
#' @export
cutoff <- function(model, ...) {
  UseMethod("cutoff", if_given(model))
}

#' @export
cutoff.default <- function(model, ...) {
  abort_no_model(model, "model")
}

#' @rdname cutoff
#' @export
cutoff.ctxtree_vlmc <- function(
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
  model <- open_vlmc(model, "model")
  thresholds <- distinct_thresholds(model$nodes, sort(survival(model$nodes)), tolerance)
  if (raw) {
    cutoffs <- if (length(thresholds) == 0) 0 else thresholds
    values <- in_scale(cutoffs, scale, model$states)
  } else {
    cutoffs <- just_beyond(thresholds)
    values <- if (scale == "native") cutoffs else pruning_levels(cutoffs, thresholds, model$states)
  }
  if (scale == "quantile") {
    warn_of_lost_levels(values)
  }
  values
}

#' @rdname cutoff
#' @export
cutoff.ctxtree_node <- function(
  model,
  scale = c("quantile", "native"),
  raw = FALSE,
  tolerance = .Machine$double.eps^0.5,
  ...
) {
  check_no_dots(...)
  check_flag(raw)
  check_positive(tolerance, zero = TRUE)
  scale <- check_choice(scale)
  node <- open_node(model, "model")
  in_scale(point_statistics(node$tree, node), scale, node$tree$states)
}

#' The cutoffs at which nodes are just kept, increasing; none for the root alone
#' @param survival A double vector: that of the nodes, sorted.
#' @noRd
distinct_thresholds <- function(nodes, survival, tolerance = .Machine$double.eps^0.5) {
  has_long_leaf <- any(edge_lengths(nodes) > 1L & nodes$last == seq_along(nodes$last))
  values <- c(if (has_long_leaf) 0, survival[-length(survival)])
  values[diff(c(-Inf, values)) > tolerance]
}

#' For each threshold, a cutoff above it and at most the next
#' @noRd
just_beyond <- function(thresholds) {
  count <- length(thresholds)
  if (count <= 1) {
    return(thresholds * (1 + 1e-10) + (thresholds == 0))
  }
  lower <- thresholds[-count]
  upper <- thresholds[-1]
  between <- ifelse(lower == 0, upper / 2, sqrt(lower * upper))
  between <- ifelse(between > lower, between, upper)
  last <- thresholds[count]
  c(between, max(2 * last - between[count - 1], last * (1 + 1e-10)))
}

#' The levels of `cutoffs`, lowered where rounding would bring one back to its threshold
#' @noRd
pruning_levels <- function(cutoffs, thresholds, states) {
  levels <- in_scale(cutoffs, "quantile", states)
  margin <- .Machine$double.eps
  while (any(too_weak <- native_cutoff(levels, states) <= thresholds)) {
    levels[too_weak] <- levels[too_weak] * (1 - margin)
    margin <- 2 * margin
  }
  levels
}

warn_of_lost_levels <- function(levels) {
  if (any(levels == 0)) {
    warn_ctxtree(
      "{sum(levels == 0)} of the levels underflow to 0, which `prune()` cannot use.",
      "Use the native scale: `prune(model, cutoff = cutoff(model, \"native\")[i])`.",
      "underflow"
    )
  }
}

native_cutoff <- function(alpha, states) {
  stats::qchisq(alpha, length(states) - 1, lower.tail = FALSE) / 2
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
    hint <- if (is_number(alpha) && alpha == 0) {
      paste0("; for a level that underflows, give `cutoff", suffix, "` on the native scale")
    }
    abort_argument(alpha, paste0("alpha", suffix), paste0("a number above 0 and at most 1", hint))
  }
  if (is.null(cutoff)) {
    alpha <- as.double(alpha)
    list(cutoff = native_cutoff(alpha, states), alpha = alpha)
  } else {
    cutoff <- check_positive(cutoff, zero = TRUE, infinite = TRUE, paste0("cutoff", suffix))
    new_threshold(cutoff, states)
  }
}

# The geometry of the panel of effects, which follows the bars of a `tree_layout()`.

most_effect_columns <- 24
pale_alpha <- 0.35

#' @return The layout with the panel's `effects_start`, `effects_end` and `effects_title`, and with
#'   data frames of its `columns` and of the bars of its `effects`.
#' @noRd
effects_layout <- function(model, max_depth, arg) {
  tree <- as_plain_tree(model)
  # Where the plot is cut, an inner node gets a row, but has no effects to show.
  tree$nodes$is_context <- !is_complete(model)
  layout <- make_room(tree_layout(tree, max_depth, arg))
  nodes <- take_rows(layout$tree$nodes, layout$rows$node)
  terms <- covariate_terms(model$covariates, max(model$nodes$memory))
  found <- estimated_coefficients(layout$tree, layout$rows$node)
  found <- take_rows(found, found$term > 1L & nodes$is_context[found$row])
  used <- sort(unique(found$term))
  if (length(used) > most_effect_columns) {
    omitted <- paste(length(used) - most_effect_columns, "terms left out")
    layout$note <- paste(c(layout$note, omitted), collapse = "; ")
    used <- used[seq_len(most_effect_columns)]
    found <- take_rows(found, found$term %in% used)
  }
  # The lags of one term stand together.
  used <- used[order((used - 2L) %% lag_width(model$covariates))]

  width <- layout$bar_end * min(max(0.25 * length(used), 0.6), 1.5)
  layout$effects_start <- 1.08 * layout$bar_end
  layout$effects_end <- layout$effects_start + width
  x <- layout$effects_start + width * (seq_along(used) - 0.5) / length(used)
  reach <- 0.45 * width / length(used)
  names <- display_labels(term_titles(take_rows(terms, used)))
  layout$columns <- new_table(list(
    x = x,
    xmin = x - reach,
    xmax = x + reach,
    lag = terms$lag[used],
    name = names
  ))

  effect <- found$estimate * terms$spread[found$term]
  is_pale <- nodes$separated[found$row]
  limit <- max(pretty(c(0, abs(effect[!is_pale]), all(is_pale))))
  zero <- x[match(found$term, used)]
  tip <- zero + reach * pmin(pmax(effect / limit, -1), 1)
  height <- 0.8 / (length(model$states) - 1)
  top <- layout$rows$y[found$row] + 0.4 - height * (found$state - 2)
  layout$effects <- new_table(list(
    xmin = pmin(zero, tip),
    xmax = pmax(zero, tip),
    ymin = top - height,
    ymax = top,
    state = found$state,
    is_pale = is_pale
  ))
  title <- paste0("Effect by lag, from -", limit, " to ", limit)
  none <- if (covariate_depth(model) > 0) "Effects lie deeper" else "No effect"
  replace(layout, "effects_title", if (length(used) > 0) title else none)
}

#' The panel narrows the rest, so the bars move right to keep their axis clear of the tree's
#' @noRd
make_room <- function(layout) {
  shift <- function(x) x + 0.07 * layout$depth
  layout[c("bar_start", "bar_end")] <- lapply(layout[c("bar_start", "bar_end")], shift)
  layout$bars[c("xmin", "xmax")] <- lapply(layout$bars[c("xmin", "xmax")], shift)
  layout$rows$xend <- layout$bar_start
  layout
}

#' One label under the columns of each term, cut to fit them
#' @param letter A number: the width of one character, along `x`.
#' @return A list of `x` and `label`.
#' @noRd
term_labels <- function(columns, letter) {
  first <- starts_run(columns$name)
  from <- columns$xmin[first]
  to <- columns$xmax[c(first[-1], TRUE)[seq_along(first)]]
  labels <- columns$name[first]
  room <- pmax(floor((to - from) / letter), 1)
  # The end of a name tells the levels of a factor apart.
  ends <- substring(labels, nchar(labels) - room + 1)
  is_roomy <- room >= 7
  ends[is_roomy] <- unlist(Map(shorten_labels, labels[is_roomy], room[is_roomy]))
  list(x = (from + to) / 2, label = ends)
}

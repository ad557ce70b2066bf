# The geometry of the panel of effects, which follows the bars of a `tree_layout()`.

most_effect_columns <- 24
pale_alpha <- 0.35

#' A change in log-odds beyond this makes a state all but certain, or all but impossible
#' @noRd
largest_effect <- 5

#' @return The layout with the panel's `effects_start`, `effects_end` and `effects_title`, and with
#'   data frames of its `columns`, of the bars of its `effects`, and of the `marks` on those that
#'   are clipped.
#' @noRd
effects_layout <- function(model, max_depth, arg) {
  tree <- as_plain_tree(model)
  # Where the plot is cut, an inner node gets a row, but has no effects to show.
  tree$nodes$is_context <- !is_complete(model)
  layout <- make_room(show_other_rows(tree_layout(tree, max_depth, arg), arg))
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
  error <- found$std_error * terms$spread[found$term]
  is_pale <- nodes$separated[found$row] & error > largest_effect
  sizes <- abs(effect[!is_pale])
  sizes <- if (any(sizes <= largest_effect)) sizes[sizes <= largest_effect] else largest_effect
  limit <- max(pretty(c(0, sizes)))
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
  marks <- list(x = tip, y = top - height / 2, label = ifelse(effect > 0, ">", "<"))
  marks$hjust <- as.double(effect > 0)
  layout$marks <- new_table(take_rows(marks, abs(effect) > limit))
  key <- if (nrow(layout$marks) > 0) " (< >: more)"
  title <- paste0("Effect by lag, from -", limit, " to ", limit, key)
  none <- if (covariate_depth(model) > 0) "Effects lie deeper" else "No effect"
  replace(layout, "effects_title", if (length(used) > 0) title else none)
}

#' Let each bar show the rows that its regression is fitted to, without those of longer contexts
#' @noRd
show_other_rows <- function(layout, arg) {
  tree <- layout$tree
  if (!is_flexible(tree)) {
    return(layout)
  }
  nodes <- layout$rows$node
  counts <- count_matrix(tree, nodes, local_counts(tree, arg))
  is_whole <- !has_own_regression(tree, nodes, rowSums(counts))
  counts[is_whole, ] <- count_matrix(tree, nodes[is_whole])
  layout$rows$total <- rowSums(counts)
  width <- layout$bar_end - layout$bar_start
  layout$bars <- bar_table(proportions(counts, 1), layout$rows$y, layout$bar_start, width)
  layout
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

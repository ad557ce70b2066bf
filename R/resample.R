# What the resampling tests share. In a vector or matrix of results, the first item or column is the
# data's own. It is scaled and ranked like any replicate, which keeps a permutation test exact.

#' Settle what the weights mean
#' @param copies The user's argument.
#' @return A list: the `data` without weights that count copies, and by series its `origin`, an
#'   index into the series as they were given.
#' @noRd
resolve_copies <- function(data, copies) {
  weights <- counted_weights(data)
  are_counts <- all(weights == trunc(weights))
  if (is.null(copies) && are_counts && any(weights > 1)) {
    warn_ctxtree(
      "The weights of {.arg x} are whole numbers, but each series is taken as one observation.",
      "Give `copies = TRUE` if they count identical series, or `copies = FALSE` if they do not.",
      "weights"
    )
  }
  if (!check_flag(copies %||% FALSE, "copies")) {
    return(list(data = data, origin = seq_along(weights)))
  }
  if (!are_counts) {
    abort_ctxtree(
      "{.arg copies} is TRUE, but the weights of {.arg x} are not whole numbers.",
      "Leave it out for survey weights."
    )
  }
  remedy <- "Draw a sample of the series, with the weights as its probabilities."
  check_limit(sum(weights * data$lengths), 1e8, "values", "copies", remedy)
  origin <- rep(seq_along(weights), weights)
  lengths <- data$lengths[origin]
  parts <- list(
    codes = data$codes[sequence(lengths, series_starts(data$lengths)[origin])],
    states = data$states,
    roles = data$roles,
    lengths = lengths,
    shape = list(kind = "list")
  )
  list(data = new_dts(parts, "x", gaps_allowed = TRUE), origin = origin)
}

#' The segments that count, with other `weights` by series
#' @noRd
with_weights <- function(data, weights) {
  data$weights <- weights
  data$segments$weight <- segment_weights(weights, data$segments)
  drop_weightless(data)
}

#' Every context that occurs `min_size` times
#' @noRd
frequent_contexts <- function(data, min_size, max_depth) {
  grow_tree(data, list(min_size = min_size, max_depth = max_depth, engine = "auto"))
}

#' The greatest of the `depths` down to which a tree has at most `most` nodes, or else the least
#' @noRd
affordable_depth <- function(data, min_size, depths, most) {
  first <- parent_depths(frequent_contexts(data, min_size, max(depths))$nodes) + 1L
  max(depths[findInterval(depths, sort(first)) <= most], min(depths))
}

#' Call `replicate()`, which gives numbers like the `observed` ones, `count` times
#' @return A matrix with a column for those and one for each call.
#' @noRd
run_replicates <- function(observed, replicate, count, seed, stage) {
  progress <- new_progress()
  on.exit(progress$close())
  step <- function(index) {
    progress$report(stage, (index - 1) / count)
    replicate()
  }
  matrix(c(observed, with_seed(seed, vapply(seq_len(count), step, observed))), length(observed))
}

#' How strongly a context speaks against the null hypothesis: about minus the log of a p-value
#' that allows for the number of contexts as long as it is, and favours the short ones
#' @param ratio A double vector or matrix by context: a chi-squared statistic over its `df`.
#' @param level An integer vector by context: 1 for the shortest that are tested, and so on.
#' @noRd
context_evidence <- function(ratio, df, level) {
  # Wilson and Hilferty's normal score costs far less than `pchisq()`.
  variance <- 2 / (9 * df)
  score <- (ratio^(1 / 3) - 1 + variance) / sqrt(variance)
  score * abs(score) / 2 - log(tabulate(level)[level] * level)
}

#' Combine a statistic for each depth with that of the strongest context
#' @param sums A matrix with a row for each depth, from the least that is tested.
#' @param strongest A double vector by column: the largest `context_evidence()`.
#' @return A double vector by column: the largest standard score, less a handicap for depth.
#' @noRd
combined_scores <- function(sums, strongest) {
  figures <- rbind(sums^(1 / 3), strongest)
  centred <- figures - rowMeans(figures)
  spread <- pmax(sqrt(rowMeans(centred^2)), 1e-4)
  column_maxima(centred / spread - log(c(seq_len(nrow(sums)), 3)) / 2)
}

column_maxima <- function(x) {
  x[cbind(max.col(t(x), "first"), seq_len(ncol(x)))]
}

#' For each of `observed`: the share of `results` that reach it, ties within rounding included
#' @noRd
tail_share <- function(observed, results) {
  below <- findInterval(observed - tie_margin, sort(results))
  (length(results) - below) / length(results)
}

tie_margin <- 1e-7

#' @param scores A double vector from `combined_scores()`.
#' @param fields A list: the test's own elements, its `method` and `data.name` among them.
#' @noRd
new_test <- function(scores, max_depth, fields, class) {
  common <- list(
    statistic = c(Z = scores[1]),
    parameter = c(max_depth = as.integer(max_depth)),
    p.value = tail_share(scores[1], scores),
    replicates = length(scores) - 1L,
    format_version = format_version
  )
  fields$method <- paste0(fields$method, " (", format_count(common$replicates), " replicates)")
  structure(c(common, fields), class = c(class, "htest"))
}

#' The p-values of contexts, for the family of all. None is below that of the whole test.
#' @noRd
adjusted_p_values <- function(evidence, strongest, scores) {
  pmax(tail_share(evidence, strongest), tail_share(scores[1], scores))
}

#' Stored nodes as contexts: the shortest string of each edge
#' @return A list of their `context` and `depth`.
#' @noRd
name_contexts <- function(tree, nodes) {
  depth <- parent_depths(tree$nodes)[nodes] + 1L
  check_listing(sum(as.double(depth)), "values in its contexts", "max_depth")
  list(context = point_labels(tree, list(node = nodes, depth = depth)), depth = depth)
}

#' For each row from 1 on, the index of the largest of its `values`, the first of equals
#' @noRd
largest_by_row <- function(values, row) {
  sorted <- order(row, -round(values, 9))
  sorted[starts_run(row[sorted])]
}

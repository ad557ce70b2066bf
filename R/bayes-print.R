#' Describe a posterior
#'
#' `contexts()` lists the nodes that may well be leaves of the model. `summary()` adds the best
#' models and the posterior of the depth. `plot()` and `ggplot2::autoplot()` show the likeliest 40
#' leaves and the depth.
#'
#' broom's `tidy(x, threshold)` is `contexts()` with each context as a string, and its `depth`.
#'
#' @param object,x,ct The result of [bayes_vlmc()].
#' @param threshold A number between 0 and 1: the least posterior chance of being a leaf.
#' @param main A string: the title, or `NULL`.
#' @param ... Not used.
#' @return `contexts()` returns a data frame with a row for each node, likeliest first: `context`, a
#'   list of vectors of states, oldest first; its count, `freq`; and the `probability` that it is a
#'   leaf. `summary()` returns a list of class `ctxtree_bayes_summary`:
#' * `state_space`, a vector, and the numbers `max_depth`, `beta`, `concentration`, `nobs` and
#'   `evidence`;
#' * `models`: the first five rows of [top_trees()], without `contexts`;
#' * `contexts` and `threshold`: as above;
#' * `depths`: a data frame of each `depth` and its `probability`. It stops 30 levels below the best
#'   model, so the probabilities may add up to less than 1.
#'
#' `print()` and `plot()` return `x` invisibly.
#' @examples
#' posterior <- bayes_vlmc(sunspot.year > 50)
#' contexts(posterior, threshold = 0.5)
#' summary(posterior)
#' plot(posterior)
#' @export
summary.ctxtree_bayes <- function(object, threshold = 0.1, ...) {
  check_no_dots(...)
  posterior <- open_bayes(object, "object")
  out <- describe_posterior(posterior, 5)
  out$contexts <- contexts(posterior, threshold)
  out$threshold <- threshold
  depth <- 0:min(posterior$max_depth, out$models$depth[1] + 30L)
  within <- call_core(ffi_bayes_depths, posterior, length(depth), arg = "object")
  out$depths <- new_table(list(depth = depth, probability = pmax(diff(c(0, within)), 0)))
  structure(out, class = "ctxtree_bayes_summary")
}

#' @rdname summary.ctxtree_bayes
#' @export
contexts.ctxtree_bayes <- function(ct, threshold = 0.1, ...) {
  check_no_dots(...)
  posterior <- open_bayes(ct, "ct")
  least <- log(check_level(threshold))
  may_split <- function(level) level$log_reach + level$log_inner >= least
  points <- unfold(posterior, may_split, remedy = "Raise `threshold`.")
  log_chance <- points$log_reach + points$log_leaf
  ids <- utils::head(order(-log_chance), sum(log_chance >= least))
  counts <- posterior$tree$nodes$total[points$node[ids]]
  new_table(list(
    context = I(unfolded_sequences(posterior, points, ids)),
    freq = as_count(replace(counts, is.na(counts), 0)),
    probability = exp(log_chance[ids])
  ))
}

#' @rawNamespace S3method(generics::tidy, ctxtree_bayes, tidy_bayes)
tidy_bayes <- function(x, threshold = 0.1, ...) {
  check_no_dots(...)
  states <- open_bayes(x, "x")$tree$states
  leaves <- contexts(x, threshold)
  labels <- sequence_labels(leaves$context, display_labels(states), states)
  new_tidy_table(c(list(context = labels, depth = lengths(leaves$context)), leaves[-1]))
}

#' @export
print.ctxtree_bayes <- function(x, ...) {
  writeLines(posterior_heading(describe_posterior(open_bayes(x, "x"), 1)))
  invisible(x)
}

#' @export
print.ctxtree_bayes_summary <- function(x, n = 20, ...) {
  n <- check_whole(n, min = 1, max = Inf)
  writeLines(c(posterior_heading(x), "", "Best models"))
  print(x$models, digits = 4)
  writeLines(c("", "Posterior of the depth"))
  likely <- x$depths[x$depths$probability >= 0.001, ]
  print(stats::setNames(round(likely$probability, 3), likely$depth))
  writeLines(c("", paste("Nodes that are leaves with a chance of", x$threshold, "or more")))
  shown <- utils::head(x$contexts, n)
  shown$context <- sequence_labels(shown$context, display_labels(x$state_space), x$state_space)
  print(shown, digits = 3, row.names = FALSE)
  note_omitted(nrow(x$contexts) - n, "nodes")
  invisible(x)
}

#' @param labels A character vector by state.
#' @noRd
sequence_labels <- function(sequences, labels, states, sep = ", ") {
  words <- vapply(sequences, function(x) paste(labels[match(x, states)], collapse = sep), "")
  replace(words, lengths(sequences) == 0, "(root)")
}

describe_posterior <- function(posterior, models) {
  c(
    list(state_space = posterior$tree$states),
    unclass(posterior)[c("max_depth", "beta", "concentration", "evidence")],
    list(
      nobs = as_count(posterior$tree$nodes$total[1]),
      models = model_table(posterior, best_models(posterior, models))
    )
  )
}

posterior_heading <- function(x) {
  best <- x$models[1, ]
  settings <- format_number(c(x$max_depth, x$beta, x$concentration), 4)
  c(
    paste("Bayesian context trees on", list_states(x$state_space)),
    do.call(sprintf, as.list(c(" Greatest depth: %s, beta: %s, concentration: %s", settings))),
    paste0(" Log evidence: ", signif(x$evidence, 7), ", of ", format_count(x$nobs), " values"),
    sprintf(
      " Best model: %d leaves, depth %d, posterior probability %s",
      best$leaves,
      best$depth,
      format_log_probability(best$log_posterior, 3)
    )
  )
}

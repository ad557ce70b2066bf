#' Classify or cluster series with a mixture of VLMCs
#'
#' In a mixture, each series comes as a whole from one of several VLMCs, its *components*. With
#' `groups`, a component is fitted to each known group, which makes a classifier. With `k`, the
#' groups are unknown, and are found by the EM algorithm.
#'
#' Each component has its own tree. By default that is the best one for the BIC of the whole
#' mixture, as from [optimal_vlmc()] with a penalty of the logarithm of the number of values in `x`.
#' With `alpha` or `cutoff`, it is pruned as by [vlmc()]. Series are scored by the extended
#' likelihood of [loglikelihood()]. A series of weight `w` counts as `w` copies of itself.
#'
#' With `smooth = TRUE`, the components are from [smooth_vlmc()], which suits many states or long
#' memories. Such a mixture has no BIC, and flatters its own series: judge it on others.
#'
#' @section Clusters:
#' Every step of EM weighs the series by their chances of belonging to a cluster, and prunes that
#' cluster's tree anew. A step takes time in proportion to the data and to `k`.
#'
#' Each start splits off up to three clusters more than `k`, around series that are explained badly,
#' and then merges or drops the least useful. Every other start goes on from the best so far. Of
#' thousands of series the starts see a sample, and rarer clusters are then sought among all. The
#' best start goes on until three steps in a row fail to lower the BIC by a millionth. EM finds a
#' local optimum, so use [set.seed()] for a result that can be repeated, and more `starts` if it
#' varies with the seed.
#'
#' With `alpha` or `cutoff`, the deviance takes the place of the BIC in EM. Such trees keep some
#' noise, so one of several `k` is still chosen with the BIC's trees, and `results` describes those.
#'
#' Clusters are numbered from the largest. You are warned if one is the likeliest for no series, or
#' if `max_steps` cuts the search short.
#'
#' @inheritParams vlmc
#' @param x Many series: a list of vectors, a table, or anything else from [dts()].
#' @param groups An atomic vector or a factor with the group of each series, or `NULL`. If both have
#'   names, they are matched by name. In long format, it can have the group of each row; otherwise,
#'   without names, it follows the sorted ids, with a warning if the rows have another order.
#' @param k A whole number: how many clusters to find. Of several numbers, the one with the least
#'   BIC is chosen. Give either `groups` or `k`.
#' @param alpha,cutoff Numbers, as in [prune()], or `NULL` for both to choose each tree by the BIC.
#' @param pseudo_count A number above 0, as in [vlmc()], so that no series is impossible.
#' @param starts A whole number of 1 or more: how many random starts to try for each `k`.
#' @param max_steps A whole number of 1 or more: the most steps of EM for the best start.
#' @param smooth A flag: whether to fit [smooth_vlmc()] to each of the `groups`. Of the other
#'   settings, only `max_depth` then applies, and its default is that function's.
#' @return A list of class `ctxtree_mixture`, which is plain R data:
#' * `components`: a list of models, named by the groups or from `"1"` to `k`;
#' * `proportions`: a double vector with the share of the series that each one has;
#' * `posterior`: a matrix of the probability of each component (a column) given each series;
#' * `loglik`: what `logLik()` returns;
#' * `results`: for clusters, a data frame with a row for each `k`, and columns `k`,
#'   `loglikelihood`, `df`, `BIC` and `converged`.
#' @seealso [predict.ctxtree_mixture()], [summary.ctxtree_mixture()], [plot.ctxtree_mixture()],
#'   [simulate.ctxtree_mixture()] and `vignette("many-series")`. [divergence()] compares the
#'   components.
#' @examples
#' # A series for each chick: whether it gained over 10 g since it was last weighed.
#' gains <- lapply(split(ChickWeight$weight, ChickWeight$Chick), function(x) diff(x) > 10)
#' diet <- with(ChickWeight, tapply(as.character(Diet), Chick, unique))
#' by_diet <- vlmc_mixture(gains, groups = diet)
#' by_diet
#' table(diet, predict(by_diet))
#'
#' set.seed(1)
#' vlmc_mixture(gains, k = 1:3)
#' @export
vlmc_mixture <- function(
  x,
  groups = NULL,
  k = NULL,
  alpha = NULL,
  cutoff = NULL,
  min_size = 2L,
  max_depth = 100L,
  pseudo_count = 0.5,
  starts = 10L,
  max_steps = 500L,
  engine = c("auto", "sort", "ukkonen"),
  smooth = FALSE,
  ...
) {
  check_no_dots(...)
  data <- as_training_data(x)
  if (is.null(groups) == is.null(k)) {
    abort_ctxtree(
      "Exactly one of {.arg groups} and {.arg k} is needed.",
      "Give {.arg groups} to classify the series, or {.arg k} to cluster them."
    )
  }
  if (check_flag(smooth)) {
    check_smooth_settings(names(match.call()), k)
    groups <- check_groups(groups, data)
    if (missing(max_depth)) {
      return(fit_smooth_groups(data, groups))
    }
    return(fit_smooth_groups(data, groups, max_depth))
  }
  settings <- list(
    growth = check_growth(min_size, max_depth, engine),
    pruning = check_pruning(alpha, cutoff, data),
    pseudo_count = check_pseudo_count(pseudo_count, zero = FALSE),
    starts = check_whole(starts, min = 1),
    max_steps = check_whole(max_steps, min = 1)
  )
  if (is.null(groups)) {
    return(fit_clusters(data, check_cluster_counts(k, data), settings))
  }
  groups <- check_groups(groups, data)
  fit_mixture(data, levels(groups), function(group) as.integer(groups) == group, settings)
}

#' @return A list of `cutoff` and `alpha`, and the BIC's `penalty` if that chooses the trees.
#' @noRd
check_pruning <- function(alpha, cutoff, data) {
  if (!is.null(alpha) || !is.null(cutoff)) {
    return(check_threshold(alpha, cutoff, data$states))
  }
  penalty <- bic_penalty(data)
  list(cutoff = penalty * (length(data$states) - 1) / 2, penalty = penalty)
}

#' @param labels A character vector: the names of the components.
#' @param membership A function of a component's index: the chance that each series belongs to it.
#' @return A `ctxtree_mixture`.
#' @noRd
fit_mixture <- function(data, labels, membership, settings) {
  counted <- counted_weights(data)
  index <- stats::setNames(seq_along(labels), labels)
  components <- lapply(index, function(i) fit_component(data, counted * membership(i), settings))
  new_mixture(components, vapply(index, function(i) sum(counted * membership(i)), 0), data)
}

#' @param ... More arguments for `smooth_vlmc()`.
#' @noRd
fit_smooth_groups <- function(data, groups, ...) {
  fit <- function(rows) smooth_vlmc(if (nlevels(groups) > 1) data[rows] else data, ...)
  totals <- vapply(split(counted_weights(data), groups), sum, 0)
  new_mixture(lapply(split(seq_along(groups), groups), fit), totals, data)
}

#' @param totals A double vector by component: the weight of its series.
#' @noRd
new_mixture <- function(components, totals, data) {
  # One group can be too small to tell which states are final.
  components <- lapply(components, replace, "final", set_boundaries(list(), data)["final"])
  scores <- score_series(components, proportions(totals), data)
  fields <- list(
    format_version = format_version,
    components = components,
    proportions = proportions(totals),
    posterior = scores$posterior,
    loglik = mixture_loglik(components, data, scores$loglik)
  )
  structure(fields, class = "ctxtree_mixture")
}

#' By series: its weight, or 0 if it has no value
#' @noRd
counted_weights <- function(data) {
  replace(numeric(length(data$lengths)), data$segments$series, data$segments$weight)
}

fit_component <- function(data, weights, settings) {
  data$weights <- weights
  data$segments$weight <- segment_weights(weights, data$segments)
  pruning <- settings$pruning
  if (is.null(pruning$penalty)) {
    tree <- grow_tree(data, settings$growth, pruning$cutoff)
    return(new_vlmc(tree, pruning, settings$pseudo_count))
  }
  growth <- settings$growth
  optimal_vlmc(
    data,
    penalty = pruning$penalty,
    min_size = growth$min_size,
    max_depth = growth$max_depth,
    engine = growth$engine,
    pseudo_count = settings$pseudo_count
  )
}

#' Coefficients of a VLMC with covariates
#'
#' A coefficient is the change in the log-odds of a state, against the reference state of its
#' context, for one unit of a term. The reference is the first state that follows the context. Only
#' estimated coefficients are listed, and merged contexts each list those that they share.
#'
#' Standard errors, Wald's intervals and p-values are **conditional on the tree and its memories**.
#' They ignore that the same data chose those, so they are too hopeful for a lag that only just
#' passed its test. They mean nothing for the diverging coefficients of a separated fit, and are
#' infinite in a context that one state always follows. Weights count as replications.
#'
#' `vcov()` needs a model that keeps its data. The coefficients of different regressions have a
#' covariance of 0, and merged contexts repeat one block.
#'
#' There are methods for broom's three generics, which return tibbles if that package is installed:
#' * `tidy(x, conf.int = FALSE, conf.level = 0.95, exponentiate = FALSE)` has the columns of
#'   `as.data.frame(x)`, and on request `conf.low` and `conf.high`. `exponentiate` turns estimates
#'   and limits into odds ratios; standard errors stay on the scale of the log-odds.
#' * `glance(x, initial)` has one row, with `n_states`, `n_contexts`, `depth`, `covariate_depth`,
#'   `alpha`, `logLik`, `AIC`, `BIC`, `df` and `nobs`.
#' * `augment(x, data, newdata, newcov)` is as for a [plain VLMC][as.data.frame.ctxtree_tree].
#'
#' @inheritParams coef.ctxtree_vlmc
#' @inheritParams as.data.frame.ctxtree_tree
#' @param object,x A VLMC with covariates.
#' @return `coef()` returns a double vector with names like `"state | context: term"`, `confint()` a
#'   matrix of lower and upper limits with those row names, and `vcov()` a square matrix with them
#'   on both sides. `as.data.frame()` returns a row for each coefficient, with columns `context`,
#'   `depth`, `state`, `reference`, `term`, `covariate`, `lag`, `estimate`, `std.error`,
#'   `statistic`, `p.value`, and whether the regression is `merged` and `separated`.
#' @seealso [model()] for one context.
#' @examples
#' model <- covlmc(airquality$Temp > 80, airquality["Wind"])
#' coef(model)
#' confint(model, level = 0.9)
#' vcov(model)
#' as.data.frame(model)
#' @export
coef.ctxtree_covlmc <- function(object, ...) {
  check_no_dots(...)
  model <- open_covlmc(object, "object")
  table <- coefficient_table(model)
  stats::setNames(table$estimate, coefficient_names(model, table))
}

#' @rdname coef.ctxtree_covlmc
#' @export
confint.ctxtree_covlmc <- function(object, parm, level = 0.95, ...) {
  check_no_dots(...)
  model <- open_covlmc(object, "object")
  table <- coefficient_table(model)
  limits <- do.call(cbind, wald_limits(table, check_level(level)))
  dimnames(limits) <- list(coefficient_names(model, table), limit_names(level))
  if (missing(parm)) limits else limits[check_rows(parm, rownames(limits)), , drop = FALSE]
}

#' @rdname coef.ctxtree_covlmc
#' @importFrom stats vcov
#' @export
vcov.ctxtree_covlmc <- function(object, ...) {
  check_no_dots(...)
  model <- check_kept_data(open_covlmc(object, "object"), "object", "which covariances come from")
  nodes <- covlmc_contexts(model)$node
  names <- coefficient_names(model, coefficient_table(model, nodes))
  remedy <- "Use `prune()` first, or take the standard errors from `as.data.frame()`."
  check_limit(length(names)^2, 2e8, "covariances", "object", remedy)
  owners <- regression_owners(model$nodes$parent, model$nodes$merged)[nodes]
  blocks <- covariance_blocks(model, unique(owners))
  context <- estimated_coefficients(model, nodes)$row
  out <- matrix(0, length(names), length(names), dimnames = list(names, names))
  # Merged contexts list the very same coefficients.
  for (index in split(seq_along(names), match(owners, unique(owners))[context])) {
    block <- blocks[[match(owners[context[index[1]]], unique(owners))]]
    within <- rep_len(seq_len(nrow(block)), length(index))
    out[index, index] <- block[within, within]
  }
  out
}

#' A list with the covariance matrix of the regression of each of `nodes`
#' @noRd
covariance_blocks <- function(model, nodes) {
  fitter <- new_fitter(model, "object")
  on.exit(fitter$close())
  rows <- fitted_rows(fitter, new_tests(model), nodes)
  memory <- fitter$fit(rows, model$nodes$memory[nodes])$memory
  sizes <- tabulate(estimated_coefficients(model, nodes)$row, length(nodes))
  cells <- fitter$covariances(rows, memory)
  if (length(cells) != sum(sizes^2)) {
    abort_damaged("object", "its coefficients do not fit its data")
  }
  Map(matrix, split_lengths(cells, sizes^2), sizes)
}

#' @rdname coef.ctxtree_covlmc
#' @export
as.data.frame.ctxtree_covlmc <- function(
  x,
  row.names = NULL, # nolint: object_name_linter.
  optional = FALSE,
  ...
) {
  if (!is_from_data_frame(...)) {
    check_no_dots(...)
  }
  new_table(coefficient_table(open_covlmc(x, "x")))
}

#' The estimated coefficients of some nodes
#' @return A list of vectors: `row`, the place of the node in `nodes`; the indices of the `state`,
#'   its `reference` and the `term`; `estimate` and `std_error`.
#' @noRd
estimated_coefficients <- function(model, nodes) {
  coef <- model$nodes$coef[nodes]
  sizes <- lengths(coef)
  width <- rep(sizes %/% length(model$states), sizes)
  place <- sequence(sizes) - 1L
  columns <- list(
    row = rep(seq_along(nodes), sizes),
    state = place %/% width + 1L,
    term = place %% width + 1L,
    estimate = as.double(unlist(coef)),
    std_error = as.double(unlist(model$nodes$std_error[nodes]))
  )
  can_occur <- take_rows(columns, columns$term == 1L & columns$estimate > -Inf)
  columns$reference <- can_occur$state[match(columns$row, can_occur$row)]
  take_rows(columns, !is.na(columns$std_error))
}

coefficient_table <- function(model, nodes = covlmc_contexts(model)$node) {
  found <- estimated_coefficients(model, nodes)
  points <- list(node = nodes, depth = model$nodes$depth[nodes])
  terms <- take_rows(covariate_terms(model$covariates, max(model$nodes$memory)), found$term)
  statistic <- found$estimate / found$std_error
  list(
    context = point_labels(model, points)[found$row],
    depth = points$depth[found$row],
    state = decode(found$state, model$states),
    reference = decode(found$reference, model$states),
    term = terms$name,
    covariate = terms$covariate,
    lag = terms$lag,
    estimate = found$estimate,
    std.error = found$std_error,
    statistic = statistic,
    p.value = 2 * stats::pnorm(-abs(statistic)),
    merged = model$nodes$merged[nodes][found$row],
    separated = model$nodes$separated[nodes][found$row]
  )
}

coefficient_names <- function(model, table) {
  states <- display_labels(model$states)[match(table$state, model$states)]
  contexts <- context_names(list(label = table$context, depth = table$depth))
  paste0(states, " | ", contexts, ": ", table$term)
}

wald_limits <- function(table, level) {
  radius <- stats::qnorm((1 + level) / 2) * table$std.error
  list(conf.low = table$estimate - radius, conf.high = table$estimate + radius)
}

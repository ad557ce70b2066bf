# A covariate model for broom. `?coef.ctxtree_covlmc` describes the tables.

#' @rawNamespace S3method(generics::tidy, ctxtree_covlmc, tidy_covlmc)
tidy_covlmc <- function(
  x,
  conf.int = FALSE, # nolint: object_name_linter.
  conf.level = 0.95, # nolint: object_name_linter.
  ...
) {
  check_no_dots(...)
  check_level(conf.level)
  table <- coefficient_table(open_covlmc(x, "x"))
  new_tidy_table(c(table, if (check_flag(conf.int)) wald_limits(table, conf.level)))
}

#' @rawNamespace S3method(generics::glance, ctxtree_covlmc, glance_covlmc)
glance_covlmc <- function(x, initial = c("truncated", "specific", "extended"), ...) {
  check_no_dots(...)
  model <- open_covlmc(x, "x")
  loglik <- logLik(model, initial = initial)
  sizes <- list(
    n_states = length(model$states),
    n_contexts = context_number(model),
    depth = depth(model),
    covariate_depth = covariate_depth(model),
    alpha = model$alpha
  )
  scores <- list(logLik = as.vector(loglik), AIC = stats::AIC(loglik), BIC = stats::BIC(loglik))
  new_tidy_table(c(sizes, scores, attributes(loglik)[c("df", "nobs")]))
}

#' @rawNamespace S3method(generics::augment, ctxtree_covlmc, augment_covlmc)
augment_covlmc <- function(x, data, newdata, newcov, ...) {
  check_no_dots(...)
  model <- open_covlmc(x, "x")
  given <- if (missing(data)) {
    given_covariates(model, newdata, newcov)
  } else {
    given_covariates(model, given_series_or(model, newdata, data, "data"), newcov, "data")
  }
  data <- given$data
  nodes <- predicting_nodes(model, data)
  fitted <- regress(model, given$values, nodes, seq_along(nodes), data$codes)
  points <- list(node = seq_len(node_count(model)), depth = model$nodes$depth)
  series <- rep(seq_along(data$lengths), data$lengths)
  columns <- list(
    .series = data$names[series] %||% series,
    .position = sequence(data$lengths),
    .observed = decode(data$codes, model$states),
    .fitted = decode(fitted$likeliest, model$states),
    .probability = exp(fitted$logs),
    .context = point_labels(model, points)[nodes]
  )
  is_long <- data$shape$kind == "long"
  new_tidy_table(if (is_long) take_rows(columns, order(data$shape$rows, na.last = NA)) else columns)
}

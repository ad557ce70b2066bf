# broom's `glance()` and `augment()`, for every model. `?as.data.frame.ctxtree_tree` describes them.

#' @rawNamespace S3method(generics::glance, ctxtree_model, glance_model)
glance_model <- function(x, initial = c("truncated", "specific", "extended"), ...) {
  check_no_dots(...)
  model <- open_model(x, "x")
  scores <- if (is.null(find_refusal("logLik", setdiff(class(model), "ctxtree_tree")))) {
    loglik <- logLik(model, initial = initial)
    criteria <- list(logLik = as.vector(loglik), AIC = stats::AIC(loglik), BIC = stats::BIC(loglik))
    c(criteria, attributes(loglik)[c("df", "nobs")])
  }
  new_tidy_table(c(glance_columns(model), scores))
}

#' @return A named list of the numbers that describe a model. A kind adds its own to `NextMethod()`.
#' @noRd
glance_columns <- function(model) {
  UseMethod("glance_columns")
}

#' @export
glance_columns.default <- function(model) {
  facts <- model_facts(model)
  contexts <- if (is_ctx_tree(model)) list(n_contexts = context_number(model))
  c(list(n_states = length(facts$tree$states)), contexts, depth = facts$depth)
}

#' @rawNamespace S3method(generics::augment, ctxtree_model, augment_model)
augment_model <- function(x, data, newdata, newcov, ...) {
  check_no_dots(...)
  model <- open_model(x, "x")
  data <- aliased_series(model, newdata, newcov, data, "data")
  series <- rep(seq_along(data$lengths), data$lengths)
  columns <- list(
    .series = data$names[series] %||% series,
    .position = sequence(data$lengths),
    .observed = decode(data$codes, data$states),
    .fitted = decode(likeliest_codes(model, data), data$states),
    .probability = exp(value_logs(model, data))
  )
  columns$.context <- if (is_ctx_tree(model)) matched_contexts(model, data)
  if (data$shape$kind == "long") {
    columns <- lapply(columns, restore_shape, data = data)
  }
  new_tidy_table(columns)
}

#' By code: the deepest node that matches, cut after the last value that can change the prediction
#' @noRd
matched_contexts <- function(tree, data) {
  nodes <- predicting_nodes(tree, data)
  used <- unique(nodes[!is.na(nodes)])
  points <- list(node = used, depth = parent_depths(tree$nodes)[used] + 1L)
  check_listing(sum(as.double(points$depth)), "values in its sequences", "x")
  point_labels(tree, points)[match(nodes, used)]
}

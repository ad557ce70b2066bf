#' Fitted values, residuals and deviance of a VLMC
#'
#' These follow the VLMC package. The first value of each segment has no past, so its fitted value
#' and residual are `NA` and the deviance leaves it out; [predict()][predict.ctxtree_vlmc] predicts
#' that value too.
#'
#' @inheritParams predict.ctxtree_vlmc
#' @param object A fitted VLMC.
#' @param type A string. `"classwise"` gives, for each state, 1 if it occurred and else 0, less its
#'   probability. `"response"`, `"pearson"` and `"working"` all give the rank of the observed state
#'   less that of the fitted one. `"deviance"` gives `sqrt(-2 * log(p))` for the probability `p` of
#'   the observed state, negative when that state comes before the fitted one.
#' @param y The VLMC package's name for `newdata`.
#' @return `fitted()` returns states, and `residuals()` numbers, in the shape of `newdata`, as
#'   `predict()` does for `"raw"`; classwise residuals are shaped as for `"probs"`. `deviance()`
#'   returns a number, the weighted sum of the squared deviance residuals, and needs no series.
#' @examples
#' x <- sunspot.year > 50
#' model <- vlmc(x, alpha = 0.01, keep_match = TRUE)
#' table(x, fitted(model))
#' sum(residuals(model, "deviance")^2, na.rm = TRUE)
#' deviance(model)
#' @importFrom stats fitted
#' @export
fitted.ctxtree_vlmc <- function(object, newdata, ...) {
  check_no_dots(...)
  model <- open_vlmc(object, "object")
  data <- model_series(model, newdata)
  codes <- replace(likeliest_codes(model, data), data$segments$start, NA)
  restore_shape(data, decode(codes, model$states))
}

#' @rdname fitted.ctxtree_vlmc
#' @importFrom stats residuals
#' @export
residuals.ctxtree_vlmc <- function(
  object,
  type = c("classwise", "deviance", "pearson", "working", "response"),
  y,
  newdata,
  ...
) {
  check_no_dots(...)
  type <- check_choice(type)
  model <- open_vlmc(object, "object")
  data <- aliased_series(model, newdata, alias = y, arg = "y")
  nodes <- replace(predicting_nodes(model, data), data$segments$start, NA)
  miss <- data$codes - likeliest_states(model, nodes)
  values <- switch(
    type,
    classwise = {
      out <- -probability_matrix(model, nodes, "newdata")
      observed <- cbind(seq_along(nodes), data$codes)[!is.na(nodes), , drop = FALSE]
      replace(out, observed, out[observed] + 1)
    },
    deviance = ifelse(miss < 0, -1, 1) * sqrt(-2 * log_probabilities(model, nodes, data$codes)),
    as.double(miss)
  )
  restore_shape(data, values)
}

#' @rdname fitted.ctxtree_vlmc
#' @importFrom stats deviance
#' @export
deviance.ctxtree_vlmc <- function(object, newdata, ...) {
  check_no_dots(...)
  model <- open_vlmc(object, "object")
  if (missing(newdata)) {
    return(-2 * training_loglik(model, unscored = 1))
  }
  data <- model_series(model, newdata)
  -2 * weighted_sum(series_logs(model, data, unscored = 1), data$weights)
}

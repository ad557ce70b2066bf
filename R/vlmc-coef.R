#' Probabilities of a VLMC, with intervals
#'
#' `coef()` and `as.matrix()` give the distribution of the next state in each context. For a context
#' tree, `as.matrix()` gives the counts. `confint()` gives Wilson's score interval for each
#' probability, from the counts of its context and the pseudo-counts.
#'
#' The intervals are conditional on the tree. They ignore that the same data chose it, so they are
#' too narrow for a context that only just passed the cutoff. Weights count as replications.
#' `vignette("model-choice")` has a bootstrap that allows for the choice.
#'
#' @param object A VLMC; for `confint()`, a fitted one.
#' @param x A context tree or a VLMC.
#' @param parm The rows wanted, as a vector of their names or numbers. By default, all.
#' @param level A number between 0 and 1: the confidence level.
#' @param ... Not used.
#' @return `coef()` and `as.matrix()` return a matrix with a row for each context, named by its
#'   values, oldest first, or `"(root)"`, and a column for each state. `confint()` returns a matrix
#'   of lower and upper limits, with a row named `"state | context"` for each probability. The
#'   limits of [contexts()] apply.
#' @seealso [as.data.frame.ctxtree_tree()] for tables; [as_vlmc.matrix()] for the way back.
#' @examples
#' model <- vlmc(sunspot.year > 50, alpha = 0.001)
#' coef(model)
#' confint(model, "TRUE | FALSE", level = 0.9)
#' @importFrom stats coef
#' @export
coef.ctxtree_vlmc <- function(object, ...) {
  check_no_dots(...)
  context_matrix(open_vlmc(object, "object"), "object")
}

#' @rdname coef.ctxtree_vlmc
#' @export
as.matrix.ctxtree_tree <- function(x, ...) {
  check_no_dots(...)
  context_matrix(open_tree(x, "x"), "x")
}

#' @rdname coef.ctxtree_vlmc
#' @importFrom stats confint
#' @export
confint.ctxtree_vlmc <- function(object, parm, level = 0.95, ...) {
  check_no_dots(...)
  model <- open_vlmc(object, "object")
  points <- tabled_contexts(model, "object")
  limits <- do.call(cbind, probability_limits(model, points$node, check_level(level), "object"))
  contexts <- rep(context_names(points), each = length(model$states))
  dimnames(limits) <- list(paste(display_labels(model$states), "|", contexts), limit_names(level))
  if (missing(parm)) limits else limits[check_rows(parm, rownames(limits)), , drop = FALSE]
}

context_matrix <- function(tree, arg) {
  points <- tabled_contexts(tree, arg)
  values <- context_values(tree, points$node, arg)
  `dimnames<-`(values, list(context_names(points), state_labels(tree$states)))
}

context_names <- function(points) {
  replace(points$label, points$depth == 0, "(root)")
}

#' Wilson's intervals
#' @return A list of `conf.low` and `conf.high`: by node, then by state.
#' @noRd
probability_limits <- function(model, nodes, level, arg) {
  share <- as.vector(t(probability_matrix(model, nodes, arg)))
  states <- length(model$states)
  size <- rep(model$nodes$total[nodes] + states * model$pseudo_count, each = states)
  pull <- stats::qnorm((1 + level) / 2)^2 / size
  middle <- (share + pull / 2) / (1 + pull)
  radius <- sqrt(pull * share * (1 - share) + pull^2 / 4) / (1 + pull)
  list(
    conf.low = replace(middle - radius, share == 0, 0),
    conf.high = replace(middle + radius, share == 1, 1)
  )
}

limit_names <- function(level) {
  paste(format(50 * (1 + c(-1, 1) * level), trim = TRUE, scientific = FALSE, digits = 3), "%")
}

check_level <- function(level, arg = rlang::caller_arg(level)) {
  if (!is_number(level) || level <= 0 || level >= 1) {
    abort_argument(level, arg, "a number between 0 and 1")
  }
  level
}

#' @return An integer vector: the rows that `parm` names or numbers.
#' @noRd
check_rows <- function(parm, names) {
  if (!is.character(parm)) {
    return(check_wholes(parm, 1, length(names)))
  }
  if (!all(parm %in% names)) {
    abort_ctxtree(
      "{.arg parm} names no row: {quote_labels(setdiff(parm, names))}.",
      "The rows are {quote_labels(names)}."
    )
  }
  match(parm, names)
}

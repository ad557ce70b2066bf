#' State a VLMC by its probabilities
#'
#' `as_vlmc()` makes a model from a table with a row for each context and a column for each next
#' state, such as a transition matrix or the [coef()][coef.ctxtree_vlmc] of a fitted model. A value
#' follows the row of the longest context that ends its past. Every past must have one, if only the
#' empty context, `"(root)"`. Each row must add up to 1, within `1e-6`.
#'
#' The model simulates, forecasts, scores new data, draws and plots like a fitted one, and is given
#' as many parameters. It has no data, so it refuses whatever needs counts, such as [prune()],
#' `logLik()` and `confint()`, and its tables have no column of them.
#'
#' @section How a series starts:
#' The first values of a series, and those after a gap, can have too short a past for any context.
#' A row for such a past is used as it is: that of `"(root)"` gives the first value. The other short
#' pasts are filled in by one of two rules, and printing says which gave the first value.
#'
#' * A series starts in the steady state, as if it had long been running, so it needs no burn-in.
#' * If the chain has no single steady state, leaves some state for good, has `final` states, or is
#'   beyond the limits of [stationary()], all states that are not final are equally likely to come
#'   first. A short past then takes the plain mean of the rows that extend it.
#'
#' @param x A numeric matrix or table, or a data frame.
#' * In a matrix, columns are named by the states, and rows by their contexts: values oldest first,
#'   parted by `", "`. A square matrix without names is a transition matrix on the states `1:k`.
#' * A data frame has a column of contexts, and a numeric one named by each state. The contexts are
#'   such strings, or a list of vectors, whose type the states take. Columns `depth` and `freq`, as
#'   `as.data.frame()` gives for a model, are not read.
#' @param final A vector of the [final states][forecast_probs], or `NULL`. They need no row. A table
#'   of probabilities does not show them, so give them again for the `coef()` of a fitted model.
#' @param ... Not used.
#' @return A VLMC of class `ctxtree_stated`.
#' @examples
#' weather <- as_vlmc(rbind(dry = c(dry = 0.9, wet = 0.1), wet = c(0.3, 0.7)))
#' stationary(weather)
#'
#' rows <- data.frame(dry = c(0.9, 0.6, 0.2), wet = c(0.1, 0.4, 0.8))
#' rows$context <- list("dry", c("dry", "wet"), c("wet", "wet"))
#' truth <- as_vlmc(rows)
#' draw(truth)
#' fit <- optimal_vlmc(simulate(truth, 2000, seed = 1))
#' divergence(truth, fit)
#' @export
as_vlmc.matrix <- function(x, final = NULL, ...) {
  check_no_dots(...)
  stated_from(read_stated_matrix(x), final)
}

#' @export
as_vlmc.table <- as_vlmc.matrix

#' @rdname as_vlmc.matrix
#' @export
as_vlmc.data.frame <- function(x, final = NULL, ...) {
  check_no_dots(...)
  stated_from(read_stated_frame(x), final)
}

#' @param table A list from one of the readers.
#' @param final The user's argument.
#' @noRd
stated_from <- function(table, final) {
  final <- if (is.null(final)) integer() else sort(target_codes(final, table, "final"))
  if (length(final) == length(table$states)) {
    abort_ctxtree("{.arg final} holds every state.", "Give only those at which a series is over.")
  }
  table <- check_stated_rows(table, final)
  new_stated(table$contexts, table$probs, list(states = table$states, final = final))
}

is_stated <- function(x) {
  inherits(x, "ctxtree_stated")
}

#' Refuse a stated model where counts are needed
#' @param arg,remedy Strings: the argument that holds the model, and what to do.
#' @noRd
check_counted <- function(tree, arg, remedy) {
  if (is_stated(tree)) {
    abort_ctxtree("{.arg {arg}} was stated, not fitted, so it has no counts.", "{remedy}")
  }
}

#' @export
valid_fields.ctxtree_stated <- function(tree, arg) {
  c(
    valid_fields.ctxtree_tree(tree, arg),
    total = all(abs(tree$nodes$total - 1) < 1e-5),
    opening = rlang::is_string(tree$opening, names(opening_rules))
  )
}

opening_rules <- c(stated = "as stated", steady = "from the steady state", even = "equal chances")

#' @export
summary.ctxtree_stated <- function(object, ...) {
  out <- summary.ctxtree_tree(object, ...)
  out$opening <- object$opening
  `class<-`(out, c("ctxtree_stated_summary", class(out)))
}

#' @export
tree_settings.ctxtree_stated_summary <- function(x) {
  list(kind = "Stated VLMC", lines = paste("First value:", opening_rules[[x$opening]]))
}

#' @export
node_class.ctxtree_stated <- function(tree) {
  c("ctxtree_stated_node", NextMethod())
}

#' @export
model_facts.ctxtree_stated <- function(model) {
  new_facts(model)
}

#' @export
deviance.ctxtree_stated <- function(object, newdata, ...) {
  if (missing(newdata)) {
    check_counted(object, "object", "Give a series to score, as `newdata`.")
  }
  NextMethod()
}

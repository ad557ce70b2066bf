#' Draw a VLMC with covariates as text or LaTeX
#'
#' In text, a context shows a line of coefficients for each state but its reference: the intercept,
#' then the terms of each lag, the latest first. In LaTeX it has a table of terms and coefficients,
#' laid out by `tab_orientation`, or its probabilities if it uses no covariate. Merged contexts are
#' drawn as one last child.
#'
#' @inheritParams draw
#' @param ct A VLMC with covariates.
#' @param model A string: `"coef"` shows the coefficients, and `"full"` their names too. `NULL`
#'   shows neither.
#' @param p_value A flag: whether to show the last test of each context's oldest lag, and the tests
#'   that kept children from collapsing into their parent, from merging or from being dropped.
#' @param with_state A flag: whether to name the state of each line, and the reference state.
#' @param constant_as_prob A flag: whether, in text with `model = "coef"`, a context that uses no
#'   covariate shows its probabilities.
#' @param ... Not used, but for `digits` and `time_sep`, which are deprecated: give them to
#'   [draw_control()].
#' @return A drawing, as from [draw()].
#' @examples
#' fit <- covlmc(airquality$Temp > 80, airquality["Wind"])
#' draw(fit)
#' draw(fit, model = "full", p_value = TRUE, with_state = TRUE)
#' draw(fit, "latex")
#' @export
draw.ctxtree_covlmc <- function(
  ct,
  format,
  control = draw_control(),
  model = c("coef", "full"),
  p_value = FALSE,
  with_state = FALSE,
  constant_as_prob = TRUE,
  max_depth = Inf,
  ...
) {
  if (...length() > 0 && all(rlang::names2(list(...)) %in% c("digits", "time_sep"))) {
    warn_ctxtree(
      "`{(...names())}` belongs in the control list.",
      "Use `draw_control()`.",
      "deprecated"
    )
    control <- replace(check_control(control), ...names(), list(...))
  } else {
    check_no_dots(...)
  }
  subject <- list(
    tree = open_covlmc(ct, "ct"),
    shown = if (is.null(model)) "none" else check_choice(model),
    p_value = check_flag(p_value),
    with_state = check_flag(with_state),
    constant_as_prob = check_flag(constant_as_prob),
    max_depth = check_whole(max_depth, max = Inf)
  )
  new_drawing(subject, length(drawn_nodes(subject$tree, max_depth)), format, control)
}

#' In order, with one node for each set of merged ones
#' @noRd
drawn_nodes <- function(model, max_depth) {
  nodes <- merged_last(model$nodes)
  owners <- regression_owners(model$nodes$parent, model$nodes$merged)
  nodes[owners[nodes] == nodes & model$nodes$depth[nodes] <= max_depth]
}

#' @export
tree_outline.ctxtree_covlmc <- function(tree, x, most) {
  model <- open_covlmc(tree, "x")
  nodes <- drawn_nodes(model, x$max_depth)
  is_last <- !duplicated(model$nodes$parent[nodes], fromLast = TRUE)
  nodes <- nodes[seq_len(min(most, length(nodes)))]
  check_drawing(sum(lengths(model$nodes$coef[nodes])), "numbers")
  branches <- display_labels(model$states)[preorder_points(model)$state]
  members <- regression_rows(model$nodes$parent, model$nodes$merged)[nodes]
  outline <- list(
    parent = match(model$nodes$parent[nodes], nodes, nomatch = 0L),
    level = model$nodes$depth[nodes],
    label = paste_pieces(branches[unlist(members)], lengths(members), ", "),
    is_last = is_last[seq_along(nodes)]
  )
  lag_tests <- pool_tests <- character(length(nodes))
  if (x$p_value) {
    lag_tests <- lag_remarks(model, nodes, x)
    pool_tests <- pool_remarks(model, nodes, branches, x)
  }
  is_shown <- x$shown != "none" & !is_complete(model)[nodes]
  terms <- covariate_terms(model$covariates, max(model$nodes$memory))
  if (x$format == "latex") {
    tables <- lapply(nodes[is_shown], latex_regression, model, terms, x)
    outline$tables <- replace(vector("list", length(nodes)), is_shown, tables)
    outline$remarks <- join_remarks(lag_tests, pool_tests, ", ")
  } else {
    blocks <- lapply(nodes[is_shown], text_regression, model, terms, x)
    starts <- ifelse(nzchar(lag_tests), paste0(lag_tests, " "), "")[is_shown]
    lag_tests[is_shown] <- vapply(Map(hang, starts, blocks), paste, "", collapse = "\n")
    outline$notes <- matrix(join_remarks(lag_tests, pool_tests, "\n"))
  }
  outline
}

join_remarks <- function(first, second, sep) {
  paste0(first, ifelse(nzchar(first) & nzchar(second), sep, ""), second)
}

#' By node: what the test of its oldest lag gave, or `""`
#' @noRd
lag_remarks <- function(model, nodes, x) {
  p_value <- replace(model$nodes$p_value, is_complete(model), NA)[nodes]
  marks <- if (x$format == "latex") c("p = ", "") else x$control[c("open_p_value", "close_p_value")]
  ifelse(is.na(p_value), "", paste0(marks[1], format_number(p_value, x$control$digits), marks[2]))
}

#' The same for the test that kept its children apart
#' @noRd
pool_remarks <- function(model, nodes, branches, x) {
  tests <- model$nodes
  is_refused <- !is.na(tests$pool_p_value[nodes])
  refused <- nodes[is_refused]
  pools <- split(branches[tests$pooled], factor(tests$parent[tests$pooled], refused))
  verb <- if (is_flexible(model)) "dropping" else "merging"
  kinds <- vapply(pools, FUN.VALUE = "", function(labels) {
    listed <- c(if (length(labels) > 1) toString(utils::head(labels, -1)), utils::tail(labels, 1))
    paste0(verb, " (", paste(listed, collapse = " and "), ")")
  })
  kinds[lengths(pools) == child_counts(tests$parent)[refused]] <- "collapsing"
  numbers <- format_number(tests$pool_p_value[refused], x$control$digits)
  replace(character(length(nodes)), is_refused, paste0(kinds, ": ", numbers))
}

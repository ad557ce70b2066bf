# One regression within a drawing `x`. `terms` is a list from `covariate_terms()`.

#' @return A character vector of lines.
#' @noRd
text_regression <- function(node, model, terms, x) {
  control <- x$control
  if (x$shown == "coef" && x$constant_as_prob && model$nodes$memory[node] == 0) {
    return(toString(constant_probabilities(model, node, control)))
  }
  shown <- shown_coefficients(model, node)
  states <- display_labels(model$states)
  cells <- matrix(format_number(shown$values, control$digits), length(shown$states))
  sides <- paste0(states[shown$states], "/", states[shown$reference])
  if (x$shown == "full") {
    cells <- rbind(c(control$intercept, display_labels(terms$name[shown$terms[-1]])), cells)
    sides <- c(paste0("(", states[shown$reference], ")"), states[shown$states])
  }
  lag <- terms$lag[shown$terms]
  separators <- c("", ifelse(diff(lag) > 0, control$time_sep, " "))
  separators[seq_along(lag) == 2] <- control$intercept_sep
  columns <- lapply(split_columns(cells), pad_to_widest)
  lines <- do.call(paste0, Map(paste0, separators, columns, USE.NAMES = FALSE))
  if (x$with_state) {
    lines <- paste0(pad_to_widest(sides), control$level_sep, lines)
  }
  last <- length(lines)
  lines[last] <- paste(lines[last], control$close_model)
  trimws(hang(paste0(control$open_model, " "), lines), "right")
}

#' @return A character matrix of LaTeX.
#' @noRd
latex_regression <- function(node, model, terms, x) {
  states <- escape_latex(display_labels(model$states))
  if (model$nodes$memory[node] == 0) {
    return(rbind(if (x$with_state) states, constant_probabilities(model, node, x$control)))
  }
  shown <- shown_coefficients(model, node)
  terms <- take_rows(terms, shown$terms[-1])
  names <- paste0(escape_latex(display_labels(term_titles(terms))), "$_{t-", terms$lag, "}$")
  values <- matrix(format_number(shown$values, x$control$digits), length(shown$states))
  cells <- rbind(c("(I)", names), values)
  if (x$with_state) {
    cells <- cbind(c(paste0("(", states[shown$reference], ")"), states[shown$states]), cells)
  }
  if (x$control$tab_orientation == "vertical") t(cells) else cells
}

constant_probabilities <- function(model, node, control) {
  logits <- model$nodes$coef[[node]]
  floor <- if (model$pseudo_count > 0) smoothing_floors(model)[node] else 0
  probs <- floor + (1 - floor * length(logits)) * proportions(exp(logits - max(logits)))
  format_number(probs, control$digits)
}

pad_to_widest <- function(text) {
  widths <- nchar(text, "width")
  paste0(text, strrep(" ", max(widths) - widths))
}

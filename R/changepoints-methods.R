#' Describe change points and their pieces
#'
#' `summary()` shows how the pieces differ, and `as_vlmc()` gives the best model of one. That model
#' has the final states and the start of the whole series.
#'
#' broom's `tidy(x)` returns `x$positions`. `glance(x)` has one row: `n_states`, the `n_changes`
#' that are reported, the posterior `probability` of that number, `log_bayes_factor`, `is_exact`,
#' and `nobs`, the number of scored values.
#'
#' @param object,x The result of [changepoints()].
#' @param piece A whole number: which piece. It can be left out if there is only one.
#' @param ... For `as_vlmc()`, the `rank` of [top_trees()]. Otherwise not used.
#' @return `summary()` returns a list of class `ctxtree_changepoints_summary`:
#' * `changes`: the argument;
#' * `pieces`: a data frame with the `first` and `last` position of each piece, and the `leaves` and
#'   `depth` of its best model;
#' * `shares`: a matrix with the share of each state (a column) in each piece.
#'
#' `as_vlmc()` returns a VLMC.
#' @examples
#' found <- changepoints(Nile > 1000, number = 0:1, max_depth = 1)
#' summary(found)
#' coef(as_vlmc(found, piece = 2))
#' @export
summary.ctxtree_changepoints <- function(object, ...) {
  check_no_dots(...)
  x <- open_changepoints(object, "object")
  best_of <- function(posterior) model_table(posterior, best_models(posterior, 1))
  best <- bind_rows(lapply(x$models, best_of))
  pieces <- new_table(c(piece_spans(x), best[c("leaves", "depth")]))
  fields <- list(changes = object, pieces = pieces, shares = piece_shares(x))
  structure(fields, class = "ctxtree_changepoints_summary")
}

#' @rdname summary.ctxtree_changepoints
#' @export
as_vlmc.ctxtree_changepoints <- function(x, piece, ...) {
  x <- open_changepoints(x, "x")
  count <- length(x$models)
  piece <- if (missing(piece) && count == 1) 1L else check_whole(piece, 1, count)
  set_boundaries(as_vlmc(x$models[[piece]], ...), x$data)
}

#' @export
states.ctxtree_changepoints <- function(x) {
  open_changepoints(x, "x")$data$states
}

#' @rawNamespace S3method(generics::tidy, ctxtree_changepoints, tidy_changepoints)
tidy_changepoints <- function(x, ...) {
  check_no_dots(...)
  new_tidy_table(as.list(open_changepoints(x, "x")$positions))
}

#' @rawNamespace S3method(generics::glance, ctxtree_changepoints, glance_changepoints)
glance_changepoints <- function(x, ...) {
  check_no_dots(...)
  x <- open_changepoints(x, "x")
  new_tidy_table(list(
    n_states = length(x$data$states),
    n_changes = nrow(x$positions),
    probability = x$number$probability[match(nrow(x$positions), x$number$number)],
    log_bayes_factor = x$log_bayes_factor,
    is_exact = x$is_exact,
    nobs = as_count(weight_beyond(NULL, x$data, x$models[[1]]$max_depth))
  ))
}

#' @export
print.ctxtree_changepoints <- function(x, ...) {
  found <- open_changepoints(x, "x")
  number <- found$number
  writeLines(c(
    paste("Change points in", format_count(found$length), "values on", list_states(states(found))),
    paste0(" Posterior of their number", if (!found$is_exact) ", summed over candidates", ":")
  ))
  print(stats::setNames(round(number$probability, 3), number$number))
  writeLines(sprintf(" %s", evidence_note(found)))
  if (nrow(found$positions) > 0) {
    writeLines(paste0(" Positions, with ", 100 * found$level, "% credible intervals:"))
    print(found$positions)
  }
  if (nrow(found$positions) < number$number[which.max(number$probability)]) {
    writeLines("For the likeliest positions all the same, use `threshold = 0`.")
  } else if (nrow(number) > 1 && nrow(found$positions) == max(number$number)) {
    writeLines("The largest number allowed is the likeliest: a higher `number` may do better.")
  }
  invisible(x)
}

#' @export
print.ctxtree_changepoints_summary <- function(x, ...) {
  print(x$changes)
  writeLines(c("", "Pieces, with their best trees"))
  print(x$pieces)
  print_shares(x$shares)
  invisible(x)
}

#' @return A string, or none if no change was weighed against any.
#' @noRd
evidence_note <- function(x) {
  if (is.na(x$log_bayes_factor)) {
    return(character())
  }
  powers <- x$log_bayes_factor / log(10)
  factor <- if (powers > 6) sprintf("over 1e%d", floor(powers)) else signif(10^powers, 2)
  verdict <- if (x$log_bayes_factor < log(x$threshold)) {
    paste0(", below ", x$threshold, ": none is reported")
  }
  paste0("Bayes factor for a change: ", factor, verdict)
}

piece_spans <- function(x) {
  list(first = c(0L, x$positions$position) + 1L, last = c(x$positions$position, x$length))
}

#' A matrix by piece and state, of the scored values
#' @noRd
piece_shares <- function(x) {
  root_shares(lapply(x$models, `[[`, "tree"))
}

#' Check the result of `changepoints()`, which may have been saved
#' @noRd
open_changepoints <- function(x, arg) {
  check_format_version(x, arg)
  is_whole <- is_column_list(x$number, c("number", "probability")) &&
    is_column_list(x$positions, c("position", "lower", "upper")) &&
    all(
      is.data.frame(x$number),
      is.data.frame(x$positions),
      is_number(x$level),
      is_number(x$length),
      rlang::is_bool(x$is_exact),
      length(x$density) == length(x$positions$position),
      vapply(x$density, is_column_list, NA, c("position", "probability")),
      length(x$models) == length(x$density) + 1,
      vapply(x$models, inherits, NA, "ctxtree_bayes")
    )
  if (!is_whole) {
    abort_damaged(arg, "its positions and pieces do not fit together")
  }
  lapply(x$models, open_bayes, arg)
  if (is.null(x$threshold)) {
    x[c("log_bayes_factor", "threshold", "data")] <- list(NA_real_, 0, join_pieces(x$models))
  }
  if (!is_dts(x$data) || !is_number(x$threshold) || !rlang::is_double(x$log_bayes_factor, 1)) {
    abort_damaged(arg, "it has lost its series or its Bayes factor")
  }
  open_dts(x$data, arg, codes = TRUE)
  x
}

#' Results of version 0.1.0 hold their series only in pieces, each after the past that it needs
#' @noRd
join_pieces <- function(models) {
  own <- function(model) model$data$codes[seq_along(model$data$codes) > model$max_depth]
  first <- models[[1]]$data
  one_series(c(first$codes, unlist(lapply(models[-1], own))), first$states)
}

#' Describe a smoothed model
#'
#' `print()` gives the cross-validated loss: minus the log-probability of a held-out value, on
#' average. `summary()` adds that loss when contexts are cut at each depth, and `plot()` and
#' `ggplot2::autoplot()` draw it with a band of one standard error. Where the curve turns flat, the
#' data have no more memory to use. Depth 0 is left above the plot if it would hide the rest.
#'
#' The curve keeps the tuning of the whole model, so a fit with a lower `max_depth` may do a little
#' better than it shows. The tuning was chosen on the same folds, which flatters the loss of a very
#' short series. `update()` changes neither.
#'
#' @param object,x The result of [smooth_vlmc()].
#' @param ... For `plot()`, arguments for [plot.default()], such as `main`. Otherwise not used.
#' @return `summary()` returns a list of class `ctxtree_smooth_summary`:
#' * `state_space`, a vector, and the numbers `max_depth` and `nobs`;
#' * `loss` and `se`: the loss in nats a value, and its standard error across five folds;
#' * `memory`: the least depth whose loss is within 1% of the best, which the plots mark;
#' * `depths`: a data frame of each `depth`, its `loss` and its `se`, which `tidy()` gives too;
#' * `fold_unit`, `"series"` or `"blocks"`; the number of values that the model was tuned on,
#'   `tuned_on`; and how many of them were `scored`;
#' * `is_updated`: a flag, whether data were added since.
#'
#' `print()` and `plot()` return `x` invisibly.
#' @examples
#' model <- smooth_vlmc(cut(sunspot.month, c(-Inf, 25, 75, Inf)))
#' summary(model)
#' plot(model)
#' @export
summary.ctxtree_smooth <- function(object, ...) {
  check_no_dots(...)
  structure(describe_smooth(open_smooth(object, "object")), class = "ctxtree_smooth_summary")
}

describe_smooth <- function(model) {
  validation <- model$validation
  loss <- validation$loss
  se <- replace(validation$se, is.nan(validation$se), NA)
  list(
    state_space = model$states,
    max_depth = model$max_depth,
    nobs = nobs(model),
    loss = loss[length(loss)],
    se = se[length(se)],
    # The constant serves series that are all but certain.
    memory = match(TRUE, loss <= 1.01 * min(loss) + 1e-4) - 1L,
    depths = new_table(list(depth = 0:model$max_depth, loss = loss, se = se)),
    fold_unit = validation$fold_unit,
    tuned_on = validation$values,
    scored = validation$scored,
    is_updated = sum(drop_weightless(model$data)$segments$length) > validation$values
  )
}

#' @export
print.ctxtree_smooth <- function(x, ...) {
  writeLines(smooth_heading(describe_smooth(open_smooth(x, "x"))))
  invisible(x)
}

#' @export
print.ctxtree_smooth_summary <- function(x, ...) {
  unit <- if (x$fold_unit == "series") "whole series" else "contiguous blocks"
  sample <- if (x$scored < x$tuned_on) paste(", scored on", format_count(x$scored), "values")
  writeLines(c(smooth_heading(x), "", paste0("Loss by depth, in 5 folds of ", unit, sample)))
  print(x$depths[marked_depths(x$max_depth) + 1, ], digits = 4, row.names = FALSE)
  invisible(x)
}

#' @param about A list from `describe_smooth()`.
#' @noRd
smooth_heading <- function(about) {
  figure <- function(x, digits = 4) format(x, digits = digits)
  c(
    paste("Smoothed VLMC on", list_states(about$state_space)),
    paste0(" Values: ", format_count(about$nobs), "; contexts up to depth ", about$max_depth),
    if (about$is_updated) paste(" Tuned on the first", format_count(about$tuned_on), "values"),
    paste0(
      " Cross-validated loss: ", figure(about$loss), " nats a value (",
      figure(about$loss / log(2)), " bits), standard error ", figure(about$se, 2)
    ),
    paste0(" Memory: depth ", about$memory, " is within 1% of the least loss")
  )
}

#' The depths that tables and axes show
#' @noRd
marked_depths <- function(max_depth) {
  usual <- c(0:4, 6, 8, 12, 16, 24, 32, 64, 128)
  c(usual[usual < max_depth], max_depth)
}

#' @rawNamespace S3method(generics::tidy, ctxtree_smooth, tidy_smooth)
tidy_smooth <- function(x, ...) {
  check_no_dots(...)
  new_tidy_table(describe_smooth(open_smooth(x, "x"))$depths)
}

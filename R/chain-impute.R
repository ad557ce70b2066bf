#' Fill the gaps in series
#'
#' `impute()` finds the missing values of each series from the values on both sides of them, by the
#' forward-backward algorithm. Observed values never change. The model is taken as true, and whether
#' a value is missing is taken not to depend on the value.
#'
#' If the model gives no filling of a gap any chance of leading to the values after it, the error
#' has class `ctxtree_error_impossible`. A model with a positive `pseudo_count` bridges every gap.
#' Observed values beyond the reach of any gap are not scored, so they can be impossible.
#'
#' Gaps so close that the model remembers one at the next are filled together. Across such a run,
#' the contexts that are possible at each value can number 50,000,000 in all. The limits of
#' [forecast_probs()] apply too.
#'
#' @param model A fitted VLMC. To fit it to the same series, use `dts(x, na = "break")`, without
#'   `end`: a model takes that for a state like any other, and could put it in a gap.
#' @param x One or many series, in any form that [dts()] takes, with `NA` in the gaps. Values are
#'   matched to the model's states by label. Weights play no part.
#' @param type A string. `"raw"` gives the filling that is likeliest as a whole, which need not take
#'   the likeliest state at each place; ties go to the first state. `"probs"` gives the distribution
#'   of each value given all the observed ones. `"sample"` draws a whole filling from R's random
#'   stream; call it several times for multiple imputation.
#' @param fill_padding A flag: whether to fill the `NA` at either end of a row of a table too. By
#'   default they are padding, as in [dts()], and stay `NA`. A TraMineR `stslist` tells the two
#'   apart, so its missing values are filled wherever they are and only its void ones are padding.
#' @param ... Not used.
#' @return For `"raw"` and `"sample"`, states in the shape of `x`: a vector, a list, a matrix or a
#'   data frame; for long format, a vector in its row order. For `"probs"`, each vector becomes a
#'   matrix with a column for each state, and a table becomes an array by series, time and state.
#'   An observed value has probability 1.
#' @examples
#' x <- cut(sunspot.year, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' model <- optimal_vlmc(x, pseudo_count = 0.5)
#' gappy <- c("low", "low", NA, "high", NA, NA, "low")
#' impute(model, gappy)
#' round(impute(model, gappy, "probs"), 2)
#' impute(model, gappy, "sample")
#' @export
impute <- function(model, x, type = c("raw", "probs", "sample"), fill_padding = FALSE, ...) {
  check_no_dots(...)
  model <- open_chain(model, "model")
  type <- check_choice(type)
  data <- as_gappy_data(x, model$states)
  if (type == "probs") {
    size <- as.double(length(data$codes)) * length(model$states)
    check_limit(size, 2e9, "probabilities", "x", "Work on a part of it at a time.")
  }
  spans <- spans_to_fill(data, x, check_flag(fill_padding))
  inside <- sequence(spans$length, spans$first)
  series <- list(codes = data$codes[inside], lengths = spans$length)
  remedy <- "Prune the model, or cut the series at its longest gaps."
  filled <- call_core(ffi_impute, model, series, type, arg = "x", remedy = remedy)
  check_bridged(data, inside[filled$unbridged])
  restore_shape(data, with_gaps_filled(data, inside[is.na(series$codes)], filled, type))
}

#' Like `as_new_data()`, but missing values need no declaring
#' @noRd
as_gappy_data <- function(x, states) {
  parts <- read_series(check_not_null(x, "x", "argument"), "x")
  parts <- drop_blanks(parts, states, gaps_allowed = TRUE)
  parts <- use_states(parts, states, "x", "Recode it, or replace it with `NA` to fill it.")
  warn_of_table(parts, "x", is_declared = TRUE)
  new_dts(parts, "x", gaps_allowed = TRUE)
}

#' @param x The user's value that `data` was read from.
#' @return As from `series_spans()`.
#' @noRd
spans_to_fill <- function(data, x, fill_padding) {
  if (fill_padding) {
    data$shape$kind <- "list"
  } else if (inherits(x, "stslist")) {
    is_void <- t(as.matrix(structure(x, class = "data.frame"))) %in% attr(x, "void")
    data$segments <- find_segments(ifelse(is_void, NA, 1L), data$lengths)
  }
  series_spans(data)
}

#' @param gap An integer vector: the index into the codes of a gap that nothing fits, or empty.
#' @noRd
check_bridged <- function(data, gap) {
  if (length(gap) > 0) {
    abort_ctxtree(
      paste(
        "{.arg x} has a gap at {describe_position(data, gap)} that the model cannot bridge:",
        "no filling can lead to the values after it."
      ),
      "Smooth the model with `as_vlmc(model, pseudo_count = 0.5)`.",
      "impossible"
    )
  }
}

#' @param gaps An integer vector of indices into the codes.
#' @param filled What the core found for them.
#' @return A vector of states, or a matrix with a row for each code.
#' @noRd
with_gaps_filled <- function(data, gaps, filled, type) {
  if (type != "probs") {
    return(decode(replace(data$codes, gaps, filled$states), data$states))
  }
  labels <- state_labels(data$states)
  out <- matrix(0, length(data$codes), length(labels), dimnames = list(NULL, labels))
  observed <- which(!is.na(data$codes))
  out[cbind(observed, data$codes[observed])] <- 1
  out[is.na(data$codes), ] <- NA
  out[gaps, ] <- matrix(filled$probabilities, ncol = length(labels), byrow = TRUE)
  out
}

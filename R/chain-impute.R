#' Fill the gaps in series
#'
#' `impute()` finds the missing values of each series from the values on both sides of them, by the
#' forward-backward algorithm. Observed values never change. The model is taken as true, and whether
#' a value is missing is taken not to depend on the value.
#'
#' A gap never holds the model's `begin`. It holds a [final state][forecast_probs] only if no value
#' is observed after it, or the series is already over. Times that the `step` of a [dts()] skips
#' count as missing values, though the result has no row for them.
#'
#' If the model gives no filling of a gap any chance of leading to the values after it, the error
#' has class `ctxtree_error_impossible`. A model with a positive `pseudo_count` bridges every gap
#' between the start and the end of a series. Observed values beyond the reach of any gap are not
#' scored, so they can be impossible.
#'
#' Gaps so close that the model remembers one at the next are filled together. Across such a run,
#' the contexts that are possible at each value can number 50,000,000 in all. The limits of
#' [forecast_probs()] apply too.
#'
#' @param model A VLMC, fitted or stated. To fit it to the same series, use `dts(x, na = "break")`.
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
#'   An observed value has probability 1; one that the model does not know, in the column of its
#'   `other`.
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
  given <- read_gappy(x, model$states)
  data <- new_dts(use_model_states(given, model, "x"), "x", gaps_allowed = TRUE)
  warn_of_skipped_state(data, model$states, "x")
  if (length(begin_states(model)) > 0) {
    warn_of_absent_begin(given, model, "x")
  }
  series <- unpadded_series(data, given$missing_at, check_flag(fill_padding))
  series <- with_skipped_times(series, data, depth(model))
  series$codes <- data$codes[series$index]
  if (type == "probs") {
    size <- as.double(max(length(data$codes), length(series$codes))) * length(model$states)
    check_limit(size, 2e9, "probabilities", "x", "Work on a part of it at a time.")
  }
  filled <- call_core(ffi_impute, chain_of(model), series, type, arg = "x", remedy = gap_remedy)
  if (length(filled$unbridged) > 0) {
    abort_unbridged(data, series$index[filled$unbridged], model)
  }
  gaps <- series$index[is.na(series$codes)]
  values <- if (type == "probs") {
    filled_probabilities(data, gaps, filled$probabilities)
  } else {
    filled_states(data, gaps, filled$states, given)
  }
  restore_shape(data, values)
}

gap_remedy <- "Use a smaller model or a longer `step`, or cut the series at its longest gaps."

#' Like `read_argument()`, but missing values need no declaring
#' @noRd
read_gappy <- function(x, states) {
  parts <- keep_missing_code(read_series(check_not_null(x, "x", "argument"), "x"), states)
  parts <- drop_blanks(parts, states, gaps_allowed = TRUE)
  warn_of_table(parts, "x", is_declared = TRUE)
  parts
}

#' @param gaps An integer vector of indices into the codes: gaps that are known not to be padding.
#' @return A list of the `lengths` of the series, and the `index` of their values in the codes.
#' @noRd
unpadded_series <- function(data, gaps, fill_padding) {
  if (fill_padding) {
    data$shape$kind <- "list"
  } else if (length(gaps) > 0) {
    data$segments <- find_segments(replace(data$codes, gaps, 1L), data$lengths)
  }
  spans <- series_spans(data)
  list(lengths = spans$length, index = sequence(spans$length, spans$first))
}

#' The same `series`, with the gap of each wait repeated for every time that `step` skipped
#' @param depth A number: the longest past that the model reads.
#' @noRd
with_skipped_times <- function(series, data, depth) {
  skipped <- skipped_times(data)
  if (length(skipped$at) == 0) {
    return(series)
  }
  copies <- replace(tabulate(series$index, length(data$codes)), skipped$at, skipped$count)
  if (data$shape$kind == "long") {
    # A wait can be very long. Where no row to fill is within its reach, the series is cut there.
    gaps <- which(is.na(data$codes))
    run <- cumsum(diff(c(-Inf, gaps)) > max(depth, 1))
    copies[gaps[!run %in% run[!gaps %in% skipped$at]]] <- 0
  }
  check_limit(sum(copies[skipped$at]), 5e7, "skipped times filled", "x", gap_remedy)
  pieces <- find_segments(ifelse(copies > 0, 1L, NA_integer_), data$lengths)
  ends <- cumsum(copies)[pieces$start + pieces$length - 1L]
  list(lengths = as.integer(diff(c(0, ends))), index = rep.int(seq_along(copies), copies))
}

#' @param gap The index into the codes of a gap that nothing fits.
#' @noRd
abort_unbridged <- function(data, gap, model) {
  series <- rep(seq_along(data$lengths), data$lengths)
  observed <- which(series == series[gap] & !is.na(data$codes))
  over <- intersect(data$codes[utils::tail(observed[observed < gap], 1)], final_states(model))
  opening <- intersect(data$codes[observed[observed > gap]], begin_states(model))
  cause <- "no filling can lead to the values after it."
  remedy <- smoothing_remedy(model)
  if (length(over) > 0) {
    cause <- "its series goes on after the final state {quote_labels(data$states[over])}."
    remedy <- "End the series at that state, and give what follows as a series of its own."
  } else if (length(opening) > 0) {
    cause <- "it comes before {quote_labels(data$states[opening])}, which opens a series."
    remedy <- "Start the series at that state; in a table, leave `fill_padding` as `FALSE`."
  }
  abort_ctxtree(
    paste(
      "{.arg x} has a gap at {describe_position(data, gap)} that the model cannot bridge:",
      cause
    ),
    remedy,
    "impossible"
  )
}

#' @param gaps An integer vector of indices into the codes, in which a wait is repeated.
#' @param codes An integer vector: what the core found for them.
#' @param given The series in its own states, so that those read as `other` are given back.
#' @noRd
filled_states <- function(data, gaps, codes, given) {
  codes <- replace(data$codes, gaps, codes)
  is_unknown <- is.na(find_states(given, data$states))
  unknown <- if (any(is_unknown)) which(is_unknown[given$codes])
  values <- given$states[given$codes[unknown]]
  states <- add_states(data$states, unique(values))
  decode(replace(codes, unknown, match_states(values, states)), states)
}

#' @param probabilities A double vector: for one gap after the other, that of each state.
#' @return A matrix with a row for each code.
#' @noRd
filled_probabilities <- function(data, gaps, probabilities) {
  labels <- state_labels(data$states)
  out <- matrix(0, length(data$codes), length(labels), dimnames = list(NULL, labels))
  observed <- which(!is.na(data$codes))
  out[cbind(observed, data$codes[observed])] <- 1
  out[is.na(data$codes), ] <- NA
  out[gaps, ] <- matrix(probabilities, ncol = length(labels), byrow = TRUE)
  out
}

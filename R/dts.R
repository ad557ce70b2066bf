#' Discrete time series
#'
#' `dts()` turns one or many series into the form that every function of the package works on.
#' Functions call it for you; call it yourself to declare gaps, weights, separators or the states.
#'
#' @section Shapes:
#' | `x` | meaning |
#' |---|---|
#' | an integer, double, character, factor or logical vector, or a `ts` | One series. |
#' | a list of such vectors | Independent series of any lengths. Names are kept. |
#' | a matrix or data frame | A series a row. `NA` at either end of a row is padding. |
#' | a table with one column; a multiple `ts` | A series a column. |
#' | a vector with `id` or `time` | Long format, in any row order. |
#' | strings with `sep` | A series a string. |
#' | a raw vector | A string with a state per byte: its ASCII character, else its hex code. |
#' | the result of `seqinr::read.fasta()` | A series a sequence. |
#' | a TraMineR `stslist` | Its alphabet and weights. Void is padding; missing is a gap. |
#'
#' No context reaches across a gap or from one series into another.
#'
#' @section States:
#' The states are `vals` if given, else a factor's levels (unused ones too), `FALSE` and `TRUE` for
#' a logical, or the sorted distinct values. They keep their type in every result, except that a
#' mix of types is read as text. A label is one state whatever its encoding. You are warned of
#' labels that differ only by surrounding spaces, of a series that looks continuous, and of a
#' column that looks like an identifier.
#'
#' @section Weights:
#' A series of weight `w` counts as `w` copies of itself, for `min_size` and [nobs()] too.
#' Fractional weights are rounded up to about 15 significant digits of the total weight of all
#' values, which makes every sum exact and independent of its order.
#'
#' @param x One or many series: see Shapes. For the other functions, a `dts`.
#' @param vals An atomic vector of distinct states, in the order wanted, or `NULL` to find them in
#'   `x`. Values are matched to it by label.
#' @param na A string: `"error"` refuses missing values, and `"break"` reads them as gaps.
#' @param na_values An atomic vector of further values that mark a gap, or `NULL`. It needs
#'   `na = "break"`.
#' @param sep A string that separates the values within each string of `x`, `""` for single
#'   characters, or `NULL` if `x` is split already.
#' @param id An atomic vector as long as `x` that says which series each value belongs to, or
#'   `NULL`. Series come in the sorted order of their ids.
#' @param time A numeric, `Date` or `POSIXct` vector as long as `x`, or `NULL` for row order. It
#'   only orders the values of a series: a skipped time is not a gap.
#' @param weights A numeric vector with a weight of 0 or more for each series, or `NULL`. If both
#'   have names, they are matched by name. In long format, it can have a weight for each row.
#' @param end A string or a number that is no value of `x`: a state to append to each series, so
#'   that a model learns where series stop. `NULL` appends nothing. It is the last state, unless
#'   `vals` places it. A table gains a column, and each row ends before its padding. Long format has
#'   no row for it, so results by row leave it out.
#' @param ... Not used.
#' @return `dts()` returns an object of class `ctxtree_dts`; `is_dts()` returns a flag.
#'   `dts_data()` returns the values as a vector, list, matrix or data frame like `x`, with `NA` in
#'   the gaps; strings come back split.
#' @seealso [dts-methods] for subsetting and printing; `vignette("data-shapes")`.
#' @examples
#' x <- dts(c("a", "b", "b", "a", "c"))
#' states(x)
#' dts_data(x)
#'
#' dts(c(first = "acgtnnacg", second = "ttgca"), sep = "", na = "break", na_values = "n")
#'
#' dts(ChickWeight$weight > 100, id = ChickWeight$Chick, time = ChickWeight$Time)
#' @export
dts <- function(
  x,
  vals = NULL,
  na = c("error", "break"),
  na_values = NULL,
  sep = NULL,
  id = NULL,
  time = NULL,
  weights = NULL,
  end = NULL,
  ...
) {
  check_no_dots(...)
  gaps_allowed <- check_choice(na) == "break"
  parts <- read_series(x, "x", sep, id, time)
  if (!is.null(na_values)) {
    if (!gaps_allowed) {
      abort_ctxtree("{.arg na_values} marks gaps, which are refused.", "Add `na = \"break\"`.")
    }
    parts <- drop_states(parts, check_values(na_values))
  }
  if (!is.null(vals)) {
    parts <- use_states(parts, check_vals(vals), "x", "Add it to `vals`, or to `na_values`.")
  }
  data <- new_dts(parts, "x", gaps_allowed, weights)
  check_not_empty(data, "x")
  if (is.null(vals) && !is_dts(x)) {
    warn_of_odd_states(data, "x")
  }
  if (is.null(end)) data else append_end(data, end)
}

#' @rdname dts
#' @export
is_dts <- function(x) {
  inherits(x, "ctxtree_dts")
}

#' @rdname dts
#' @export
dts_data <- function(x) {
  x <- open_dts(x, "x", codes = TRUE)
  restore_shape(x, decode(x$codes, x$states))
}

#' @param parts A list from `read_series()`.
#' @noRd
new_dts <- function(parts, arg, gaps_allowed = FALSE, weights = NULL) {
  segments <- find_segments(parts$codes, parts$lengths)
  if (!gaps_allowed && !isTRUE(parts$has_declared_gaps)) {
    check_no_gaps(parts, segments, arg)
  }
  weights <- series_weights(weights %||% parts$weights, parts, per_row = !is.null(weights))
  segments$weight <- segment_weights(weights, segments)
  fields <- list(
    format_version = format_version,
    codes = parts$codes,
    states = parts$states,
    lengths = parts$lengths,
    names = parts$names,
    weights = weights,
    segments = segments,
    shape = parts$shape
  )
  structure(fields, class = "ctxtree_dts")
}

check_not_empty <- function(data, arg) {
  if (length(data$segments$start) == 0) {
    abort_ctxtree("{.arg {arg}} is empty.", "Give a series with at least one value.", "series")
  }
}

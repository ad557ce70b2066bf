#' Discrete time series
#'
#' `dts()` turns one or many series into the form that every function of the package works on. Those
#' functions call it for you. Call it yourself to split strings, read a long table, allow gaps, give
#' weights or add states. No context reaches across a gap, or from one series into another.
#'
#' | your data | call |
#' |---|---|
#' | a vector, or a list of vectors | `dts(x)` |
#' | a matrix or data frame with a series a row, padded with `NA` | `dts(x)` |
#' | strings such as `"home > cart"` | `dts(x, sep = " > ")` |
#' | a table with a value a row, in any order | `dts(x$state, id = x$who, time = x$when)` |
#' | missing values | `dts(x, na = "break")` |
#' | whole paths or lives | `dts(x, begin = "start", end = "stop")` |
#' | new data will have new states | `dts(x, other = "?", min_count = 2)` |
#'
#' @param x One or many series, as above or as in [dts-input]. For the other functions, a `dts`.
#' @param vals An atomic vector of the states, in the order wanted. With `NULL` they are a factor's
#'   levels, `FALSE` and `TRUE`, or the sorted distinct values.
#' @param na A string: `"error"` refuses missing values, and `"break"` reads them as gaps.
#' @param na_values An atomic vector of further values that are gaps under `"break"`, or `NULL`.
#' @param sep A string that parts the values within each string, `""` for characters, or `NULL`.
#' @param id An atomic vector with the series of each value, or `NULL`. Series are sorted by id.
#' @param time A numeric, `Date`, `POSIXct` or `difftime` vector that orders the values of each
#'   series, or `NULL` for row order.
#' @param weights A numeric vector, or `NULL`: how many copies each series counts as.
#' @param ties A string: `"error"` refuses equal times in a series; `"order"` keeps their row order.
#' @param step A positive number or `difftime`, or `NULL`: the longest wait that is no gap. A number
#'   is in days for dates, so 31 suits monthly ones, and in seconds for `POSIXct`.
#' @param end,begin A string or a number, or `NULL`: a new state to put after, or before, each
#'   series, so that a model learns how series stop and start. Give new data the same.
#' @param other A string or a number, or `NULL`: a further state, which stands for the values that
#'   `vals` lacks. A model fitted to the result reads every unknown state as this one.
#' @param min_count A number, or `NULL`: states with a lower weighted count become `other` too. If
#'   none does, `other` has probability 0 unless the model is smoothed.
#' @param ... Not used.
#' @return `dts()` returns an object of class `ctxtree_dts`; `is_dts()` returns a flag.
#'   `dts_data()` returns the values as a vector, list, matrix or data frame like `x`, with `NA` in
#'   the gaps; strings come back split.
#' @seealso `vignette("data-shapes")`; [dts-input] for further shapes, the rules and the warnings;
#'   [dts-methods] and [dts-summary] for subsets, `c()` and `summary()`.
#' @examples
#' x <- dts(c("a", "b", "b", "a", "c"))
#' states(x)
#' dts_data(x)
#'
#' dts(c("home > cart", "home > help > home"), sep = " > ", begin = "enter", end = "exit")
#' dts(c(first = "acgtnnacg", second = "ttgca"), sep = "", na = "break", na_values = "n")
#' dts(ChickWeight$weight > 100, id = ChickWeight$Chick, time = ChickWeight$Time)
#' dts("to be or not to be", sep = " ", other = "?", min_count = 2)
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
  ties = c("error", "order"),
  step = NULL,
  end = NULL,
  begin = NULL,
  other = NULL,
  min_count = NULL,
  ...
) {
  check_no_dots(...)
  gaps_allowed <- check_choice(na, c("error", "break")) == "break"
  timing <- check_timing(time, ties, step)
  parts <- read_series(check_not_null(x, "x"), "x", sep, id, timing)
  warn_of_absent_columns(
    list(id = id, time = time, weights = weights),
    substitute(list(x = x, id = id, time = time, weights = weights)),
    parent.frame()
  )
  vals <- if (!is.null(vals)) check_vals(vals)
  roles <- check_roles(list(other = other, begin = begin, end = end))
  edges <- roles[names(roles) != "other"]
  min_count <- check_min_count(min_count, other)
  parts <- keep_missing_code(parts, vals)
  if (!is.null(na_values)) {
    parts <- drop_na_values(parts, na_values, gaps_allowed)
  }
  parts <- drop_blanks(parts, vals, gaps_allowed)
  data <- new_dts(declare_states(parts, vals, roles$other), "x", gaps_allowed, weights)
  check_not_empty(data, "x")
  data <- break_series(data, parts$waits)
  done <- if (is.null(min_count)) data else lump_rare_states(data, min_count, edges)
  if (length(edges) > 0) {
    done <- enclose_series(done, edges, parts$missing_at)
  }
  if (!is_dts(x)) {
    warn_of_misreading(parts, data, is_declared = !is.null(vals))
  }
  done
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

#' How series are read
#'
#' The rules of [dts()], and so of every argument that takes series.
#'
#' @section Further shapes:
#' | `x` | meaning |
#' |---|---|
#' | a `ts` or `zoo` | A series a column, with its times. |
#' | a table with one column | One series. |
#' | a raw vector | A string with a state per byte: its ASCII character, else its hex code. |
#' | `seqinr::read.fasta()`'s result; ape's `DNAbin` and `AAbin` | A series a sequence. |
#' | Biostrings' strings, sets, views and alignments | The same. Masks on a string are gaps. |
#' | a TraMineR `stslist` | Its alphabet and weights. Void is padding. |
#'
#' The missing code of an `stslist` is a gap, unless it is in `vals` or is a state of the model that
#' reads it.
#'
#' @section States:
#' A factor's unused levels are states too. Values are matched to `vals`, and to a model's states,
#' by label. States keep their type in every result, with these exceptions:
#' * A mix of types is read as text.
#' * haven's labelled values become a factor of their labels, and their user-missing codes are
#'   missing. `vals`, `na_values` and a model's states can name them by label or by code.
#' * `integer64` values become integers, or text if some are too large for that.
#'
#' A label is one state whatever its encoding. Text that the locale cannot read is taken as UTF-8 if
#' it is valid as such, and is refused otherwise.
#'
#' @section Added states:
#' `other`, `begin` and `end` are the last states, in that order, unless `vals` places them. A table
#' gains a column for `begin` and one for `end`, and they stand inside a row's padding. Long format
#' has no row for them, nor for the one gap that each long wait becomes, so results by row leave
#' them out. [shards()] cannot take `min_count`: give the common states as `vals`, with `other`.
#'
#' @section Blanks:
#' An empty or all-space value is missing wherever missing values are allowed: as padding, and under
#' `na = "break"`. Elsewhere it is a state, with a warning. The same holds for empty fields and the
#' text `NA` between separators. A blank that is in `vals` is always a state, and so is a space
#' among the letters of a text.
#'
#' @section Weights:
#' A series of weight `w`, which is 0 or more, counts as `w` copies of itself, for `min_size` and
#' [nobs()] too. If the weights and the series both have names, they are matched by name. Long
#' format can have a weight for each row. Fractional weights are rounded up to about 15 significant
#' digits of the total weight of all values, which makes every sum exact in any order.
#'
#' @section Warnings:
#' Input that is probably not what it was meant to be gets a warning of class
#' `ctxtree_warning_<kind>`. Large tables are judged from a sample. Giving `vals` confirms the
#' states, and stops the warnings that rest on them.
#'
#' | kind | sign |
#' |---|---|
#' | `id_column`, `header` | A column, the start of each series or a top row is unlike the rest. |
#' | `long`, `grouped`, `counts` | A table is in long format, is grouped, or holds counts. |
#' | `types` | The columns of a table have mixed types. |
#' | `unsplit`, `sep`, `file` | Values are whole series, `sep` occurs nowhere, or `x` names files. |
#' | `no_transitions` | Every series has one value, or none ever changes. |
#' | `blank`, `continuous` | A state or an id is blank, or the values look continuous. |
#' | `case`, `spaces`, `stop`, `unicode`, `rounding` | States or ids differ only in that way. |
#' | `na_values` | `na_values` match nothing. |
#' | `null` | `id`, `time` or `weights` is a column that does not exist. |
#' | `other` | `other` is a value already, or takes in values that look misspelt or unsplit. |
#' | `begin` | New data lacks the model's `begin`. |
#' | `missing_code` | A `dts` has gaps for an `stslist`'s missing code, a state of the model. |
#'
#' Case and full stops are not questioned in running text. Comparing Unicode forms needs the utf8
#' package.
#' @name dts-input
NULL

#' Discrete time series
#'
#' `dts()` turns one or many series into the form that every function of the package works on.
#' Functions call it for you; call it yourself to declare gaps, weights, separators or the states.
#'
#' @section Shapes:
#' | `x` | meaning |
#' |---|---|
#' | an integer, double, character, factor or logical vector; a `ts` or `zoo` | One series. |
#' | a list of such vectors | Independent series of any lengths. Names are kept. |
#' | a matrix or data frame | A series a row. Missing values at either end of a row are padding. |
#' | a table with one column; a multiple `ts` or `zoo` | A series a column. |
#' | a vector with `id` or `time` | Long format, in any row order. |
#' | strings with `sep` | A series a string. |
#' | a raw vector | A string with a state per byte: its ASCII character, else its hex code. |
#' | `seqinr::read.fasta()`'s result; ape's `DNAbin` and `AAbin` | A series a sequence. |
#' | Biostrings' strings, sets, views and alignments | The same. Masks on a string are gaps. |
#' | a TraMineR `stslist` | Its alphabet and weights. Void is padding; missing is a gap. |
#'
#' No context reaches across a gap or from one series into another.
#'
#' @section States:
#' The states are `vals` if given, else a factor's levels (unused ones too), `FALSE` and `TRUE` for
#' a logical, or the sorted distinct values. They keep their type in every result, with these
#' exceptions:
#' * A mix of types is read as text.
#' * haven's labelled values become a factor of their labels, and their user-missing codes are
#'   missing. `vals`, `na_values` and a model's states can name them by label or by code.
#' * `integer64` values become integers, or text if some are too large for that.
#'
#' A label is one state whatever its encoding. Text that the locale cannot read is taken as UTF-8 if
#' it is valid as such, and is refused otherwise.
#'
#' @section Blanks:
#' An empty or all-space value is missing wherever missing values are allowed: as padding, and under
#' `na = "break"`. Elsewhere it is a state, with a warning. The same holds for empty fields and the
#' text `NA` between separators. A blank that is in `vals` is always a state, and so is a space
#' among the letters of a text.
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
#'
#' Case and full stops are not questioned in running text. Comparing Unicode forms needs the utf8
#' package.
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
#' @param time A numeric, `Date`, `POSIXct` or `difftime` vector as long as `x`, or `NULL` for row
#'   order. It orders the values of a series.
#' @param weights A numeric vector with a weight of 0 or more for each series, or `NULL`. If both
#'   have names, they are matched by name. In long format, it can have a weight for each row.
#' @param ties A string: `"error"` refuses equal times within a series, and `"order"` keeps them in
#'   row order.
#' @param step A positive number or `difftime`: the longest time from one value to the next. A
#'   longer wait is one gap, whatever `na` is. A number is in the units of `time`: days for dates,
#'   so 31 suits monthly ones, and seconds for `POSIXct`. With `NULL`, no wait is a gap.
#' @param end A string or a number that is no value of `x`: a state to append to each series, so
#'   that a model learns where series stop. `NULL` appends nothing. It is the last state, unless
#'   `vals` places it. A table gains a column, and each row ends before its padding. Long format has
#'   no row for it, so results by row leave it out.
#' @param begin The same for a state to put before each series, so that a model learns how they
#'   start.
#' @param other A string or a number: a state that stands for those never seen, or `NULL`.
#' @param min_count A number: states with a lower count become `other`. `NULL` keeps all.
#' @param ... Not used.
#' @return `dts()` returns an object of class `ctxtree_dts`; `is_dts()` returns a flag.
#'   `dts_data()` returns the values as a vector, list, matrix or data frame like `x`, with `NA` in
#'   the gaps; strings come back split.
#' @seealso [dts-methods] for subsetting and printing; [dts-summary] for `lengths()`, `summary()`
#'   and `c()`; `vignette("data-shapes")`.
#' @examples
#' x <- dts(c("a", "b", "b", "a", "c"))
#' states(x)
#' dts_data(x)
#'
#' dts(c(first = "acgtnnacg", second = "ttgca"), sep = "", na = "break", na_values = "n")
#'
#' dts(ChickWeight$weight > 100, id = ChickWeight$Chick, time = ChickWeight$Time)
#'
#' dts(c("home", "cart", "home", "help"), time = c(1, 2, 2, 60), ties = "order", step = 30)
#'
#' dts(c("home > cart", "home > help > home"), sep = " > ", end = "exit")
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

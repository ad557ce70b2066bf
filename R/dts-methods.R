#' Subset and print a discrete time series
#'
#' A `dts` made from one vector or string acts as a vector of values. Any other acts as a list of
#' series. Either way, a subset keeps all the states.
#'
#' @param x,object A [dts()].
#' @param i An index vector: into the values of a single series, else into the series.
#' @param n A whole number: how many values, and how many series, to print.
#' @param ... Not used.
#' @return `x[i]` and `rev(x)` return a `dts`; `rev()` reverses time within each series. `x[[i]]`
#'   returns a value, or the values of a series. `length()` returns the number of values, or of
#'   series. `print()` returns `x` invisibly.
#' @examples
#' x <- dts(c("a", "b", "c", "a", "a"))
#' x[1:2]
#' x[[2]]
#' rev(x)
#'
#' many <- dts(list(one = c(1, 2, 2), two = c(2, 3)))
#' length(many)
#' many["two"]
#' @name dts-methods
NULL

is_one_vector <- function(x) {
  identical(x$shape$kind, "vector")
}

#' @rdname dts-methods
#' @export
length.ctxtree_dts <- function(x) {
  length(if (is_one_vector(x)) x$codes else x$lengths)
}

#' @rdname dts-methods
#' @export
`[.ctxtree_dts` <- function(x, i, ...) {
  check_no_dots(...)
  parts <- unclass(open_dts(x, "x"))
  if (missing(i)) {
    return(x)
  }
  chosen <- resolve_index(x, i)
  if (is_one_vector(x)) {
    parts <- take_values(parts, chosen)
    parts$lengths <- length(chosen)
  } else {
    parts <- take_values(parts, sequence(x$lengths[chosen], series_starts(x$lengths)[chosen]))
    parts[c("lengths", "names", "weights")] <- take_rows(
      parts[c("lengths", "names", "weights")],
      chosen
    )
    parts$shape <- if (is_table_shape(x$shape)) x$shape else list(kind = "list")
  }
  data <- new_dts(parts, "x", gaps_allowed = TRUE)
  if (is_one_vector(x)) drop_false_roles(data) else data
}

#' @rdname dts-methods
#' @export
`[[.ctxtree_dts` <- function(x, i, ...) {
  check_no_dots(...)
  if (missing(i) || length(i) != 1) {
    abort_argument(i, "i", "a single index")
  }
  chosen <- x[i]
  decode(chosen$codes, chosen$states)
}

#' @export
as.list.ctxtree_dts <- function(x, ...) {
  values <- decode(open_dts(x, "x")$codes, x$states)
  if (is_one_vector(x)) {
    as.list(values)
  } else {
    stats::setNames(split_lengths(values, x$lengths), x$names)
  }
}

#' @export
as.matrix.ctxtree_dts <- function(x, ...) {
  values <- dts_data(x)
  if (is.list(values) && !is.data.frame(values)) {
    abort_ctxtree("{.arg x} is a list of series, not a table.", "Use `as.list()`.")
  }
  as.matrix(values, ...)
}

#' @export
names.ctxtree_dts <- function(x) {
  if (!is_one_vector(x)) x$names
}

resolve_index <- function(x, i) {
  all <- seq_len(length(x))
  if (is.character(i) && !is.null(names(x))) {
    names(all) <- as_utf8(names(x), "x")
    i <- as_utf8(i, "i")
  }
  chosen <- tryCatch(unname(all[i]), error = function(error) NA)
  if (anyNA(chosen)) {
    abort_argument(i, "i", paste("indices from 1 to", format_count(length(all)), "or names"))
  }
  chosen
}

#' @rdname dts-methods
#' @export
rev.ctxtree_dts <- function(x) {
  parts <- unclass(open_dts(x, "x"))
  parts <- take_values(parts, sequence(x$lengths, cumsum(x$lengths), by = -1L))
  parts$shape$columns <- rev(x$shape$columns)
  parts$roles <- reverse_roles(x$roles)
  new_dts(parts, "x", gaps_allowed = TRUE)
}

#' @rdname dts-methods
#' @export
print.ctxtree_dts <- function(x, n = 5, ...) {
  n <- check_whole(n, max = Inf)
  shown <- seq_len(min(length(open_dts(x, "x")$lengths), max(n, 1)))
  lengths <- as.integer(pmin(x$lengths[shown], n))
  values <- display_labels(x$states)[x$codes[sequence(lengths, series_starts(x$lengths)[shown])]]
  lines <- paste_pieces(values, lengths, " ")
  lines <- paste0(lines, ifelse(x$lengths[shown] > n, " ...", ""))
  if (!is_one_vector(x)) {
    lines <- paste0(display_labels(x$names[shown] %||% shown), ": ", lines, recycle0 = TRUE)
  }
  writeLines(c(dts_heading(x), paste0(" ", c(lines, if (length(x$lengths) > max(n, 1)) "..."))))
  invisible(x)
}

#' @rdname dts-methods
#' @export
str.ctxtree_dts <- function(object, ...) {
  writeLines(paste0(" ", dts_heading(open_dts(object, "object"))))
}

dts_heading <- function(x) {
  size <- if (is_one_vector(x)) {
    paste("Discrete time series of length", length(x$codes))
  } else {
    weighted <- if (!is.null(x$weights)) "weighted "
    paste0(
      length(x),
      " ",
      weighted,
      "discrete time series of total length ",
      sum(x$segments$length)
    )
  }
  paste(size, "with state space", list_states(x$states))
}

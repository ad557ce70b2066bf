# Columns that are not steps of a series: ids, weights and covariates.

#' A bounded sample of the values, with a series a row
#' @param width A whole number: how many leading positions to choose among.
#' @return A list of the matrices `codes` and `top`, which has the first rows as numbers that keep
#'   their order; the `states`; and by column its `names`, `types` and whether it `is_numbered`.
#'   The columns `are_steps` if someone has numbered them all, as in `t1`, `t2`.
#' @noRd
sample_cells <- function(parts, width) {
  size <- length(parts$lengths)
  top <- seq_len(min(size, 64))
  rows <- union(top, spread(size, 128))
  columns <- sort(unique(c(seq_len(min(width, 20)), spread(width, 24), max(width - 3, 1):width)))
  index <- outer(series_starts(parts$lengths)[rows] - 1L, columns, `+`)
  index[outer(parts$lengths[rows], columns, `<`)] <- NA
  codes <- matrix(parts$codes[as.vector(index)], length(rows))

  seen <- unique(as.vector(codes[top, ]))
  numbers <- parts$states[seen]
  if (is_text(numbers)) {
    numbers <- suppressWarnings(as.double(as.character(numbers)))
  }
  names <- parts$shape$columns[columns] %||% paste0("V", columns)
  is_numbered <- grepl("[0-9]", names, useBytes = TRUE)
  list(
    codes = codes,
    top = matrix(ifelse(is.na(numbers), 2 * seen, numbers)[match(codes[top, ], seen)], length(top)),
    states = parts$states,
    names = parts$shape$columns[columns] %||% columns,
    types = parts$types[columns],
    is_numbered = is_numbered,
    are_steps = all(is_numbered) && !all(grepl("^[VX][0-9]+$", names, useBytes = TRUE))
  )
}

warn_of_odd_columns <- function(cells, arg, is_declared) {
  if (nrow(cells$codes) < 3) {
    return(NULL)
  }
  keys <- "^(id|weights?|freq|count|user|subject|time|date|year|sex|gender|age|group)$|[._ ]id$"
  is_odd <- grepl(keys, cells$names, ignore.case = TRUE, useBytes = TRUE)
  # Repeated names are read as `time`, `time.1` and so on.
  is_odd <- is_odd & !paste0(cells$names, ".1") %in% cells$names
  if (!is_declared) {
    # A logical column has a warning of its own, which knows that it may be the letter T.
    is_odd <- is_odd | (has_odd_values(cells) & !(cells$types %||% "") %in% "logical")
  }
  if (any(is_odd)) {
    warn_ctxtree(
      paste(
        "{.arg {arg}} has columns that look like ids or covariates, but are read as states:",
        "{quote_labels(cells$names[is_odd])}."
      ),
      paste(
        "Drop them, as in `x[, -1]`; or, for a table with a value a row, use",
        "`dts(x$state, id = , time = )`. If they are states, confirm them with `dts(x, vals = )`."
      ),
      "id_column"
    )
  }
}

#' The lines of a file, once split, may start with ids or with a header
#' @noRd
warn_of_lines <- function(parts, arg) {
  if (parts$shape$kind != "list" || length(parts$lengths) < 3 || identical(parts$sep, "")) {
    return(NULL)
  }
  cells <- sample_cells(parts, 20)
  first <- cells$codes[!is.na(cells$codes[, 1]), 1]
  if (length(first) >= 3 && !anyDuplicated(first) && has_odd_values(cells)[1]) {
    warn_ctxtree(
      "Each series of {.arg {arg}} seems to start with an id: {quote_labels(cells$states[first])}.",
      "Drop the ids with `lapply(as.list(dts(x, sep = )), tail, -1)`, or confirm them with `vals`.",
      "id_column"
    )
  } else if (!is.null(parts$sep)) {
    warn_of_header(cells, arg)
  }
}

#' By column: whether its values set it apart from the others
#' @noRd
has_odd_values <- function(cells) {
  codes <- cells$codes
  rows <- nrow(codes)
  counts <- count_by_column(codes)
  has <- counts > 0
  distinct <- colSums(has)
  # The last columns of a ragged table have too few values to judge.
  is_full <- colSums(counts) >= rows / 2
  own <- colSums(has[rowSums(has) == 1, , drop = FALSE])
  typical <- sort(distinct[is_full])[ceiling(sum(is_full) / 2)]
  has_many <- own > 2 * c(typical, Inf)[1] & own > rows / 5
  counts_rows <- rows >= 5 & colSums(diff(cells$top) == 1) %in% (nrow(cells$top) - 1)

  is_main <- main_columns(has, is_full)
  spans <- rowSums(has[, is_main, drop = FALSE])
  recurring <- sum(counts[spans > 1, is_main]) / max(sum(counts[, is_main]), 1)
  is_unlikely <- recurring >= 0.8 & (1 - recurring)^distinct < 0.01
  is_apart <- !is_main & distinct > 1 & (is_unlikely | (!cells$are_steps & rows >= 4 * distinct))

  # Among numbered steps, a column with a name need only stray in half of its values.
  strays <- colSums(has[rowSums(has[, cells$is_numbered, drop = FALSE]) == 0, , drop = FALSE])
  is_named_stray <- mean(cells$is_numbered) > 0.5 & strays >= distinct / 2 & recurring >= 0.8
  is_full & (has_many | (counts_rows & own > 0) | is_apart | is_named_stray)
}

#' @return A matrix with a row for each distinct code.
#' @noRd
count_by_column <- function(codes) {
  seen <- unique(codes[!is.na(codes)])
  cell <- match(codes, seen) + length(seen) * (as.vector(col(codes)) - 1L)
  matrix(tabulate(cell, length(seen) * ncol(codes)), length(seen), ncol(codes))
}

#' By column: whether it is in the largest group that shared values link; of equals, the last
#' @param has A logical matrix by value and column.
#' @noRd
main_columns <- function(has, is_full) {
  linked <- crossprod(has[rowSums(has) > 1, , drop = FALSE]) + diag(ncol(has)) > 0
  for (doubling in seq_len(ceiling(log2(ncol(has))))) {
    linked <- linked %*% linked > 0
  }
  size <- drop(linked %*% is_full)
  linked[, max(which(size == max(size)))]
}

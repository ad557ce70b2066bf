# Small tools for vectors and for lists of columns.

#' Cut a vector into consecutive pieces
#' @param values A vector or a list. A factor gives factors.
#' @param lengths An integer vector that adds up to the length of `values`.
#' @return An unnamed list.
#' @noRd
split_lengths <- function(values, lengths) {
  if (length(lengths) == 1) {
    return(list(values))
  }
  piece <- seq_along(lengths)
  groups <- structure(rep.int(piece, lengths), levels = as.character(piece), class = "factor")
  if (is.factor(values)) {
    lapply(unname(split.default(as.integer(values), groups)), `attributes<-`, attributes(values))
  } else {
    unname(split.default(values, groups))
  }
}

split_columns <- function(values) {
  split_lengths(as.vector(values), rep(nrow(values), ncol(values)))
}

#' The sum of `values` for each group from 1 to `size`
#' @noRd
sum_by <- function(values, group, size) {
  replace(numeric(size), unique(group), rowsum(values, group, reorder = FALSE))
}

#' Whether each row of sorted columns differs from the row before
#' @param ... Vectors of one length.
#' @noRd
starts_run <- function(...) {
  differs <- function(x) x[-1] != x[-length(x)]
  c(TRUE, Reduce(`|`, lapply(list(...), differs)))[seq_along(..1)]
}

#' R 4.2's `anyDuplicated()` reads beyond a sorted vector of length 1, and may find a twin there
#' @noRd
is_distinct <- function(x) {
  length(x) < 2 || !anyDuplicated(x)
}

is_text <- function(x) {
  is.character(x) || is.factor(x)
}

#' The items of a vector or list, or the rows of a matrix
#' @noRd
take_items <- function(values, index) {
  if (is.matrix(values)) values[index, , drop = FALSE] else values[index]
}

take_rows <- function(columns, rows) {
  lapply(columns, take_items, rows)
}

#' Join lists that have the same columns
#' @noRd
bind_rows <- function(tables) {
  do.call(Map, c(list(c), unname(tables)))
}

#' A data frame with these very columns and names
#' @noRd
new_table <- function(columns) {
  rows <- if (length(columns) > 0) length(columns[[1]]) else 0L
  structure(columns, class = "data.frame", row.names = .set_row_names(rows))
}

#' Counts as integers where they are whole and fit, else as they are
#' @noRd
as_count <- function(x) {
  if (all(x == trunc(x) & x <= .Machine$integer.max, na.rm = TRUE)) {
    storage.mode(x) <- "integer"
  }
  x
}

#' Whether `x` holds only integers from `min` to `max`
#' @noRd
is_index <- function(x, min, max) {
  is.integer(x) && !anyNA(x) && (length(x) == 0 || (min(x) >= min && max(x) <= max))
}

#' Whether `x` is a list with the named numeric columns, all of one length
#' @noRd
is_column_list <- function(x, names) {
  is.list(x) && all(vapply(x[names], is.numeric, NA)) && length(unique(lengths(x[names]))) == 1
}

#' Paste consecutive pieces of a character vector
#' @param lengths An integer vector that adds up to the length of `text`.
#' @noRd
paste_pieces <- function(text, lengths, sep) {
  out <- character(length(lengths))
  first <- series_starts(lengths)
  # Pieces of one length are pasted together: by row if they are few, else by column.
  for (pieces in split(which(lengths > 0), lengths[lengths > 0])) {
    rows <- matrix(
      text[outer(first[pieces], seq_len(lengths[pieces[1]]) - 1L, `+`)],
      length(pieces)
    )
    out[pieces] <- if (ncol(rows) > nrow(rows)) {
      apply(rows, 1, paste, collapse = sep)
    } else {
      paste_rows(rows, sep)
    }
  }
  out
}

paste_rows <- function(text, sep) {
  do.call(paste, c(split_columns(text), sep = sep))
}

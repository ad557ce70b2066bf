# Signs that a table does not hold one series a row.

#' @param is_declared A flag: whether the states are known, so that odd values prove nothing.
#' @noRd
warn_of_table <- function(parts, arg, is_declared = FALSE) {
  warn_of_counts(parts, arg) %||%
    warn_of_groups(parts$input, arg) %||%
    if (is_table_shape(parts$shape) && length(parts$codes) > 0 && !is_panel(parts$input)) {
      cells <- sample_cells(parts, parts$lengths[1])
      warn_of_long(cells, arg) %||%
        warn_of_odd_columns(cells, arg, is_declared) %||%
        if (!is_declared) warn_of_header(cells, arg) %||% warn_of_types(parts, arg)
    }
}

#' Whether the class of `x` vouches for its layout
#' @noRd
is_panel <- function(x) {
  inherits(x, c("stslist", "DNAbin", "AAbin", "ctxtree_dts"))
}

warn_of_counts <- function(parts, arg) {
  if (!is.numeric(parts$states)) {
    return(NULL)
  }
  is_square <- is_table_shape(parts$shape) && identical(parts$lengths[1], length(parts$lengths))
  is_transitions <- is_square && (has_same_margins(parts) || holds_probabilities(parts))
  if (is_transitions || inherits(parts$input, c("table", "ftable"))) {
    warn_ctxtree(
      "{.arg {arg}} looks like counts or transition probabilities, which are read as states.",
      "Give the series themselves, or each path once with its count, as `dts(paths, weights = )`.",
      "counts"
    )
  }
}

has_same_margins <- function(parts) {
  names <- parts$names
  # Rows and columns that are merely numbered can match by chance.
  !is.null(names) &&
    identical(make.names(names), make.names(parts$shape$columns)) &&
    (length(parts$states) > length(names) || !identical(names, as.character(seq_along(names))))
}

holds_probabilities <- function(parts) {
  states <- parts$states
  if (!all(states >= 0 & states <= 1) || all(states %% 1 == 0)) {
    return(FALSE)
  }
  values <- matrix(states[parts$codes], length(parts$lengths))
  are_ones <- function(sums) isTRUE(all(abs(sums - 1) < 0.02))
  are_ones(rowSums(values)) || are_ones(colSums(values))
}

warn_of_groups <- function(x, arg) {
  groups <- if (inherits(x, "grouped_df")) setdiff(names(attr(x, "groups")), ".rows")
  if (length(groups) > 0) {
    warn_ctxtree(
      "{.arg {arg}} is grouped by {quote_labels(groups)}, but each row is read as a series.",
      "For a series a group, use `dts(x$state, id = x${groups[1]}, time = )`.",
      "grouped"
    )
  }
}

#' In long format, one column stays the same over runs of rows in which another counts up
#' @param cells A list from `sample_cells()`.
#' @noRd
warn_of_long <- function(cells, arg) {
  if (ncol(cells$top) < 3 || nrow(cells$top) < 8 || cells$are_steps) {
    return(NULL)
  }
  change <- diff(cells$top)
  stays <- !is.na(change) & change == 0
  rises <- !is.na(change) & change > 0
  runs <- colSums(stays)
  is_key <- runs >= max(6, nrow(change) / 2) & runs < nrow(change)
  # A row number rises everywhere, and a list of all paths has as few values as there are states.
  distinct <- colSums(count_by_column(cells$codes) > 0)
  fits <- outer(is_key, distinct < nrow(cells$codes)) & outer(distinct, distinct, pmax) >= 5
  pairs <- which(crossprod(stays, rises) == runs & fits, arr.ind = TRUE)
  if (nrow(pairs) > 0) {
    warn_ctxtree(
      paste(
        "{.arg {arg}} looks like long format, keyed by {quote_labels(cells$names[pairs[1, ]])},",
        "but each of its rows is read as a series."
      ),
      "Give its columns one by one: `dts(x$state, id = , time = )`.",
      "long"
    )
  }
}

#' A header, which may lie below a title, has labels that come once each and never again
#' @noRd
warn_of_header <- function(cells, arg) {
  # The first column may hold ids.
  codes <- cells$codes[, -1, drop = FALSE]
  is_once <- matrix(!codes %in% c(NA, codes[duplicated(as.vector(codes))]), nrow(codes))
  is_apart <- rowSums(is_once) >= 2 & rowSums(is_once) == rowSums(!is.na(codes))
  row <- match(TRUE, utils::head(is_apart & !cells$codes[, 1] %in% codes[!is.na(codes)], 10))
  rest <- stats::na.omit(as.vector(codes[!is_apart, ]))
  # Among many states, any row may have rare ones.
  others_recur <- length(rest) >= 3 * length(unique(rest)) + 20 * sum(is_once[!is_apart, ])
  if (!is.na(row) && sum(is_apart) <= 2 && length(rest) >= 6 && others_recur) {
    warn_ctxtree(
      "Row {row} of {.arg {arg}} looks like a header: {quote_labels(cells$states[codes[row, ]])}.",
      "Drop it, or read the file with `header = TRUE` and `skip` any lines above the header.",
      "header"
    )
  }
}

warn_of_types <- function(parts, arg) {
  types <- parts$types
  if (length(unique(types[!is.na(types)])) > 1) {
    warn_ctxtree(
      "{.arg {arg}} has columns of mixed types, which are all read as text: {list_types(parts)}.",
      paste(
        "If all hold states, read them with `colClasses = \"character\"`, so that T is not TRUE.",
        "Else drop the others; or, for a value a row, use `dts(x$state, id = , time = )`."
      ),
      "types"
    )
  }
}

list_types <- function(parts) {
  columns <- split(parts$shape$columns %||% seq_along(parts$types), parts$types)
  paste(names(columns), "in", vapply(columns, quote_labels, "", 3), collapse = "; ")
}

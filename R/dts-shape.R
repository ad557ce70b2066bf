# Giving results the shape of the input.

#' @param data A `ctxtree_dts`.
#' @param values A vector with an item for each of its codes, or a matrix with a row for each.
#' @return A vector, list, matrix or data frame. From a matrix of `values`: a matrix, a list of
#'   matrices, or an array by series, time and column.
#' @noRd
restore_shape <- function(data, values) {
  switch(
    data$shape$kind,
    vector = values,
    long = take_items(values, order(data$shape$rows, na.last = NA)),
    list = stats::setNames(split_series(values, data$lengths), data$names),
    as_rows(data, values)
  )
}

split_series <- function(values, lengths) {
  if (is.matrix(values)) {
    lapply(split_lengths(seq_len(nrow(values)), lengths), take_items, values = values)
  } else {
    split_lengths(values, lengths)
  }
}

as_rows <- function(data, values) {
  size <- c(length(data$lengths), max(data$lengths, 0))
  names <- list(data$names, data$shape$columns)
  by_column <- take_items(values, as.vector(matrix(seq_len(prod(size)), size[1], byrow = TRUE)))
  if (is.matrix(values)) {
    array(by_column, c(size, ncol(values)), c(names, list(colnames(values))))
  } else if (data$shape$kind == "matrix") {
    matrix(by_column, size[1], size[2], dimnames = if (length(unlist(names)) > 0) names)
  } else {
    table <- new_table(stats::setNames(split_lengths(by_column, rep(size[1], size[2])), names[[2]]))
    if (is.null(data$names)) table else `row.names<-`(table, make.unique(data$names))
  }
}

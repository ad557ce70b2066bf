# Reading tables with a series a row.

read_table <- function(x, arg) {
  if (length(dim(x)) > 2) {
    abort_ctxtree(
      "{.arg {arg}} is an array of {length(dim(x))} dimensions, {paste(dim(x), collapse = ' x ')}.",
      "Give a matrix with a series a row: use `drop()`, or take a slice such as `x[, , 1]`."
    )
  }
  if (is.list(x) && !is.data.frame(x)) {
    abort_argument(x, arg, "a vector, a list of vectors, a matrix or a data frame")
  }
  values <- drop_time_index(x)
  if (ncol(x) == 1) {
    read_series(if (is.data.frame(x)) x[[1]] else `dim<-`(values, NULL), arg)
  } else if (inherits(x, c("mts", "zoo"))) {
    read_list(as.list(as.data.frame(values)), arg)
  } else {
    read_rows(x, arg)
  }
}

read_rows <- function(x, arg) {
  size <- dim(x)
  check_length(prod(size), arg)
  parts <- if (is.data.frame(x)) encode_all(unclass(x), arg) else encode(x, arg)
  if (length(parts$codes) != prod(size)) {
    abort_ctxtree("{.arg {arg}} has a column that is itself a table.", "Give plain columns.")
  }
  numbered <- is.data.frame(x) && .row_names_info(x) <= 0
  list(
    codes = as.vector(t(matrix(parts$codes, size[1], size[2]))),
    states = parts$states,
    aliases = parts$aliases,
    types = parts$types,
    lengths = rep(size[2], size[1]),
    names = if (!numbered) rownames(x),
    shape = list(kind = if (is.data.frame(x)) "data.frame" else "matrix", columns = colnames(x))
  )
}

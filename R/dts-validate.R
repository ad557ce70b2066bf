# Checking a `dts` that may have been saved.

#' @param codes A flag: whether to check every code too. The core does so whenever it reads them.
#' @noRd
open_dts <- function(x, arg, codes = FALSE) {
  check_class(x, "ctxtree_dts", "the result of `dts()`", arg)
  check_format_version(x, arg)
  if (!has_whole_columns(unclass(x)) || !is_shape(x)) {
    abort_damaged(arg, "the fields of its series do not fit together")
  }
  if (codes) {
    call_core(ffi_validate_series, x, arg = arg)
  }
  x
}

has_whole_columns <- function(x) {
  size <- length(x$codes)
  is_column_list(x$segments, c("start", "length", "series", "weight")) &&
    all(
      is.integer(x$codes),
      is_state_vector(x$states),
      are_roles(x$roles, length(x$states)),
      are_times(x),
      is_index(x$lengths, 0, size) && sum(as.double(x$lengths)) == size,
      is_index(x$segments$start, 1, size),
      is_index(x$segments$length, 1, size),
      is_index(x$segments$series, 1, length(x$lengths)),
      rlang::is_double(x$segments$weight, finite = TRUE),
      is.null(x$weights) || rlang::is_double(x$weights, length(x$lengths), finite = TRUE)
    )
}

#' Whether the shape and names of a saved `dts` fit its codes
#' @noRd
is_shape <- function(data) {
  shape <- data$shape
  if (!is.list(shape) || !rlang::is_string(shape$kind)) {
    return(FALSE)
  }
  width <- max(data$lengths, 0)
  fits <- switch(
    shape$kind,
    vector = length(data$lengths) == 1,
    list = TRUE,
    long = length(shape$rows) == length(data$codes) &&
      is_index(shape$rows[!is.na(shape$rows)], 1, length(data$codes)),
    matrix = ,
    data.frame = all(data$lengths == width) &&
      (width == 0 || length(shape$columns) %in% c(0, width)),
    FALSE
  )
  fits && length(data$names) %in% c(0, length(data$lengths))
}

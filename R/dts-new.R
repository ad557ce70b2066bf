# Building a `dts` from codes.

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
  fields$roles <- parts$roles
  fields$times <- parts$times
  fields$skipped <- parts$skipped
  fields$min_count <- parts$min_count
  `class<-`(fields, "ctxtree_dts")
}

check_not_empty <- function(data, arg) {
  if (length(data$segments$start) == 0) {
    remedy <- if (is_table_shape(data$shape) && identical(data$lengths[1], 0L)) {
      "It has no columns. If it was read from a file, check the `sep` of `read.csv()`."
    } else {
      "Give a series with at least one value."
    }
    withRestarts(
      abort_ctxtree("{.arg {arg}} is empty.", remedy, c("empty", "series")),
      # A shard may be empty.
      ctxtree_allow_empty = function() NULL
    )
  }
}

#' Measure, summarise and combine discrete time series
#'
#' @param x,object A [dts()].
#' @param use.names A flag: whether to keep the names of the series.
#' @param ... For `c()`, a `dts` and then more of them, or anything that [dts()] takes with no
#'   further argument. Otherwise not used.
#' @return
#' * `lengths()`: an integer vector with the length of each series, with its gaps but without
#'   padding.
#' * `summary()`: a list of class `ctxtree_dts_summary`. It has the `lengths`, the numbers of
#'   `missing` values and of `segments` between gaps, the `weights` or `NULL`, and `states`, a data
#'   frame with each `state`, its `count` and its `share`. Counts are weighted.
#' * `c()`: a `dts` that lists all the series, over the union of their states. They are never joined
#'   end to end, which would invent transitions. Names and weights are kept, and a series without a
#'   weight gets 1.
#' @examples
#' first <- dts(c(ann = "abba", bob = "ab?c"), sep = "", na = "break", na_values = "?")
#' both <- c(first, eve = c("c", "d", "d"))
#' lengths(both)
#' summary(both)
#' @name dts-summary
NULL

#' @rdname dts-summary
#' @method lengths ctxtree_dts
#' @export
lengths.ctxtree_dts <- function(
  x,
  use.names = TRUE # nolint: object_name_linter.
) {
  sizes <- series_spans(open_dts(x, "x"))$length
  stats::setNames(sizes, if (check_flag(use.names)) names(x))
}

#' @rdname dts-summary
#' @export
summary.ctxtree_dts <- function(object, ...) {
  check_no_dots(...)
  data <- open_dts(object, "object", codes = TRUE)
  segments <- data$segments
  count <- as_count(state_counts(data))
  fields <- list(
    lengths = lengths(data),
    missing = sum(lengths(data)) - sum(segments$length),
    segments = length(segments$start),
    weights = data$weights,
    states = new_table(list(state = data$states, count = count, share = count / sum(count)))
  )
  structure(fields, class = "ctxtree_dts_summary")
}

#' @export
print.ctxtree_dts_summary <- function(x, ...) {
  describe_range <- function(name, values) {
    if (length(values) > 1) {
      shown <- vapply(stats::quantile(values, 0:2 / 2), format_count, "")
      paste0(" ", name, ": ", shown[1], " to ", shown[3], ", median ", shown[2])
    }
  }
  writeLines(c(
    paste(format_count(length(x$lengths)), "discrete time series"),
    describe_range("Lengths", x$lengths),
    describe_range("Weights", x$weights),
    paste(" Values:", format_count(sum(x$lengths) - x$missing)),
    if (x$missing > 0) {
      paste0(
        " Missing: ",
        format_count(x$missing),
        ", leaving ",
        format_count(x$segments),
        " segments"
      )
    }
  ))
  shown <- utils::head(x$states, 30)
  shown$state <- display_labels(shown$state)
  print(shown, digits = 3, row.names = FALSE)
  if (nrow(x$states) > 30) {
    writeLines(paste0(" ... (", format_count(nrow(x$states)), " states)"))
  }
  invisible(x)
}

#' @rdname dts-summary
#' @export
c.ctxtree_dts <- function(
  ...,
  use.names = TRUE # nolint: object_name_linter.
) {
  sets <- lapply(Filter(Negate(is.null), list(...)), function(x) {
    data <- as_dts(x, "...")
    spans <- series_spans(data)
    parts <- take_values(unclass(data), sequence(spans$length, spans$first))
    replace(parts, "lengths", list(stats::setNames(spans$length, names(data))))
  })
  sizes <- unlist(lapply(sets, `[[`, "lengths"))
  check_length(sum(as.double(sizes)), "...")
  parts <- unite_states(unname(sets))
  parts$lengths <- unname(sizes)
  parts$names <- if (check_flag(use.names)) names(sizes)
  parts$shape <- list(kind = "list")
  parts$skipped <- join_skipped(sets)
  if (!all(vapply(sets, function(set) is.null(set$weights), NA))) {
    weights <- lapply(sets, function(set) set$weights %||% rep(1, length(set$lengths)))
    parts$weights <- unlist(weights, use.names = FALSE)
  }
  data <- drop_false_roles(new_dts(parts, "...", gaps_allowed = TRUE))
  if (length(data$states) > max(vapply(sets, function(set) length(set$states), 0L))) {
    warn_of_twins(data$states, "...", "states")
  }
  data
}

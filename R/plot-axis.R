# The axis of cutoffs in the plot of a tuning.

#' @param x A tuning. Its `results` have `alpha`, and may have `cutoff`.
#' @param scale A string: `"quantile"` or `"native"`.
#' @param zoom A flag: whether the plot is to show only the models near the best.
#' @return A list: by row, the `values`, where they are `at`, and whether they are `in_view`; the
#'   `best` row; the `limits`, the `breaks` and their `labels`; and the `title`.
#' @noRd
cutoff_axis <- function(x, scale, zoom = TRUE) {
  results <- x$results
  axis <- if (scale == "native") native_axis(results$cutoff) else level_axis(log_levels(x))
  axis$values <- results[[if (scale == "native") "cutoff" else "alpha"]]
  axis$best <- which.min(results[[x$criterion]])
  axis$in_view <- !zoom | is_near_best(results[[x$criterion]], axis$at)
  # One more model on each side shows the curve on its way out.
  ends <- range(which(axis$in_view)) + c(-1, 1)
  axis$limits <- range(axis$at[max(ends[1], 1):min(ends[2], nrow(results))])
  axis$title <- paste0("Cut off (", scale, " scale)")
  axis
}

#' By model: whether it is good enough to set the vertical scale. The worst are thousands above the
#' best, and a few units matter.
#' @param criterion,at Double vectors by model, from the largest model on.
#' @noRd
is_near_best <- function(criterion, at) {
  best <- which.min(criterion)
  excess <- criterion - criterion[best]
  runner_up <- sort(excess)[min(length(excess), 10) %/% 2 + 1]
  # Where the cutoffs crowd, the runners-up alone would leave a spike too narrow to read.
  beside <- seq_along(at) <= best & abs(at - at[best]) <= abs(at[1] - at[best]) / 4
  excess <= max(10, 2 * runner_up, excess[beside])
}

native_axis <- function(cutoffs) {
  at <- log10(within_log_scale(cutoffs))
  ticks <- grDevices::axisTicks(range(at) + c(-0.05, 0.05), log = TRUE)
  list(at = at, breaks = log10(ticks), labels = format_number(ticks, 3))
}

#' From the cutoffs where there are some, since the levels themselves may have underflowed
#' @noRd
log_levels <- function(x) {
  if (is.null(x$results$cutoff)) {
    return(log(x$results$alpha))
  }
  freedom <- length(x$best_model$states) - 1
  stats::pchisq(2 * x$results$cutoff, freedom, lower.tail = FALSE, log.p = TRUE)
}

level_axis <- function(logs) {
  # Adding 1 keeps the levels near 1 from filling the axis.
  place <- function(logs) -log(1 - logs)
  logs <- pmax(logs, 2 * min(logs[is.finite(logs)], -1))
  powers <- c(2, 3, 5, outer(c(10, 30), 10^(0:9)))
  labels <- c("1", "0.5", "0.1", "0.01", "0.001", sprintf("1e-%.0f", powers[-(1:2)]))
  list(at = place(logs), breaks = place(c(log(c(1, 0.5, 0.1)), -log(10) * powers)), labels = labels)
}

#' A log scale has no place for a cutoff of 0 or `Inf`, so they go just beyond the others
#' @noRd
within_log_scale <- function(cutoffs) {
  finite <- c(cutoffs[cutoffs > 0 & cutoffs < Inf], 1)
  pmin(pmax(cutoffs, min(finite) / 2), max(finite) * 2)
}

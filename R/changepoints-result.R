# From bounds among the scored values to what users get: positions, times and models.

#' The indices into the codes of one series that stand for its input. Skipped times, and the states
#' that `begin` and `end` add, have no position.
#' @noRd
numbered_values <- function(data) {
  if (data$shape$kind == "long") {
    return(which(!is.na(data$shape$rows)))
  }
  which(!data$codes %in% c(data$roles$begin, data$roles$end))
}

#' @param index An integer vector of indices into the codes.
#' @noRd
value_positions <- function(series, index) {
  pmax(findInterval(index, series$numbered), 1L)
}

position_table <- function(series, found, level) {
  quantiles <- function(chance) {
    vapply(found$density, FUN.VALUE = 0L, function(curve) {
      curve$bound[min(sum(cumsum(curve$probability) < chance) + 1, length(curve$bound))]
    })
  }
  # A change among values that are not scored could be at any of them.
  index <- list(
    position = series$index[found$bounds],
    lower = series$index[pmin(quantiles((1 - level) / 2), found$bounds)],
    upper = series$index[pmax(quantiles((1 + level) / 2), found$bounds) + 1L] - 1L
  )
  columns <- lapply(index, value_positions, series = series)
  times <- value_times(series$posterior$data)[series$numbered]
  if (!is.null(times)) {
    columns[c("time", "time_lower", "time_upper")] <- lapply(columns, take_items, values = times)
  }
  new_table(columns)
}

#' @param curve A list of `bound` and `probability`.
#' @param ... More columns.
#' @noRd
density_table <- function(curve, series, ...) {
  position <- value_positions(series, series$index[curve$bound])
  new_table(list(position = position, ..., probability = curve$probability))
}

profile_table <- function(profile, series) {
  log_lengths <- log(profile$bound) + log(series$length - profile$bound)
  density_table(profile, series, log_evidence = profile$weight - log_lengths)
}

#' @param ends An integer vector: the index into the codes at which each piece but the last ends.
#' @noRd
piece_models <- function(posterior, ends) {
  data <- posterior$data
  model_of <- function(first, last) {
    parts <- list(codes = data$codes[first:last], states = data$states, lengths = last - first + 1L)
    parts <- c(parts, list(shape = list(kind = "vector"), roles = data$roles))
    new_bayes(new_dts(parts, "x", gaps_allowed = TRUE), posterior)
  }
  if (length(ends) == 0) {
    return(list(posterior))
  }
  Map(model_of, c(0L, ends - posterior$max_depth) + 1L, c(ends, length(data$codes)))
}

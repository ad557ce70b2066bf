# Reading long format: a value a row, with its id and time.

#' @return A list of `time`, `ties` and `step`, a number in the units of `time`; or `NULL`.
#' @noRd
check_timing <- function(time, ties, step) {
  ties <- check_choice(ties, c("error", "order"))
  if (inherits(time, "POSIXlt")) {
    time <- as.POSIXct(time)
  }
  if (!is.null(step)) {
    step <- check_step(step, time)
  }
  if (!is.null(time)) list(time = time, ties = ties, step = step)
}

check_step <- function(step, time) {
  if (is.null(time)) {
    abort_ctxtree(
      "{.arg step} is the time between values, but {.arg time} is NULL.",
      "Give {.arg time}, or leave out {.arg step}."
    )
  }
  if (inherits(step, "difftime")) {
    units <- if (inherits(time, "Date")) {
      "days"
    } else if (inherits(time, "POSIXct")) {
      "secs"
    }
    units <- units %||% if (inherits(time, "difftime")) units(time)
    if (is.null(units)) {
      abort_argument(step, "step", "a number, as `time` has no units")
    }
    step <- as.double(step, units = units)
  }
  check_positive(step, infinite = TRUE)
}

read_long <- function(x, id, timing, sep) {
  if (!is.atomic(x) || length(dim(x)) > 1 || !is.null(sep)) {
    abort_ctxtree(
      "{.arg id} and {.arg time} need {.arg x} to be a vector with one value a row.",
      "Give the column of states as {.arg x}, without {.arg sep}."
    )
  }
  parts <- read_vector(x, "x")
  ids <- if (is.null(id)) list(codes = rep(1L, length(x))) else encode_ids(id, length(x))
  count <- if (is.null(id)) 1L else length(ids$states)
  time <- if (!is.null(timing)) check_time(timing$time, length(x))
  sorted <- call_core(ffi_order_rows, parts$codes, ids$codes, count, time_clock(time), arg = "x")
  parts[c("codes", "lengths")] <- sorted[c("codes", "lengths")]
  parts$names <- if (!is.null(id)) state_labels(ids$states)
  parts$shape <- list(kind = "long", rows = sorted$rows)
  if (is.null(time)) parts else add_times(parts, time, sorted, timing)
}

#' @param sorted The core's answer for the rows.
#' @noRd
add_times <- function(parts, time, sorted, timing) {
  if (timing$ties == "error" && !is.na(sorted$tie)) {
    rows <- sorted$rows[sorted$tie + 0:1]
    series <- findInterval(sorted$tie, series_starts(parts$lengths))
    abort_repeated_time(time[rows[1]], parts$names[series], rows)
  }
  parts$times <- sorted_times(time, sorted)
  parts$waits <- if (!is.null(timing$step)) find_waits(parts$times, parts$lengths, timing$step)
  parts
}

#' @return A list of `codes` and `states`, the sorted ids.
#' @noRd
encode_ids <- function(id, rows) {
  id <- check_key(id, is.atomic(id) && !is.raw(id) && !is.complex(id), "an atomic", rows, "id")
  ids <- if (inherits(id, "integer64")) {
    encode_integer64(id, "id")
  } else if (is.factor(id)) {
    parts <- encode_factor(id, "id")
    keep_states(parts, tabulate(parts$codes, length(parts$states)) > 0)
  } else if (is.character(id) || is.numeric(id) && !is.object(id)) {
    encode_values(list(id), "id", by_locale = FALSE)
  } else {
    distinct <- sort(unique(id), method = "radix")
    list(codes = match(id, distinct), states = distinct)
  }
  check_complete(ids$codes, "id")
  warn_of_odd_ids(ids$states)
  ids
}

check_time <- function(time, rows) {
  is_time <- is.numeric(time) ||
    inherits(time, c("Date", "POSIXct", "difftime", "yearmon", "yearqtr"))
  check_key(time, is_time, "a numeric, Date or POSIXct", rows, "time")
}

#' Doubles in the order of the times. They cannot hold every 64-bit time, so those are ranked.
#' @noRd
time_clock <- function(time) {
  clock <- if (inherits(time, "integer64")) encode_integer64(time, "time")$codes else unclass(time)
  check_complete(if (is.double(clock)) clock else as.double(clock), "time")
}

#' `time[sorted$rows]`, from the core's sorted clock where that holds the times themselves
#' @noRd
sorted_times <- function(time, sorted) {
  if (!is.double(time) || inherits(time, "integer64")) {
    return(unname(time[sorted$rows]))
  }
  `attributes<-`(sorted$times, attributes(unname(time[0])))
}

#' @return The waits within series that are longer than `step`, as `break_series()` takes them.
#' @noRd
find_waits <- function(times, lengths, step) {
  if (inherits(times, "integer64")) {
    wait <- suppressWarnings(as.double(diff(times)))
    rounding <- 0
  } else {
    times <- as.double(times)
    wait <- diff(times)
    rounding <- 1e-8 * step + 1e-15 * max(abs(times[is.finite(times)]), 0)
  }
  after <- setdiff(which(wait > step + rounding), cumsum(lengths))
  list(after = after, count = pmax(ceiling((wait[after] - rounding) / step) - 1, 1))
}

abort_repeated_time <- function(time, id, rows) {
  owner <- if (!is.null(id)) " for id {quote_labels(id)}"
  abort_ctxtree(
    paste0("{.arg time} repeats {format(time)}", owner, ", in rows {rows}."),
    "Keep one row for each id and time, or keep them in row order with `ties = \"order\"`.",
    "series"
  )
}

#' @return The key, with the codes of labelled values in place of their labels.
#' @noRd
check_key <- function(key, has_type, type, rows, arg) {
  if (!has_type || length(key) != rows) {
    wanted <- paste(type, "vector with a value for each of the", format_count(rows), "rows")
    abort_argument(key, arg, paste0(wanted, if (is_text(key) && !has_type) "; see `as.Date()`"))
  }
  if (!inherits(key, "haven_labelled")) {
    return(key)
  }
  values <- as.vector(unclass(key))
  replace(values, which(is_user_missing(values, key)), NA)
}

check_complete <- function(key, arg) {
  if (anyNA(key)) {
    abort_ctxtree(
      "{.arg {arg}} is missing in row {which(is.na(key))[1]}.",
      "Fill it in, or drop the row. If it was converted, as by `as.Date()`, check the format.",
      "series"
    )
  }
  key
}

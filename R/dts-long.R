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
  series <- rep(1L, length(x))
  if (!is.null(id)) {
    ids <- encode_ids(id, length(x))
    series <- ids$codes
    parts$lengths <- tabulate(series, length(ids$states))
    parts$names <- state_labels(ids$states)
  }
  ordered <- if (is.null(timing)) {
    list(rows = order(series))
  } else {
    order_by_time(series, timing, parts$names)
  }
  parts$codes <- parts$codes[ordered$rows]
  parts$shape <- list(kind = "long", rows = ordered$rows)
  parts$times <- ordered$times
  parts$waits <- ordered$waits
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
  } else if (is.character(id)) {
    encode_values(as.vector(id), "id", method = "radix")
  } else {
    distinct <- sort(unique(id), method = "radix")
    list(codes = match(id, distinct), states = distinct)
  }
  check_complete(ids$codes, "id")
  warn_of_odd_ids(ids$states)
  ids
}

#' @return A list of the `rows` in order, their `times`, and the `waits` that are longer than the
#'   step, as `break_series()` takes them.
#' @noRd
order_by_time <- function(series, timing, names) {
  time <- timing$time
  is_time <- is.numeric(time) ||
    inherits(time, c("Date", "POSIXct", "difftime", "yearmon", "yearqtr"))
  time <- check_key(time, is_time, "a numeric, Date or POSIXct", length(series), "time")
  # Doubles cannot hold every 64-bit time, so those are ranked, and subtracted as they are.
  is_wide <- inherits(time, "integer64")
  clock <- if (is_wide) encode_integer64(time, "time")$codes else as.double(time)
  rows <- order(series, check_complete(clock, "time"))
  wait <- if (is_wide) suppressWarnings(as.double(diff(time[rows]))) else diff(clock[rows])
  is_within <- diff(series[rows]) == 0
  tie <- if (timing$ties == "error") match(TRUE, is_within & wait == 0) else NA
  if (!is.na(tie)) {
    abort_repeated_time(time[rows[tie]], names[series[rows[tie]]], rows[tie + 0:1])
  }
  if (is.null(timing$step)) {
    return(list(rows = rows, times = unname(time[rows])))
  }
  rounding <- if (is_wide) 0 else 1e-8 * timing$step + 1e-15 * max(abs(clock[is.finite(clock)]), 0)
  after <- which(is_within & wait > timing$step + rounding)
  count <- pmax(ceiling((wait[after] - rounding) / timing$step) - 1, 1)
  list(rows = rows, times = unname(time[rows]), waits = list(after = after, count = count))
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

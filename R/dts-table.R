# Reading tables: a series a row, or a value a row.

read_table <- function(x, arg) {
  if (length(dim(x)) > 2 || (is.list(x) && !is.data.frame(x))) {
    abort_argument(x, arg, "a vector, a list of vectors, a matrix or a data frame")
  }
  if (ncol(x) == 1) {
    return(read_series(if (is.data.frame(x)) x[[1]] else as.vector(x), arg))
  }
  if (inherits(x, "mts")) {
    return(read_list(as.list(as.data.frame(x)), arg))
  }
  parts <- read_rows(x, arg)
  warn_of_id_columns(parts, arg)
  parts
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
    lengths = rep(size[2], size[1]),
    names = if (!numbered) rownames(x),
    shape = list(kind = if (is.data.frame(x)) "data.frame" else "matrix", columns = colnames(x))
  )
}

read_stslist <- function(x, arg) {
  # TraMineR's own methods would keep the class through every step.
  parts <- read_rows(structure(x, class = "data.frame"), arg)
  parts <- drop_states(parts, c(attr(x, "void"), attr(x, "nr")))
  alphabet <- as_utf8(as.character(attr(x, "alphabet")), arg)
  parts <- use_states(parts, factor(alphabet, alphabet), arg, "Add it to the alphabet.")
  c(parts, list(weights = unname(attr(x, "weights")), has_declared_gaps = TRUE))
}

read_long <- function(x, id, time, sep) {
  if (!is.atomic(x) || length(dim(x)) > 1 || !is.null(sep)) {
    abort_ctxtree(
      "{.arg id} and {.arg time} need {.arg x} to be a vector with one value a row.",
      "Give the column of states as {.arg x}, without {.arg sep}."
    )
  }
  parts <- read_vector(x, "x")
  series <- rep(1L, length(x))
  if (!is.null(id)) {
    check_key(id, is.atomic(id) && !is.raw(id) && !is.complex(id), "an atomic", length(x), "id")
    ids <- sort(unique(if (is.character(id)) as_utf8(id, "id") else id), method = "radix")
    series <- match(id, ids)
    parts$lengths <- tabulate(series, length(ids))
    parts$names <- state_labels(ids)
  }
  rows <- if (is.null(time)) order(series) else order_by_time(series, time, parts$names)
  parts$codes <- parts$codes[rows]
  parts$shape <- list(kind = "long", rows = rows)
  parts
}

order_by_time <- function(series, time, names) {
  if (inherits(time, "POSIXlt")) {
    time <- as.POSIXct(time)
  }
  is_time <- is.numeric(time) || inherits(time, c("Date", "POSIXct", "difftime"))
  check_key(time, is_time, "a numeric, Date or POSIXct", length(series), "time")
  rows <- order(series, as.double(time))
  repeated <- which(diff(series[rows]) == 0 & diff(as.double(time)[rows]) == 0)
  if (length(repeated) > 0) {
    pair <- rows[repeated[1] + 0:1]
    abort_repeated_time(time[pair[1]], names[series[pair[1]]], pair)
  }
  rows
}

abort_repeated_time <- function(time, id, rows) {
  owner <- if (!is.null(id)) " for id {quote_labels(id)}"
  abort_ctxtree(
    paste0("{.arg time} repeats {format(time)}", owner, ", in rows {rows}."),
    "Keep one row for each id and time.",
    "series"
  )
}

check_key <- function(key, has_type, type, rows, arg) {
  if (!has_type || length(key) != rows) {
    abort_argument(key, arg, paste(type, "vector with a value for each of the", rows, "rows"))
  }
  if (anyNA(key)) {
    abort_ctxtree(
      "{.arg {arg}} is missing in row {which(is.na(key))[1]}.",
      "Fill it in, or drop the row.",
      "series"
    )
  }
}

# From values to codes and states, and back.

#' @param x An atomic vector.
#' @return A list of `codes` and `states`.
#' @noRd
encode <- function(x, arg) {
  if (is.factor(x)) {
    return(encode_factor(x, arg))
  }
  supported <- is.null(x) || is.numeric(x) || typeof(x) %in% c("character", "logical", "raw")
  if (!supported || inherits(x, "integer64")) {
    abort_ctxtree(
      "{.arg {arg}} holds {describe(x)}, which cannot be read as states.",
      "Give integer, double, character, factor, logical or raw values."
    )
  }
  attributes(x) <- NULL
  switch(
    typeof(x),
    "NULL" = list(codes = integer(), states = character()),
    logical = list(codes = x + 1L, states = c(FALSE, TRUE)),
    raw = encode_bytes(x),
    encode_values(x, arg)
  )
}

encode_factor <- function(x, arg) {
  labels <- as_utf8(as.character(levels(x)), arg)
  distinct <- unique(labels[!is.na(labels)])
  states <- factor(distinct, distinct, ordered = is.ordered(x))
  attributes(x) <- NULL
  list(codes = if (identical(distinct, labels)) x else match(labels, distinct)[x], states = states)
}

encode_values <- function(x, arg) {
  distinct <- function(x) sort(unique(if (is.character(x)) as_utf8(unique(x), arg) else x))
  # The start of a series nearly always shows every state, which saves hashing all of it.
  states <- distinct(utils::head(x, 4096))
  codes <- match(x, states)
  if (anyNA(codes)) {
    states <- distinct(c(states, x[is.na(codes)]))
    codes <- match(x, states)
  }
  list(codes = codes, states = states)
}

encode_bytes <- function(x) {
  values <- as.integer(x) + 1L
  present <- which(tabulate(values, 256) > 0)
  bytes <- as.raw(present - 1L)
  ascii <- bytes > 0 & bytes < 128
  labels <- replace(as.character(bytes), ascii, rawToChar(bytes[ascii], multiple = TRUE))
  states <- sort(labels)
  list(codes = replace(integer(256), present, match(labels, states))[values], states = states)
}

#' Encode vectors over the union of their states
#' @param series A plain list.
#' @return A list of `codes`, `states` and `lengths`.
#' @noRd
encode_all <- function(series, arg) {
  survey <- call_core(ffi_survey, series, arg = arg)
  check_length(sum(survey$length), arg)
  # Neighbours of one type are encoded together, so 1e5 like series cost one call and not 1e5.
  alike <- split_lengths(series, diff(c(which(survey$repeats == 0), length(series) + 1L)))
  groups <- lapply(alike, function(vectors) encode(concatenate(vectors, arg), arg))
  c(unite_states(groups), list(lengths = as.integer(survey$length)))
}

concatenate <- function(vectors, arg) {
  first <- vectors[[1]]
  if (!(is.atomic(first) || is.null(first)) || NCOL(first) > 1) {
    abort_ctxtree(
      "{.arg {arg}} holds {describe(first)} where a series should be.",
      "Give a list of vectors, or a table of plain columns."
    )
  }
  # A leading `NULL` makes `unlist()` join the codes of factors instead of merging their levels.
  values <- unlist(c(list(NULL), vectors), use.names = FALSE)
  if (is.object(first) && !inherits(first, "ts")) {
    attributes(values) <- list(levels = levels(first), class = oldClass(first))
  }
  values
}

unite_states <- function(groups) {
  if (length(groups) == 1) {
    return(groups[[1]])
  }
  # An empty or wholly missing vector says nothing about the type, unless it declares levels.
  telling <- vapply(groups, function(g) is.factor(g$states) || !all(is.na(g$codes)), NA)
  sets <- lapply(groups[telling], `[[`, "states")
  all_are <- function(test) length(sets) > 0 && all(vapply(sets, test, NA))
  labels <- unique(as.character(unlist(lapply(sets, state_labels))))
  states <- if (all_are(is.factor)) {
    factor(labels, labels, ordered = length(unique(sets)) == 1 && is.ordered(sets[[1]]))
  } else if (all_are(is.numeric) || all_are(is.logical)) {
    sort(unique(unlist(sets)))
  } else {
    sort(labels)
  }
  codes <- lapply(groups, function(group) match_states(group$states, states)[group$codes])
  list(codes = as.integer(unlist(codes)), states = states)
}

#' @param codes An integer vector.
#' @return A vector of the type of `states`.
#' @noRd
decode <- function(codes, states) {
  if (is.factor(states)) `attributes<-`(codes, attributes(states)) else states[codes]
}

as_utf8 <- function(text, arg) {
  invalid <- !validEnc(text) | Encoding(text) == "bytes"
  if (any(invalid)) {
    abort_ctxtree(
      "{.arg {arg}} has text that is not valid in its encoding: {quote_labels(text[invalid], 1)}.",
      "Declare the encoding when you read it, or convert it with `iconv()`."
    )
  }
  enc2utf8(text)
}

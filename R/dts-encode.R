# From values to codes and states, and back.

#' @param x An atomic vector.
#' @return A list of `codes` and `states`, and for labelled values their `aliases`.
#' @noRd
encode <- function(x, arg) {
  encoder <- if (is.object(x)) class_encoder(x)
  if (!is.null(encoder)) {
    return(encoder(x, arg))
  }
  if (!(is.null(x) || is.numeric(x) || typeof(x) %in% c("character", "logical", "raw"))) {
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

#' @param method A string: how `order()` sorts the states; `"radix"` ignores the locale.
#' @noRd
encode_values <- function(x, arg, method = "auto") {
  code_by <- function(values) {
    values <- unique(values)
    labels <- if (is.character(x)) as_utf8(values, arg) else values
    sorted <- order(labels, na.last = NA, method = method)
    # Text is matched as it came: in some locales it is not equal to its own translation.
    list(codes = match(x, values[sorted]), states = labels[sorted])
  }
  # The start of a series nearly always shows every state, which saves hashing all of it.
  start <- x[seq_len(min(length(x), 4096))]
  parts <- code_by(start)
  if (anyNA(parts$codes)) {
    unseen <- x[is.na(parts$codes)]
    if (!all(is.na(unseen))) parts <- code_by(c(start, unseen))
  }
  states <- unique(parts$states)
  recode(parts, match(parts$states, states), states)
}

#' @param spell A function from distinct bytes to their labels, or `NA`.
#' @noRd
encode_bytes <- function(x, spell = spell_ascii) {
  values <- as.integer(x) + 1L
  present <- which(tabulate(values, 256) > 0)
  labels <- spell(as.raw(present - 1L))
  states <- sort(unique(labels))
  list(codes = replace(integer(256), present, match(labels, states))[values], states = states)
}

spell_ascii <- function(bytes) {
  ascii <- bytes > 0 & bytes < 128
  replace(as.character(bytes), ascii, rawToChar(bytes[ascii], multiple = TRUE))
}

#' @param codes An integer vector.
#' @return A vector of the type of `states`.
#' @noRd
decode <- function(codes, states) {
  if (is.factor(states)) `attributes<-`(codes, attributes(states)) else states[codes]
}

#' The quick way to the codes of a short, plain vector
#' @return An integer vector, or `NULL` unless `x` has values, all among `states` and of their type.
#' @noRd
known_codes <- function(x, states) {
  if (missing(x) || !is_short_vector(x)) {
    return(NULL)
  }
  known <- attr(states, "levels") %||% states
  codes <- if (is.null(attributes(x))) {
    if (typeof(x) == typeof(known)) match(x, known)
  } else if (identical(attributes(x), attributes(states))) {
    as.integer(unclass(x))
  }
  if (!anyNA(codes)) codes
}

is_short_vector <- function(x) {
  is.atomic(x) && length(x) > 0 && length(x) <= 4096
}

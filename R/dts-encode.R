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
  switch(
    typeof(x),
    "NULL" = list(codes = integer(), states = character()),
    logical = list(codes = as.integer(unclass(x)) + 1L, states = c(FALSE, TRUE)),
    raw = encode_bytes(unclass(x)),
    encode_values(list(x), arg)
  )
}

encode_factor <- function(x, arg) {
  labels <- as_utf8(as.character(levels(x)), arg)
  distinct <- unique(labels[!is.na(labels)])
  states <- factor_states(distinct, is.ordered(x))
  attributes(x) <- NULL
  list(codes = if (identical(distinct, labels)) x else match(labels, distinct)[x], states = states)
}

#' @param vectors A list of integer, double or character vectors, all of one type, to code end to
#'   end. Their attributes are not read.
#' @param by_locale A flag: whether text is sorted as the locale has it, and not by its bytes.
#' @noRd
encode_values <- function(vectors, arg, by_locale = TRUE) {
  parts <- call_core(ffi_encode, vectors, typeof(vectors[[1]]), arg = arg)
  if (is.character(parts$states)) sort_labels(parts, arg, by_locale) else parts
}

#' @param parts A list of `codes` and `states`: text in any encodings, sorted by its bytes.
#' @noRd
sort_labels <- function(parts, arg, by_locale = TRUE) {
  if (is_ascii(parts$states) && !(by_locale && is.unsorted(parts$states))) {
    return(parts)
  }
  labels <- as_utf8(parts$states, arg)
  states <- unique(labels)
  states <- states[order(states, method = if (by_locale) "auto" else "radix")]
  recode(parts, match(labels, states), states)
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

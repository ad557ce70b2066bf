# Several vectors over the union of their states.

#' @param series A plain list.
#' @return A list as from `encode()`, with the `lengths` and `types` of the vectors.
#' @noRd
encode_all <- function(series, arg) {
  survey <- call_core(ffi_survey, series, arg = arg)
  check_length(survey$total, arg)
  # Neighbours of one type are encoded together, so 1e5 like series cost one call and not 1e5.
  sizes <- diff(c(survey$firsts, length(series) + 1L))
  groups <- .mapply(
    encode_alike,
    list(split_lengths(series, sizes), split_lengths(survey$lengths, sizes)),
    list(arg)
  )
  c(
    unite_states(groups),
    list(
      lengths = as.integer(unlist(lapply(groups, `[[`, "lengths"))),
      types = rep(vapply(groups, value_type, ""), sizes),
      aliases = unlist(lapply(groups, `[[`, "aliases"))
    )
  )
}

encode_alike <- function(vectors, lengths, arg) {
  first <- vectors[[1]]
  if (isS4(first) && inherits(first, "XString")) {
    return(read_strings(vapply(vectors, as.character, ""), "", arg))
  }
  if (!(is.atomic(first) || is.null(first)) || NCOL(first) > 1) {
    abort_ctxtree(
      "{.arg {arg}} holds {describe(first)} where a series should be.",
      "Give a list of vectors, or a table of plain columns."
    )
  }
  is_plain <- !is.object(first) && typeof(first) %in% c("character", "integer", "double")
  parts <- if (is_plain) encode_values(vectors, arg) else encode(join_alike(vectors, arg), arg)
  c(parts, list(lengths = lengths))
}

#' One vector with the attributes that give the values of the first their meaning
#' @noRd
join_alike <- function(vectors, arg) {
  first <- vectors[[1]]
  values <- if (is.factor(first)) {
    call_core(ffi_join, vectors, arg = arg)
  } else {
    unlist(vectors, use.names = FALSE)
  }
  if (is.object(first) && !inherits(first, "ts")) {
    meaning <- attributes(drop_time_index(first))
    attributes(values) <- meaning[setdiff(names(meaning), c("names", "dim", "dimnames", "tsp"))]
  }
  values
}

#' An empty or wholly missing vector has the type `NA`, unless it declares levels
#' @param parts A list of `codes` and `states`.
#' @noRd
value_type <- function(parts) {
  states <- parts$states
  if (!is.factor(states) && is.na(parts$codes[1]) && all(is.na(parts$codes))) {
    NA_character_
  } else if (is_text(states)) {
    "text"
  } else {
    mode(states)
  }
}

#' @param groups A list of lists of `codes` and `states`, and perhaps `roles`.
#' @return One such list. Where the groups differ in their states, those with a role come last.
#' @noRd
unite_states <- function(groups) {
  if (length(groups) == 1) {
    return(groups[[1]][intersect(c("codes", "states", "roles"), names(groups[[1]]))])
  }
  sets <- unique(lapply(groups[!is.na(vapply(groups, value_type, ""))], `[[`, "states"))
  states <- if (length(sets) == 1) sets[[1]] else union_of_states(sets)
  last <- unique(unlist(unite_roles(groups, states)))
  if (length(sets) > 1 && length(last) > 0) {
    states <- take_states(states, c(seq_along(states)[-last], last))
  }
  codes <- lapply(groups, function(group) match_states(group$states, states)[group$codes])
  united <- list(codes = as.integer(unlist(codes)), states = states)
  united$roles <- unite_roles(groups, states)
  united
}

#' @param sets A list of vectors of states.
#' @noRd
union_of_states <- function(sets) {
  all_are <- function(test) length(sets) > 0 && all(vapply(sets, test, NA))
  labels <- unique(as.character(unlist(lapply(sets, state_labels))))
  if (all_are(is.factor)) {
    factor(labels, labels)
  } else if (all_are(is.numeric) || all_are(is.logical)) {
    sort(unique(unlist(sets)))
  } else {
    sort(labels)
  }
}

# Reading the table that states a model. Each reader gives a list of its `states`, its `contexts`
# as a list of vectors of codes, and their `probs`.

read_stated_matrix <- function(x) {
  if (length(dim(x)) != 2 || !is.numeric(x)) {
    abort_ctxtree(
      "{.arg x} is not a numeric matrix.",
      "Give probabilities, with a row for each context and a column for each next state."
    )
  }
  is_square <- nrow(x) == ncol(x)
  if (!is_square && (is.null(rownames(x)) || is.null(colnames(x)))) {
    abort_ctxtree(
      "{.arg x} is not square, so it needs names to be read.",
      paste(
        "Name its rows by their contexts and its columns by the states, as `coef()` does.",
        "In a data frame, call the column of contexts `context`."
      )
    )
  }
  states <- check_stated_states(colnames(x) %||% rownames(x) %||% seq_len(ncol(x)))
  contexts <- parse_contexts(rownames(x) %||% as.character(states), states)
  list(states = states, contexts = contexts, probs = matrix(as.double(x), nrow(x)))
}

read_stated_frame <- function(x) {
  columns <- as.list(x)
  is_context <- !vapply(columns, is.numeric, NA)
  is_context <- if (any(is_context)) is_context else names(columns) == "context"
  if (!any(is_context)) {
    return(read_stated_matrix(as.matrix(x)))
  }
  if (sum(is_context) > 1) {
    abort_ctxtree(
      "{.arg x} has several columns that are not numeric: {quote_labels(names(x)[is_context])}.",
      "Give one column of contexts, and a column of probabilities for each state."
    )
  }
  contexts <- columns[[which(is_context)]]
  probs <- do.call(cbind, columns[!is_context & !names(columns) %in% c("depth", "freq")])
  states <- check_stated_states(colnames(probs))
  values <- if (is.list(contexts)) context_column_values(contexts) else contexts
  states <- with_type_of(values, states)
  contexts <- if (is.list(contexts)) {
    split_lengths(context_codes(values, lengths(contexts), states), lengths(contexts))
  } else {
    parse_contexts(as.character(contexts), states)
  }
  list(states = states, contexts = contexts, probs = matrix(as.double(probs), nrow(x)))
}

check_stated_states <- function(states) {
  if (length(states) < 2 || anyNA(states) || !is_distinct(states)) {
    abort_ctxtree(
      "The columns of {.arg x} do not name two or more distinct states.",
      "Give each state one column of probabilities, under its name."
    )
  }
  if (is.character(states)) as_utf8(states, "x") else states
}

#' The values of a list of contexts, end to end
#' @noRd
context_column_values <- function(contexts) {
  is_bad <- lengths(contexts) > 0 & !vapply(contexts, is_values, NA)
  if (any(is_bad)) {
    abort_ctxtree(
      "The context in row {which(is_bad)[1]} of {.arg x} is not a vector of states.",
      "Give its values oldest first, or `NULL` for the empty context.",
      "context"
    )
  }
  contexts <- contexts[lengths(contexts) > 0]
  types <- vapply(contexts, function(values) if (is.factor(values)) "factor" else mode(values), "")
  if (any(types != types[1])) {
    contexts <- lapply(contexts, as.character)
  }
  unlist(contexts, use.names = FALSE)
}

#' The states that `labels` name, in the type of `values` if they can have it
#' @noRd
with_type_of <- function(values, labels) {
  if (is.factor(values) && all(levels(values) %in% labels)) {
    return(factor(labels, labels))
  }
  typed <- if (is.numeric(values) || is.logical(values)) {
    suppressWarnings(as.vector(labels, typeof(values)))
  }
  if (is_state_vector(typed) && identical(match_states(labels, typed), seq_along(labels))) {
    typed
  } else {
    labels
  }
}

#' @param values,size The values of the contexts, end to end, and how many each has.
#' @noRd
context_codes <- function(values, size, states) {
  codes <- match_states(values, states)
  index <- match(NA, codes)
  if (!is.na(index)) {
    abort_ctxtree(
      paste(
        "The context in row {rep(seq_along(size), size)[index]} of {.arg x} has",
        "{quote_labels(values[index])}, which is no state."
      ),
      paste(
        "The columns name the states {quote_labels(states)}. Correct their names or the context,",
        "or add a column. In a string, a comma and a space part the values."
      ),
      "state"
    )
  }
  codes
}

#' Contexts from their names, as `coef()` writes them
#' @return A list of vectors of codes.
#' @noRd
parse_contexts <- function(names, states) {
  names <- as_utf8(names, "x")
  single <- match_states(names, states)
  if (!anyNA(single) && is_distinct(single)) {
    return(as.list(single))
  }
  labels <- display_labels(states)
  is_root <- names %in% c("(root)", "") & is.na(single)
  pieces <- replace(strsplit(paste0(names, ", "), ", ", fixed = TRUE), is_root, list(character()))
  if (any(grepl(", ", labels, fixed = TRUE))) {
    pieces <- Map(join_into_labels, pieces, list(labels))
  }
  values <- as.character(unlist(pieces))
  is_shown <- values %in% labels
  values[is_shown] <- state_labels(states)[match(values[is_shown], labels)]
  split_lengths(context_codes(values, lengths(pieces), states), lengths(pieces))
}

#' Undo the splitting of `labels` that hold the separator
#' @return The one reading of `pieces` as labels, or `pieces` if there is none.
#' @noRd
join_into_labels <- function(pieces, labels) {
  # By number of pieces read, from 0: two at most of the ways to read them.
  readings <- list(list(character()))
  for (end in seq_along(pieces)) {
    last <- vapply(seq_len(end), function(start) paste(pieces[start:end], collapse = ", "), "")
    ways <- lapply(which(last %in% labels), function(i) lapply(readings[[i]], c, last[i]))
    readings[[end + 1]] <- utils::head(Reduce(c, ways, list()), 2)
  }
  whole <- readings[[length(readings)]]
  if (length(whole) > 1) {
    abort_ctxtree(
      "The context {quote_labels(paste(pieces, collapse = ', '))} of {.arg x} has two readings.",
      "Give a data frame with a list column of contexts.",
      "context"
    )
  }
  c(whole, list(pieces))[[1]]
}

#' The table without the empty rows of final states, if its other rows are distributions
#' @param final An integer vector of codes.
#' @noRd
check_stated_rows <- function(table, final) {
  probs <- table$probs
  is_empty <- rowSums(probs != 0, na.rm = TRUE) == 0
  is_kept <- !is_empty | !vapply(table$contexts, function(codes) any(codes %in% final), NA)
  refuse_rows <- function(is_bad, problem, remedy) {
    row <- match(TRUE, is_bad & is_kept)
    if (!is.na(row)) {
      where <- "Row {row} of {.arg x}, for {quote_context(table, row)}, "
      abort_ctxtree(paste0(where, problem, "."), remedy, "context")
    }
  }
  refuse_rows(duplicated(table$contexts), "repeats a context", "Give each context one row.")
  refuse_rows(
    is_empty,
    "has no probabilities, so it cannot add up to 1",
    "Fill it in or, if series end at a state, name that in {.arg final}."
  )
  refuse_rows(
    rowSums(!is.finite(probs) | probs < 0) > 0,
    "has a negative, missing or infinite probability",
    "Give numbers from 0 to 1."
  )
  refuse_rows(
    abs(rowSums(probs) - 1) > 1e-6,
    "adds up to {signif(sum(probs[row, ]), 7)}, not to 1",
    if (nrow(probs) == ncol(probs) && isTRUE(all(abs(colSums(probs) - 1) <= 1e-6))) {
      "Its columns do. Rows are for the past and columns for the next state, so give `t(x)`."
    } else {
      "Divide each row by its sum, as `proportions(x, 1)` does for a matrix."
    }
  )
  c(take_rows(table[c("contexts", "probs")], is_kept), table["states"])
}

quote_context <- function(table, row) {
  context <- table$states[table$contexts[[row]]]
  if (length(context) > 0) quote_labels(context) else "the empty context"
}

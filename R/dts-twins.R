# States or ids that are probably one and the same.

#' By label: the first that is the same apart from case, spacing and a closing full stop, or 0 if
#' it is blank
#' @param labels A character vector in UTF-8.
#' @noRd
first_twins <- function(labels) {
  call_core(ffi_first_twins, labels, arg = "x")
}

#' Like `match()`, apart from those and from Unicode form
#' @noRd
match_twins <- function(values, states) {
  first <- first_twins(compose(c(state_labels(values), state_labels(states))))
  match(first[seq_along(values)], first[length(values) + seq_along(states)], incomparables = 0L)
}

#' Unicode's form NFKC, if the utf8 package is there to give it
#' @noRd
compose <- function(labels) {
  marked <- if (!is_ascii(labels)) which(Encoding(labels) == "UTF-8")
  if (length(marked) > 0 && requireNamespace("utf8", quietly = TRUE)) {
    labels[marked] <- utf8::utf8_normalize(labels[marked], map_compat = TRUE)
  }
  labels
}

#' By kind of warning: how twins differ, and how to merge them
#' @noRd
twin_kinds <- list(
  unicode = c("Unicode form", "apply `utf8::utf8_normalize(map_compat = TRUE)` first"),
  spaces = c("spaces", "apply `trimws()`, read with `strip.white = TRUE`, or add them to `sep`"),
  stop = c("a full stop", "apply `sub(\"[.]$\", \"\", x)` first"),
  case = c("case", "apply `toupper()` first"),
  rounding = c("rounding", "apply `round()` first")
)

#' @param values A vector of distinct values.
#' @param what A string: what they are, in the plural.
#' @param first The result of `first_twins()` for text, which the caller may have already.
#' @noRd
warn_of_twins <- function(values, arg, what, first = first_twins(as.character(values))) {
  twins <- if (is_text(values)) {
    text_twins(as.character(values), first, may_be_prose = what == "states")
  } else if (is.double(values) && !is.object(values)) {
    list(rounding = rounding_twins(values))
  }
  unlist(lapply(names(twins)[lengths(twins) > 0], function(kind) {
    way <- twin_kinds[[kind]]
    warn_ctxtree(
      paste0(
        "{.arg {arg}} has {what} that differ only by ",
        way[1],
        ": {quote_labels(twins[[kind]])}."
      ),
      paste0("If they are the same, ", way[2], "."),
      kind
    )
  }))
}

#' @return A list, by kind, of the labels that differ from another only in that way.
#' @noRd
text_twins <- function(labels, first, may_be_prose) {
  composed <- compose(labels)
  if (!identical(composed, labels)) {
    first <- first_twins(composed)
  }
  repeated <- first[first != seq_along(first) & first > 0]
  if (length(repeated) == 0) {
    return(NULL)
  }
  twins <- which(first %in% repeated)
  twins <- twins[order(first[twins])]
  # Those that `after` makes equal, while `before` keeps them apart.
  joined <- function(before, after) {
    labels[twins][after %in% after[duplicated(after) & !duplicated(before)]]
  }
  squeezed <- gsub("[\\h\\v]", "", gsub("\u200b|\ufeff", "", composed[twins]), perl = TRUE)
  unstopped <- sub("[.]$", "", squeezed)
  found <- list(
    unicode = joined(labels[twins], composed[twins]),
    spaces = joined(composed[twins], paste(first[twins], squeezed)),
    stop = joined(squeezed, unstopped),
    case = joined(unstopped, first[twins])
  )
  if (!may_be_prose || !is_prose(labels, first, length(found$case) / 2)) {
    found
  } else if (any(nchar(labels) > 1)) {
    found[c("unicode", "spaces")]
  }
}

#' Whether the labels are the letters or the words of a text, where capitals and stops belong
#' @param pairs A number: how many labels come in both cases.
#' @noRd
is_prose <- function(labels, first, pairs) {
  kinds <- length(unique(first))
  if (all(nchar(labels) == 1) || is_letters(labels)) {
    # Masked DNA and proteins have few letters, several in both cases, and no space.
    " " %in% labels || kinds > 23 || (kinds > 6 && pairs < 4)
  } else {
    "the" %in% labels || (kinds > 100 && pairs >= 5)
  }
}

#' @param values A sorted double vector.
#' @return A character vector with every digit.
#' @noRd
rounding_twins <- function(values) {
  values <- values[is.finite(values)]
  near <- which(diff(values) <= 1e-12 * max(abs(values), 0))
  near <- near[values[near] %% 1 != 0 | values[near + 1] %% 1 != 0]
  sprintf("%.17g", values[sort(union(near, near + 1))])
}

warn_of_odd_ids <- function(ids) {
  first <- if (is_text(ids)) first_twins(as.character(ids))
  if (any(first == 0)) {
    warn_ctxtree(
      "{.arg id} is blank in some rows, which are read as a series of their own.",
      "Fill the ids in, or keep only the rows where `nzchar(trimws(id))`.",
      "blank"
    )
  }
  if (is.double(ids) && !is.object(ids) && any(is.finite(ids) & abs(ids) > 2^53)) {
    warn_ctxtree(
      "{.arg id} has numbers too long for a double, so rounding may have merged some.",
      "Read the ids as text, as with `read.csv(colClasses = \"character\")`.",
      "rounding"
    )
  }
  warn_of_twins(ids, "id", "ids", first)
}

#' What to say of the first of the `unknown` states that is blank or nearly known, or `NULL`
#' @noRd
advice_on_twins <- function(unknown, states) {
  if (!is_text(unknown)) {
    near <- if (is.double(unknown) && is.numeric(states)) rounding_twins(sort(c(unknown, states)))
    is_near <- any(sprintf("%.17g", as.double(unknown)) %in% near)
    return(if (is_near) "Apply `round()` first: it differs from a state only by rounding.")
  }
  unknown <- as.character(unknown)
  labels <- c(state_labels(states), unknown)
  first <- first_twins(labels)
  if (any(first[-seq_along(states)] == 0 & (unknown != " " | !is_letters(labels)))) {
    return("To read blanks as gaps, use `dts(x, na = \"break\")`.")
  }
  # In running text, "V" is no misspelling of "v".
  suspects <- intersect(unknown, unlist(text_twins(labels, first, may_be_prose = TRUE)))
  twin <- if (length(suspects) > 0) match_twins(suspects, states)
  found <- match(FALSE, is.na(twin))
  if (!is.na(found)) {
    paste0(
      "Recode ",
      quote_labels(suspects[found]),
      ": but for case, spaces, a stop or Unicode form, it is ",
      quote_labels(states[twin[found]]),
      "."
    )
  }
}

#' Whether the labels are the letters of a text, which has more of them than a few codes would
#' @noRd
is_letters <- function(labels) {
  length(labels) > 6 && mean(nchar(labels) == 1) > 0.75
}

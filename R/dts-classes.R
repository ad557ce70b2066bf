# The vectors and sequences of other packages.

#' @return A function like `encode()`, or `NULL` if the class of `x` changes nothing.
#' @noRd
class_encoder <- function(x) {
  if (is.factor(x)) {
    encode_factor
  } else if (inherits(x, "haven_labelled")) {
    encode_labelled
  } else if (inherits(x, "integer64")) {
    encode_integer64
  } else if (inherits(x, "DNAbin")) {
    encode_dnabin
  }
}

#' An object can be read from a file in a session that lacks its package
#' @noRd
need_package <- function(package, x, arg) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_ctxtree(
      "{.arg {arg}} is {describe(x)}, which only the {package} package can read.",
      "Run `install.packages(\"{package}\")`."
    )
  }
}

#' The states are the labels, in the order of their codes. `aliases` holds those codes by label.
#' @noRd
encode_labelled <- function(x, arg) {
  labelled <- attr(x, "labels", exact = TRUE)
  parts <- encode(c(unname(labelled), as.vector(unclass(x))), arg)
  named <- parts$codes[seq_along(labelled)]
  parts$codes <- parts$codes[length(labelled) + seq_along(unclass(x))]
  values <- parts$states
  labels <- state_labels(values)
  labels[named[!is.na(named)]] <- as_utf8(as.character(names(labelled)), arg)[!is.na(named)]
  shared <- labels %in% labels[duplicated(labels)]
  labels[shared] <- paste0("[", values[shared], "] ", labels[shared])
  if (length(labelled) > 0) {
    parts$states <- factor(labels, labels)
    parts$aliases <- stats::setNames(values, labels)
  }
  keep_states(parts, !is_user_missing(values, x))
}

#' @param values A plain vector of the codes of the labelled vector `x`.
#' @noRd
is_user_missing <- function(values, x) {
  range <- attr(x, "na_range")
  in_range <- if (is.null(range)) FALSE else values >= range[1] & values <= range[2]
  values %in% attr(x, "na_values") | in_range
}

encode_integer64 <- function(x, arg) {
  need_package("bit64", x, arg)
  attributes(x) <- list(class = "integer64")
  distinct <- unique(x)
  distinct <- sort(distinct[!is.na(distinct)])
  fits <- all(abs(distinct) <= .Machine$integer.max)
  list(
    codes = if (length(distinct) > 0) bit64::match(x, distinct) else rep(NA_integer_, length(x)),
    states = if (fits) as.integer(distinct) else as.character(distinct)
  )
}

encode_dnabin <- function(x, arg) {
  need_package("ape", x, arg)
  encode_bytes(unclass(x), function(bytes) as.character(structure(bytes, class = "DNAbin")))
}

#' The sequences of such a list need not have the class themselves
#' @noRd
read_dnabin_list <- function(x, arg) {
  x <- unclass(x)
  sizes <- lengths(x, use.names = FALSE)
  check_length(sum(as.double(sizes)), arg)
  parts <- encode(structure(as.raw(unlist(x, use.names = FALSE)), class = "DNAbin"), arg)
  c(parts, list(lengths = sizes, names = names(x), shape = list(kind = "list")))
}

is_biostrings <- function(x) {
  classes <- c("XString", "XStringSet", "XStringViews", "MaskedXString", "MultipleAlignment")
  isS4(x) && inherits(x, classes)
}

#' Each sequence passes through one R string
#' @noRd
read_biostrings <- function(x, sep, arg) {
  strings <- as.character(x)
  is_one <- inherits(x, c("XString", "MaskedXString"))
  parts <- read_strings(if (is_one) strings else as.list(strings), sep, arg)
  if (inherits(x, "MaskedXString")) c(drop_states(parts, "#"), has_declared_gaps = TRUE) else parts
}

#' The values of a `zoo` series, or else `x` itself
#' @noRd
drop_time_index <- function(x) {
  if (!inherits(x, "zoo")) {
    return(x)
  }
  need_package("zoo", x, "x")
  zoo::coredata(x)
}

# Reading each shape of input into *parts*: a list of
# * `codes` and `states`: the series end to end, as indices into the states, `NA` where missing;
# * `lengths` and `names`: one of each for each series;
# * `shape`: what `restore_shape()` needs to give a result the look of the input;
# * `weights`, `times`, `roles` and `has_declared_gaps`, where the input itself carries them;
# * `aliases`, the codes of labelled states, and the `waits` that are longer than the step;
# * for the warnings: the `input` itself, the `sep` that split it and the `types` of its columns.

max_values <- 1e9

#' @param timing A list from `check_timing()`, or `NULL`.
#' @noRd
read_series <- function(x, arg, sep = NULL, id = NULL, timing = NULL) {
  if (is_shards(if_given(x))) {
    abort_ctxtree(
      "{.arg {arg}} is in shards, but this needs all its series at once.",
      paste(
        "Only `vlmc()`, `optimal_vlmc()`, `tune_vlmc()` and `ctx_tree()` take shards, and",
        "`loglikelihood()` and `metrics()` without covariates. Here, read one shard at a time."
      )
    )
  }
  if (missing(x) || !could_be_series(x)) {
    abort_argument(x, arg, "a vector, a list of vectors or a table")
  }
  parts <- if (!is.null(id) || !is.null(timing)) {
    read_long(x, id, timing, sep)
  } else if (is_biostrings(x)) {
    read_biostrings(x, check_string(sep %||% "", "sep"), arg)
  } else if (!is.null(sep)) {
    read_strings(x, check_string(sep), arg)
  } else if (inherits(x, c("ts", "zoo"))) {
    parts <- read_by_shape(x, arg)
    replace(parts, "times", list(index_times(x, length(parts$lengths))))
  } else {
    read_by_shape(x, arg)
  }
  parts$input <- parts$input %||% x
  parts
}

read_by_shape <- function(x, arg) {
  if (is_dts(x)) {
    c(unclass(open_dts(x, arg)), has_declared_gaps = TRUE)
  } else if (inherits(x, "stslist")) {
    read_stslist(x, arg)
  } else if (length(dim(x)) > 1) {
    read_table(x, arg)
  } else if (is_fasta_string(x)) {
    read_strings(x, "", arg)
  } else if (is.list(x)) {
    if (inherits(x, "DNAbin")) read_dnabin_list(x, arg) else read_list(x, arg)
  } else {
    read_vector(x, arg)
  }
}

could_be_series <- function(x) {
  is_other_list <- inherits(x, c("POSIXlt", "ctxtree_tree", "ctxtree_suffix_index"))
  is.null(x) || is.atomic(x) || (is.list(x) && !is_other_list) || is_biostrings(x)
}

check_length <- function(length, arg) {
  check_limit(length, max_values, "values", arg, "Work on a part of the data.")
}

read_vector <- function(x, arg) {
  check_length(length(x), arg)
  parts <- c(encode(drop_time_index(x), arg), list(lengths = length(x)))
  c(parts, list(shape = list(kind = "vector"), sep = if (is.raw(x)) ""))
}

read_list <- function(x, arg) {
  c(encode_all(unclass(x), arg), list(names = names(x), shape = list(kind = "list")))
}

#' Data in parts that are read one at a time
#'
#' `shards()` names the parts of a data set that is too large for memory, or for one machine.
#' [vlmc()], [optimal_vlmc()], [tune_vlmc()] and [ctx_tree()] accept it, and give exactly what they
#' would give for a list of all those series. They cannot keep positions or the series.
#' [loglikelihood()] and [metrics()] take shards as `newdata`.
#'
#' A fit reads every shard several times: once for the states, once in each *round*, and once for
#' its first values. Fractional weights take one more reading. A round counts several levels below
#' the nodes that are still large enough to have children. So `read` must give the same series each
#' time: if it simulates, set a seed. A shard that fails to read, or changes, gives an error of
#' class `ctxtree_error_shard`.
#'
#' A process holds one shard at a time. The caller holds every node with a count of `min_size` or
#' more until the tree is pruned, at a few hundred bytes each: keep `min_size` above a millionth of
#' the number of values. Each shard has at most 1,000,000,000 values, and their total has no limit.
#'
#' @section Cutting the data:
#' No context crosses from one shard into another, so cut between series. States are united by
#' label, as for a list of vectors, and an empty shard is skipped. Give each [dts()] the same
#' `begin`, `end` and `other`. Its `min_count` is refused, since one shard cannot tell which states
#' are rare: list the common ones in `vals`.
#'
#' The warnings of `dts()` are given once, for all the shards together. There are two more:
#'
#' | class | sign |
#' |---|---|
#' | `ctxtree_warning_split_id` | An id, or the name of a series, is in two shards. |
#' | `ctxtree_warning_repeated_shard` | A shard is listed twice, or two long ones are the same. |
#'
#' Of more than 32,768 ids, that many are compared, and those of each shard's first and last rows.
#'
#' @section Workers:
#' If the future package is installed, its [plan][future::plan()] chooses the workers: processes,
#' hosts or a scheduler, each with ctxtree installed. Otherwise the shards are read in turn. Each
#' worker adds up its own shards, and sends back only counts.
#'
#' `read` travels to the workers with its environment and the global variables that it uses. So let
#' it load the data itself, and do not define it within a function that holds large objects. If you
#' have set `future.globals.maxSize`, passing it is an error of class `ctxtree_error_limit`. Workers
#' call `read` with your [RNGkind()] and, if their host has it, your collation.
#'
#' A shard whose worker is lost is tried again, with a message, up to three times in all. The result
#' is the same. After an error or an interrupt the call waits until the workers have stopped: local
#' ones after their current shard, others after the shards that they were given. Not every plan
#' replaces a lost worker, and one that a lost node of your own cluster blocks is cut to the other
#' nodes. To restore the workers, call `future::plan("sequential")` and set the plan again.
#' Older versions of future, such as 1.31, may count the lost nodes of your own cluster as busy even
#' in a new one, until R is restarted.
#'
#' @param x A vector or list with an element for each shard, such as its file name. Names are used
#'   in messages.
#' @param read A function of one element of `x` that returns anything that [dts()] takes.
#' @return An object of class `ctxtree_shards`. Nothing is read until it is fitted.
#' @seealso `vignette("performance")` for the cost, and the gain from more workers.
#' @examples
#' files <- replicate(3, tempfile())
#' for (i in 1:3) saveRDS(sunspot.month[1000 * (i - 1) + 1:1000] > 50, files[i])
#' model <- optimal_vlmc(shards(files[1:2], readRDS), pseudo_count = 0.5)
#' loglikelihood(model, shards(files[3], readRDS))
#' unlink(files)
#' @export
shards <- function(x, read) {
  if (!is_listing(if_given(x))) {
    abort_argument(x, "x", "a vector or list with an element for each shard")
  }
  if (!is.function(if_given(read))) {
    abort_argument(read, "read", "a function that reads one element of `x`")
  }
  structure(list(format_version = format_version, x = x, read = read), class = "ctxtree_shards")
}

is_listing <- function(x) {
  (is.atomic(x) || is.list(x)) && !is.data.frame(x) && length(x) > 0
}

is_shards <- function(x) {
  inherits(x, "ctxtree_shards")
}

#' @export
print.ctxtree_shards <- function(x, ...) {
  count <- length(open_shards(x, "x")$x)
  labels <- vapply(seq_len(min(count, 5)), shard_label, "", shards = x)
  writeLines(paste0("Data in ", count, " shards: ", toString(c(labels, if (count > 5) "..."))))
  invisible(x)
}

open_shards <- function(x, arg) {
  check_format_version(x, arg)
  if (!is.function(x$read) || length(x$x) == 0) {
    abort_damaged(arg, "it has no shards, or no function to read them")
  }
  x
}

#' @param arg A string: the user's argument.
#' @return The shards, with that `arg`, and with the `exports` that any workers need.
#' @noRd
prepare_shards <- function(x, arg) {
  shards <- open_shards(x, arg)
  shards$arg <- arg
  shards$exports <- if (has_workers()) find_exports(shards)
  shards
}

shard_label <- function(shards, index) {
  name <- c(names(shards$x)[index], if (rlang::is_string(shards$x[[index]])) shards$x[[index]])
  name <- name[!is.na(name) & nzchar(name)]
  # In full, since paths differ at their end.
  if (length(name) > 0) encodeString(name[1], quote = "\"") else as.character(index)
}

#' The data of a function that takes shards as well as series
#' @param keep A flag: whether the user asks to keep the series, by the argument `keep_arg`.
#' @return A `ctxtree_dts`, or shards with what `survey_shards()` adds.
#' @noRd
as_training_set <- function(x, keep = FALSE, keep_arg = rlang::caller_arg(keep)) {
  if (missing(x) || !is_shards(x)) {
    return(as_training_data(x))
  }
  if (keep) {
    abort_ctxtree(
      "{.arg {keep_arg}} would keep the series, but those of shards are never together.",
      "Use `{keep_arg} = FALSE`."
    )
  }
  survey_shards(prepare_shards(x, "x"))
}

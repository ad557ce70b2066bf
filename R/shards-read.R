# Reading one shard. A *shard* is a list of its `index`, its `item` of `x`, the user's `read`, the
# `session` of the caller and, after the survey, its `fingerprint` and the codes `before` it.

#' What `read` may depend on, and a worker would not otherwise share with the caller
#' @noRd
describe_session <- function() {
  list(
    generator = RNGkind(),
    collation = Sys.getlocale("LC_COLLATE"),
    # If these say "C", R sorts without ICU whatever the locale is.
    variables = Sys.getenv(c("LC_ALL", "LC_COLLATE"))
  )
}

#' Evaluate `code` with the generator and the collation of `session`, and a fresh seed
#' @noRd
as_in_session <- function(session, code) {
  own <- describe_session()
  keeping_stream({
    on_worker <- !identical(own, session)
    if (on_worker) {
      use_session(session)
    }
    # Workers may all start from one stream, which would make copies of a shard that sets no seed.
    set.seed(NULL)
    tryCatch(code, finally = if (on_worker) use_session(own))
  })
}

#' R warns of an old sampler, and of a locale that this host lacks. Neither stops a fit.
#' @noRd
use_session <- function(session) {
  suppressWarnings({
    do.call(RNGkind, as.list(session$generator))
    do.call(Sys.setenv, as.list(session$variables))
    Sys.setlocale("LC_COLLATE", session$collation)
  })
}

#' @param as_data A function from what `read` returns to a `ctxtree_dts`.
#' @return A `ctxtree_dts`, or `NULL` if the shard has no values.
#' @noRd
read_shard <- function(shard, as_data = as_shard_data) {
  was_empty <- FALSE
  allow_empty <- function(error) {
    was_empty <<- TRUE
    tryInvokeRestart("ctxtree_allow_empty")
  }
  data <- withCallingHandlers(
    as_in_session(shard$session, {
      x <- shard$read(shard$item)
      if (!is.null(x)) as_data(x)
    }),
    ctxtree_error_empty = allow_empty
  )
  # `begin` and `end` make a series even of nothing.
  is_hollow <- was_empty && all(data$codes %in% c(NA, data$roles$begin, data$roles$end))
  if (length(data$segments$start) > 0 && !is_hollow) data
}

as_shard_data <- function(x) {
  if (is_dts(x)) open_dts(x, "x") else dts(x)
}

#' Read a surveyed shard
#' @param whole A list of the `states` of all the data, and its `total_weight` if it has weights.
#' @return A `ctxtree_dts` in those states, with its weights on the grid of that total.
#' @noRd
read_again <- function(shard, whole) {
  data <- suppressWarnings(read_shard(shard))
  if (is.null(data) || fingerprint(data) != shard$fingerprint) {
    abort_ctxtree(
      "It has changed since it was first read.",
      "Keep files as they are during a fit, and set a seed in a `read` that simulates.",
      "shard"
    )
  }
  data <- use_states(data, whole$states, "x", "Give the shard the same states at each reading.")
  if (!is.null(whole$total_weight)) {
    data$segments$weight <- round_weights(exact_weights(data), whole$total_weight)
  }
  drop_weightless(data)
}

#' A string that depends on the order of neither the states nor the series, since a locale sets both
#' @noRd
fingerprint <- function(data) {
  labels <- enc2utf8(state_labels(data$states))
  sorted <- sort(labels, method = "radix")
  rlang::hash(list(sorted, call_core(ffi_fingerprint, data, match(labels, sorted), arg = "x")))
}

#' By segment: its weight before rounding
#' @noRd
exact_weights <- function(data) {
  data$weights[data$segments$series] %||% data$segments$weight
}

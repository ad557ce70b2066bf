# Reading one shard.

#' Leave to the survey of all the shards what `dts()` cannot judge from one of them
#' @param ... One named value: what the survey needs to know.
#' @return A flag: whether a shard is being read, so that the caller must not judge.
#' @noRd
leave_to_survey <- function(...) {
  restart <- function() TRUE
  withRestarts(ctxtree_leave_to_survey = restart, {
    rlang::signal("", "ctxtree_shard_note", note = list(...))
    FALSE
  })
}

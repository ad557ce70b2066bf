#' @section Options:
#' * `ctxtree.threads`: the number of threads, 2 by default. Results do not depend on it.
#' * `ctxtree.progress_after`: the seconds after which a long computation shows a progress bar, 2
#'   by default; `Inf` for never.
#' * `ctxtree.charset`: `"ascii"` or `"utf8"`, for [draw()]. `mixvlmc.charset` is read when it is
#'   unset; by default UTF-8 is used where the console can show it.
#'
#' @section Limits:
#' Series in memory hold up to 1,000,000,000 values in all; [shards()] hold any number. A context
#' tree has up to 65,535 states. The limits on listings and drawings are on the pages of
#' [contexts()] and [draw()].
#'
#' @section Conditions:
#' Errors have class `ctxtree_error` and one that gives the cause:
#'
#' | class | cause |
#' |---|---|
#' | `ctxtree_error_argument` | An argument has the wrong type or value, or is unknown. |
#' | `ctxtree_error_series` | A series is empty, has one state, or has missing values. |
#' | `ctxtree_error_state` | A value is not among the states. |
#' | `ctxtree_error_limit`, `ctxtree_error_memory` | The job is too large. |
#' | `ctxtree_error_damaged`, `ctxtree_error_version` | A saved object is damaged, or too new. |
#' | `ctxtree_error_impossible` | No filling of a gap, or no route, has any chance. |
#' | `ctxtree_error_shard` | One of the [shards()] failed. |
#' | `ctxtree_error_not_unique`, `ctxtree_error_convergence` | See [stationary()]. |
#'
#' Warnings have class `ctxtree_warning` and one that gives the cause; [dts()] lists those about
#' input.
#' @keywords internal
#' @importFrom rlang %||% is_reference wref_key
"_PACKAGE"

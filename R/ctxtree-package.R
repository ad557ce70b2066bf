#' @section Functions by task:
#' `vignette("ctxtree")` says which model to use for what. Models also have the methods that R users
#' expect, such as `predict()`, `simulate()`, `summary()`, `plot()` and `tidy()`.
#'
#' * **Read data:** [dts()], [is_dts()], [dts_data()], [states()], [shards()].
#' * **Fit one readable tree:** [vlmc()], [tune_vlmc()], [optimal_vlmc()], [cv_vlmc()], [prune()],
#'   [cutoff()], [trim()], [as_vlmc()], [is_vlmc()].
#' * **Predict and score:** [smooth_vlmc()], [surprisal()], [loglikelihood()], [metrics()],
#'   [prequential()].
#' * **Look at a tree:** [ctx_tree()], [is_ctx_tree()], [draw()], [draw_control()],
#'   [charset_ascii()], [charset_utf8()], [contexts()], [context_number()], [depth()].
#' * **Walk among its nodes:** [find_sequence()], [parent()], [children()], [counts()],
#'   [positions()], [as_sequence()], [is_context()], [is_reversed()].
#' * **Ask what a chain will do:** [forecast_probs()], [reach_probs()], [likeliest_route()],
#'   [stationary()], [entropy_rate()], [impute()].
#' * **Add covariates:** [covlmc()], [tune_covlmc()], [covlmc_control()], [as_covlmc()],
#'   [is_covlmc()], [covariate_depth()], [covariate_memory()], [model()], [is_merged()],
#'   [merged_with()].
#' * **Average over trees, and find changes:** [bayes_vlmc()], [evidence()], [top_trees()],
#'   [sample_vlmc()], [changepoints()].
#' * **Compare, cluster and test:** [vlmc_mixture()], [divergence()], [groups_test()],
#'   [order_test()].
#' * **Index texts:** [suffix_tree()], [suffix_trie()], [extend()], [as_explicit()],
#'   [as_suffix_trie()], [has_suffix()], [occurrences()], [count_substrings()], [substrings()],
#'   [longest_repeat()], [longest_common()], [follow()], [active_point()], [final_nodes()],
#'   [suffix_link()].
#'
#' @section Options:
#' * `ctxtree.threads`: the number of threads, 2 by default. Results do not depend on it.
#' * `ctxtree.progress_after`: the seconds after which a long computation shows a progress bar, 2
#'   by default; `Inf` for never.
#' * `ctxtree.changepoints_steps`: the longest search that [changepoints()] starts.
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
#' | `ctxtree_error_covariate` | The covariates do not fit the series or the model. |
#' | `ctxtree_error_context` | The contexts of a stated model are unclear, or miss a past. |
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

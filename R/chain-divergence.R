#' How far apart two models are
#'
#' `divergence()` gives the Kullback-Leibler divergence of `b` from `a` for each value: the mean of
#' `log(P_a(x) / P_b(x)) / length` over the series `x` that `a` draws from an empty past. It is
#' computed exactly, without simulation.
#'
#' The divergence is 0 if the two models predict alike, whatever their trees. It is `Inf` if `a` can
#' draw, within `length` values, something that `b` rules out; a positive `pseudo_count` in `b`
#' prevents that. States are matched by label, and `b` rules out those that it lacks.
#'
#' A series that reaches a [final state][forecast_probs] of `a` is over, and is still divided by
#' `length`. So for series that all end, a generous `length` times the result is the divergence for
#' each whole series. A model with a `begin` opens its series with it. `b` only scores, so it starts
#' anew after a final state that `a` does not have.
#'
#' With `length = Inf` the result is the limit for long series, in which the chain starts anew after
#' a final state. If `a` can settle into several regimes, each counts by the chance that it does.
#'
#' @inheritSection forecast_probs Method and limits
#' @param a A VLMC, fitted or stated. A list of them, or a [vlmc_mixture()], compares every pair.
#' @param b A VLMC if `a` is one, else `NULL`.
#' @param length A whole number of 1 or more, or `Inf`: the length of the series.
#' @param ... Not used.
#' @return For two models, a number, in nats. For many, a [dist][stats::dist()] object labelled by
#'   their names, ready for [stats::hclust()]. Each entry is the mean of the divergences in the two
#'   directions. You are warned if any is infinite.
#' @examples
#' high <- sunspot.month > median(sunspot.month)
#' century <- paste0(time(sunspot.month) %/% 100, "00s")
#' models <- lapply(split(high, century), optimal_vlmc, pseudo_count = 0.5)
#' divergence(models[["1700s"]], models[["1900s"]])
#' divergence(models[["1700s"]], models[["1900s"]], length = 12)
#' divergence(models)
#' @export
divergence <- function(a, b = NULL, length = Inf, ...) {
  check_no_dots(...)
  if (!identical(length, Inf)) {
    length <- check_whole(length, min = 1)
  }
  if (!missing(a) && is_vlmc(a)) {
    return(directed_divergence(open_chain(a, "a"), open_chain(b, "b"), length))
  }
  models <- open_models(a)
  if (!is.null(b)) {
    abort_ctxtree("{.arg b} has no use when {.arg a} holds many models.", "Add it to that list.")
  }
  divergence_table(models, length)
}

open_chain <- function(x, arg) {
  check_chain_size(open_vlmc(x, arg), arg)
}

#' The list of models that `a` holds
#' @noRd
open_models <- function(a) {
  if (!missing(a) && is_mixture(a)) {
    a <- open_mixture(a, "a")$components
  }
  if (missing(a) || !is_list_of_many(a)) {
    abort_no_tree(a, "a", "a fitted VLMC, a list of them or a mixture")
  }
  stats::setNames(Map(open_chain, a, paste0("a[[", seq_along(a), "]]")), names(a))
}

#' A list with a class is one object, unless `by()` made it
#' @noRd
is_list_of_many <- function(x) {
  is.list(x) && length(x) > 0 && (!is.object(x) || inherits(x, "by"))
}

directed_divergence <- function(a, b, length) {
  # A series opens with its `begin`, which `b` can expect only if it has one too.
  opening <- function(model) {
    if (length(begin_states(a)) > 0 && length(begin_states(model)) > 0) {
      first_distribution(model, "observed", integer(), "a")
    }
  }
  source <- chain_of(a, opening(a), if (length < Inf) final_states(a) else integer())
  judge <- chain_of(b, opening(b), integer())
  codes <- match_states(a$states, b$states)
  remedy <- "Use smaller models, or give a finite `length`."
  call_core(ffi_divergence, source, judge, codes, length, arg = "a", remedy = remedy)
}

divergence_table <- function(models, series_length) {
  size <- length(models)
  earlier <- rep(seq_len(size), size - seq_len(size))
  later <- sequence(size - seq_len(size), seq_len(size) + 1L)
  progress <- new_progress()
  on.exit(progress$close())
  values <- vapply(seq_along(earlier), FUN.VALUE = 0, function(pair) {
    progress$report("Comparing models", pair / length(earlier))
    a <- models[[earlier[pair]]]
    b <- models[[later[pair]]]
    (directed_divergence(a, b, series_length) + directed_divergence(b, a, series_length)) / 2
  })
  if (any(values == Inf)) {
    warn_ctxtree(
      "The divergence is infinite for {sum(values == Inf)} pair{?s}, which `hclust()` refuses.",
      "Fit all the models with the same states and a positive {.arg pseudo_count}.",
      "infinite"
    )
  }
  structure(
    values,
    Size = size,
    Labels = names(models),
    Diag = FALSE,
    Upper = FALSE,
    method = "symmetrised Kullback-Leibler",
    class = "dist"
  )
}

#' Fit a variable length Markov chain with covariates
#'
#' Each context of the model has a logistic regression, multinomial beyond two states, of the next
#' state on the covariates of the times before it. The number of lags that it uses is its *memory*,
#' which is at most its length. The covariates of a time never predict the state at that same time.
#' This is the method of Zanin Zambom, Kim and Garcia (2022).
#'
#' With `k` states and `p` terms in a lag, a context of length `d` must occur at least
#' `min_size * (k - 1) * (1 + p * d)` times. Likelihood-ratio tests then go from the leaves up. They
#' drop the oldest lags of a regression, or pool the contexts that differ by their oldest value.
#'
#' `alpha` is the level of **each** test, and there are many. So at the default, a model nearly
#' always keeps some contexts and lags that are noise. [tune_covlmc()] chooses the level by the BIC,
#' and is the better start.
#'
#' @section Covariates:
#' A numeric, `Date`, `POSIXct` or `difftime` column gives one term a lag. A factor, character or
#' logical column gives one for each level that occurs, but the first. Changing the unit or the
#' origin of a column changes no test. haven's labelled numbers are numbers, and their user-missing
#' codes are missing.
#'
#' | series | covariates |
#' |---|---|
#' | one | a data frame with a row for each value |
#' | long format | one data frame, in the same row order |
#' | many, in any form | a list with a data frame for each series, its rows in the order of time |
#' | many, in any form | one data frame with a row for each series |
#'
#' The names of a list, or the row names of a frame, are matched to those of the series. Without
#' names the order is that of the series, which in long format is that of the sorted ids.
#'
#' No lag reaches across a gap or into another series. So the last row of a series, and the rows in
#' and just before a gap, may be `NA`. The `begin` and `end` of [dts()] need no row, and rows given
#' for them are not read. After a `begin`, only columns that are constant within each series count.
#'
#' Doubtful input gets a warning of class `ctxtree_warning_<kind>`:
#'
#' | kind | sign |
#' |---|---|
#' | `redundant` | A column is empty, constant, or a combination of earlier ones. It is left out. |
#' | `numbers`, `dates` | Text holds numbers, such as "1,200" or "n/a" among others, or dates. |
#' | `levels`, `blank` | Nearly every row has its own level, or one looks like a missing value. |
#' | `case`, `spaces`, `stop`, `unicode` | Levels differ only in that way. |
#' | `labelled` | Every number has a label, so the column may hold categories. |
#' | `order` | Rows or data frames may not be in the order in which they are read. |
#' | `root` | No state occurs often enough to be a context. |
#'
#' @section Rules:
#' The `"strict"` rules are those of the paper and of mixvlmc. A node has all its `k` children or
#' none. Siblings collapse into their parent, or *merge* and share a regression. A regression loses
#' its oldest lags until no term is redundant, so a column that is constant within each series
#' limits every memory to 1. Tests count `k - 1` parameters for every term, estimated or not.
#'
#' Under these rules, one rare, unused or final state leaves only the root, and a column that is
#' constant after some state costs that context all its covariates. In these two cases `"strict"`
#' warns, and `"auto"` turns to the `"flexible"` rules. A printed model says which were used.
#'
#' @section Flexible rules:
#' * **Growth.** A node gets the children that occur often enough, unless one state always follows
#'   it. A node that lacks some child is a context too.
#' * **Other rows.** The regression of a node is fitted to the rows that none of its children has.
#'   In a panel, those of the root are the first values and the values after rare states. Its memory
#'   is at most the length that so many rows would allow a context. With fewer than
#'   `min_size * (k - 1)` of them, and at the root of a model with a `begin`, the node predicts by
#'   the frequencies of all its rows.
#' * **Terms.** A regression drops just its aliased terms, the later ones first, as [glm()] does. A
#'   column that is constant within each series enters at lag 1 alone. Beyond lag 3, a lag is tried
#'   only if there are `min_size` rows outside the commonest state for each coefficient.
#' * **Memory.** A regression starts from its longest memory, and drops its oldest lag until a test
#'   keeps one.
#' * **Pooling.** The children that are leaves and do not use their oldest lag are tested together
#'   with the other rows of their parent: one regression against one each, all with the longest
#'   memory that any of them chose. If the test passes, these children are dropped, and their rows
#'   join the other rows. If not, the child least like the rest is set aside, and the test is
#'   repeated. No contexts are marked as merged.
#' * **Parameters.** Tests and criteria count the coefficients that are estimated, so none for a
#'   state that never follows. A test of `m` sets of rows in which `j` states occur has at least
#'   `(m - 1) * (j - 1)` degrees of freedom, as for a contingency table.
#'
#' @section Separation:
#' When the covariates predict some values of a context perfectly, its likelihood has no maximum.
#' Its tests and predictions can still be used, but some coefficients are arbitrarily large. One
#' warning, of class `ctxtree_warning_separated`, names such contexts.
#'
#' @inheritParams ctx_tree
#' @param covariate A data frame, or a list of them: see Covariates.
#' @param alpha A number in (0, 1]: the level of each test. A smaller one gives a smaller model.
#' @param min_size A number of 1 or more: the least count of a context for each of its parameters.
#' @param keep_data A flag: whether to keep the series and covariates, for [prune()], [vcov()]
#'   and [positions()].
#' @param control A list from `covlmc_control()`.
#' @param rules A string: `"auto"`, `"strict"` or `"flexible"`. See Rules.
#' @param pseudo_count A number `c` of 0 or more, so that no new data is impossible. A probability
#'   `p` from a regression on `n` rows becomes `(n * p + c) / (n + k * c)` wherever it is used, as
#'   in [vlmc()]. It changes neither the coefficients nor any test.
#' @param ... Arguments for `covlmc_control()`, if `control` is not given.
#' @param pseudo_obs A number above 0. In a context that one state always follows, it is added to
#'   the count of every state. Elsewhere, a state that never follows has probability 0, but for
#'   `pseudo_count`.
#' @return `covlmc()` returns an object of class `ctxtree_covlmc`, which is a context tree but not a
#'   plain VLMC. It is plain R data; its elements `alpha`, `rules` and `pseudo_count` record the
#'   settings. `is_covlmc()` returns a flag, and `covlmc_control()` a list.
#' @references Zanin Zambom, A., Kim, S. and Garcia, N. L. (2022). Variable length Markov chain with
#'   exogenous covariates. *Journal of Time Series Analysis* 43, 312-328.
#' @seealso [tune_covlmc()]; [forecast_probs()][forecast_probs.ctxtree_covlmc];
#'   `vignette("covariates")`.
#' @examples
#' hot <- airquality$Temp > 80
#' model <- covlmc(hot, airquality["Wind"])
#' model
#' draw(model, model = "full")
#' @export
covlmc <- function(
  x,
  covariate,
  alpha = 0.05,
  min_size = 5L,
  max_depth = 100L,
  keep_data = TRUE,
  control = covlmc_control(...),
  rules = c("auto", "strict", "flexible"),
  pseudo_count = 0,
  ...
) {
  if (!missing(control) || !identical(...names(), "pseudo_obs")) {
    check_no_dots(...)
  }
  alpha <- check_alpha(alpha)
  check_flag(keep_data)
  rules <- check_choice(rules)
  depths <- c(flexible = check_whole(max_depth, max = Inf), strict = max_depth[[1]])
  tree <- grow_covlmc(x, covariate, min_size, depths, control, rules, pseudo_count)
  model <- sweep_model(tree, alpha, is_first = TRUE)
  if (keep_data) model else without_data(model, training_auc(model))
}

#' @rdname covlmc
#' @export
covlmc_control <- function(pseudo_obs = 1) {
  list(pseudo_obs = check_pseudo_count(pseudo_obs, zero = FALSE, "pseudo_obs"))
}

#' @rdname covlmc
#' @export
is_covlmc <- function(x) {
  inherits(x, "ctxtree_covlmc")
}

check_alpha <- function(alpha, arg = rlang::caller_arg(alpha)) {
  if (!is_number(alpha) || alpha <= 0 || alpha > 1) {
    abort_argument(alpha, arg, "a number above 0 and at most 1")
  }
  as.double(alpha)
}

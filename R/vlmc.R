#' Fit a variable length Markov chain
#'
#' `vlmc()` grows a context tree as [ctx_tree()] does, then drops the nodes that predict no better
#' than their parent, as [prune()] does. This is the context algorithm of Bühlmann and Wyner (1999).
#'
#' @inheritParams ctx_tree
#' @inheritParams prune
#' @param prune A flag: whether to prune.
#' @param keep_match A flag: whether to keep the series, for [positions()], [fitted()] and
#'   [residuals()].
#' @param pseudo_count A number of 0 or more, added to the count of each state whenever
#'   probabilities are used, so that no new data is impossible. It changes neither the counts nor
#'   which nodes are kept.
#' @return An object of class `ctxtree_vlmc`, which is a context tree too. Its elements `alpha`,
#'   `cutoff` and `pseudo_count` are numbers that record the settings. `is_vlmc()` returns a flag.
#' @references Bühlmann, P. and Wyner, A. J. (1999). Variable length Markov chains. *Annals of
#'   Statistics* 27, 480-513.
#' @seealso [tune_vlmc()], [optimal_vlmc()] and [cv_vlmc()] choose the size of the model for you.
#' @examples
#' activity <- cut(sunspot.year, c(-Inf, 25, 75, Inf), c("low", "mid", "high"))
#' model <- vlmc(activity, alpha = 0.01)
#' model
#' draw(model)
#' is_vlmc(model)
#' @export
vlmc <- function(
  x,
  alpha = 0.05,
  cutoff = NULL,
  min_size = 2L,
  max_depth = 100L,
  prune = TRUE,
  keep_match = FALSE,
  backend = getOption("mixvlmc.backend", "C++"),
  engine = c("auto", "sort", "ukkonen"),
  pseudo_count = 0,
  ...
) {
  check_no_dots(...)
  growth <- check_growth(min_size, max_depth, engine, backend)
  check_flag(prune)
  check_flag(keep_match)
  pseudo_count <- check_pseudo_count(pseudo_count)
  data <- as_training_set(x, keep_match)
  threshold <- check_threshold(alpha, cutoff, data$states)
  tree <- grow_tree(data, growth, if (prune) threshold$cutoff else 0, keep_match)
  new_vlmc(tree, threshold, pseudo_count)
}

#' @rdname vlmc
#' @export
is_vlmc <- function(x) {
  inherits(x, "ctxtree_vlmc")
}

#' @param threshold A list of `cutoff` and `alpha`.
#' @noRd
new_vlmc <- function(tree, threshold, pseudo_count = tree$pseudo_count) {
  tree$pseudo_count <- pseudo_count
  tree[c("cutoff", "alpha")] <- threshold
  tree$selection <- NULL
  if (is_vlmc(tree)) tree else `class<-`(tree, c("ctxtree_vlmc", "ctxtree_tree"))
}

check_pseudo_count <- function(x, zero = TRUE, arg = "pseudo_count") {
  x <- check_positive(x, zero = zero, arg = arg)
  check_limit(x, 1e15, "extra counts a state", arg, "Give a smaller one.")
  x
}

#' Get a VLMC from a context tree or a model search
#'
#' @param x A context tree, a VLMC, or the result of [tune_vlmc()] or [cv_vlmc()].
#' @param alpha,cutoff Numbers, as in [prune()]. With neither, every node stays.
#' @param pseudo_count A number, as in [vlmc()], or `NULL` to leave it as it is.
#' @param rule A string: `"min"` for the model with the least held-out loss, or `"1se"` for the
#'   smallest one within a standard error of it.
#' @param ... Not used.
#' @return A fitted VLMC.
#' @seealso [as_vlmc.matrix()] states a model by its probabilities.
#' @examples
#' x <- sunspot.year > 50
#' as_vlmc(ctx_tree(x), alpha = 0.01)
#' as_vlmc(tune_vlmc(x))
#' @export
as_vlmc <- function(x, ...) {
  UseMethod("as_vlmc", if_given(x))
}

#' @export
as_vlmc.default <- function(x, ...) {
  abort_argument(x, "x", "a context tree, a model, or a matrix or data frame of probabilities")
}

#' @rdname as_vlmc
#' @export
as_vlmc.ctxtree_tree <- function(x, alpha = NULL, cutoff = NULL, pseudo_count = NULL, ...) {
  check_no_dots(...)
  tree <- open_tree(x, "x")
  if (!is.null(c(alpha, cutoff, pseudo_count))) {
    check_counted(tree, "x", "State another model, from a changed `coef(x)`.")
  }
  tree$pseudo_count <- check_pseudo_count(pseudo_count %||% tree$pseudo_count)
  if (is_vlmc(tree) && is.null(alpha) && is.null(cutoff)) {
    return(tree)
  }
  prune_further(tree, check_threshold(alpha %||% 1, cutoff, tree$states))
}

#' @rdname as_vlmc
#' @export
as_vlmc.ctxtree_tune <- function(x, ...) {
  check_no_dots(...)
  open_search(x, "x")$best_model
}

#' @rdname as_vlmc
#' @export
as_vlmc.ctxtree_cv <- function(x, rule = c("min", "1se"), ...) {
  check_no_dots(...)
  rule <- check_choice(rule)
  x <- open_search(x, "x")
  if (rule == "min") x$best_model else prune(x$best_model, cutoff = x$cutoff_1se)
}

#' The package generics has a `prune()` too, which can mask ours. R's check takes its methods for
#' those of our own, so each class is registered with both.
#' @evalNamespace generics_prune_lines()
#' @noRd
prune_for_generics <- function(tree, ...) {
  if (missing(tree)) prune(...) else prune(tree, ...)
}

generics_prune_lines <- function() {
  classes <- paste0("ctxtree_", c("tree", "tune", "cv"))
  c(
    namespace_lines("generics::prune", classes, "prune_for_generics"),
    namespace_lines("prune", classes, "prune.default")
  )
}

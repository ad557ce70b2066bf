#' Choose a VLMC with covariates by an information criterion
#'
#' `tune_covlmc()` fits a large model, then [prunes][prune.ctxtree_covlmc] it again and again, each
#' time just enough to turn one test. It keeps the model with the least BIC or AIC, the later of
#' equals. A regression that many models share is fitted once.
#'
#' With `initial = "truncated"`, every model leaves out as many values as the first one does, as in
#' [tune_vlmc()]. The criteria use the maximised likelihood, which `pseudo_count` does not change.
#'
#' @inheritParams covlmc
#' @inheritParams tune_vlmc
#' @param x One or many series, as for [covlmc()]. For `as_covlmc()`, the result of `tune_covlmc()`
#'   or a VLMC with covariates.
#' @param covariate A data frame, or a list of them, as for [covlmc()].
#' @param alpha_init A number in (0, 1]: the level for the large model. `NULL` stands for 0.5.
#' @param max_depth A whole number. Under strict rules it has no effect: the tree grows as deep as
#'   `min_size` allows. Under flexible rules growth stops there or at 100, whichever is more, with a
#'   warning if the chosen model is that deep.
#' @param save A string: `"best"` keeps the chosen model, `"initial"` also the large one, and
#'   `"all"` every model.
#' @param trimming,best_trimming Strings: `"full"` and `"partial"` [trim][trim.ctxtree_covlmc]
#'   models, and `"none"` leaves them their data. `best_trimming` is for the chosen and the large
#'   model, and `trimming` for the others.
#' @param ... Not used.
#' @return `tune_covlmc()` returns a list of classes `ctxtree_covlmc_tune` and `ctxtree_tune`:
#' * `best_model`: a VLMC with covariates, which `as_covlmc()` returns too;
#' * `criterion`, `initial`: strings;
#' * `results`: a data frame with a row for each model, and columns `alpha`, `depth`,
#'   `nb_contexts`, `loglikelihood`, `cov_depth`, `AIC` and `BIC`;
#' * `saved_models`: on request, a list of `initial`, the large model, and `all`, the others.
#'
#' It prints, plots, draws, predicts and simulates as the result of [tune_vlmc()] does.
#' @examples
#' tuned <- tune_covlmc(airquality$Temp > 80, airquality["Wind"])
#' summary(tuned)
#' draw(as_covlmc(tuned))
#' @export
tune_covlmc <- function(
  x,
  covariate,
  criterion = c("BIC", "AIC"),
  initial = c("truncated", "specific", "extended"),
  alpha_init = NULL,
  min_size = 5,
  max_depth = 100,
  verbose = 0,
  save = c("best", "initial", "all"),
  trimming = c("full", "partial", "none"),
  best_trimming = c("none", "partial", "full"),
  control = covlmc_control(),
  rules = c("auto", "strict", "flexible"),
  pseudo_count = 0,
  ...
) {
  check_no_dots(...)
  criterion <- check_choice(criterion)
  save <- check_choice(save)
  trimming <- check_choice(trimming)
  best_trimming <- check_choice(best_trimming)
  alpha <- check_alpha(alpha_init %||% 0.5, "alpha_init")
  rules <- check_choice(rules)
  depths <- c(strict = Inf, flexible = max(check_whole(max_depth, max = Inf), least_tuning_depth))
  verbose <- if (rlang::is_bool(verbose)) verbose else check_whole(verbose) > 0
  tree <- grow_covlmc(x, covariate, min_size, depths, control, rules, pseudo_count)
  initial <- check_initial(initial, tree$several_segments)
  # It refuses weights that are too small for the BIC.
  bic_penalty(tree$data)

  fitter <- new_fitter(tree, "x")
  on.exit(fitter$close())
  path <- walk_levels(tree, fitter, alpha, initial, criterion, save == "all", verbose)
  as_model <- function(step, trimming) {
    model <- new_covlmc(tree, fitter, step$tests, step$alpha)
    if (trimming == "none") model else without_data(model)
  }
  fields <- list(
    best_model = warn_of_separation(as_model(path$best, best_trimming)),
    criterion = criterion,
    initial = initial,
    results = path$results
  )
  if (is_flexible(tree) && depth(fields$best_model) == depths[["flexible"]]) {
    warn_ctxtree(
      "The chosen model reaches the depth of {depths[['flexible']]} at which growth stopped.",
      "Raise {.arg max_depth} to let it go deeper.",
      "depth"
    )
  }
  if (save != "best") {
    fields$saved_models <- list(initial = as_model(path$steps[[1]], best_trimming))
    fields$saved_models$all <- if (save == "all") lapply(path$steps[-1], as_model, trimming)
  }
  fields$format_version <- format_version
  structure(fields, class = c("ctxtree_covlmc_tune", "ctxtree_tune"))
}

#' Under flexible rules a long run is a long branch, so a tuning stops here unless asked to go on
#' @noRd
least_tuning_depth <- 100

#' @rdname tune_covlmc
#' @export
as_covlmc <- function(x, ...) {
  check_no_dots(...)
  is_tuning <- !missing(x) && inherits(x, "ctxtree_covlmc_tune")
  if (is_tuning) open_search(x, "x")$best_model else open_covlmc(x, "x")
}

# The models that `tune_vlmc(save = "all")` keeps.

#' Models that hold only a cutoff, until `open_tree()` prunes the tree that they share. An
#' environment keeps it shared in a saved file too.
#' @noRd
deferred_models <- function(model, thresholds) {
  shared <- rlang::new_environment(list(model = model))
  new_deferred <- function(cutoff, alpha) {
    fields <- list(
      format_version = format_version,
      deferred = shared,
      cutoff = cutoff,
      alpha = alpha
    )
    `class<-`(fields, class(model))
  }
  .mapply(new_deferred, thresholds[c("cutoff", "alpha")], NULL)
}

complete_deferred <- function(x, arg) {
  source <- if (is.environment(x$deferred)) x$deferred$model
  if (
    !is_vlmc(source) ||
      !is.null(source$deferred) ||
      !isTRUE(is_number(x$cutoff) && x$cutoff >= 0) ||
      !is_number(x$alpha)
  ) {
    abort_damaged(arg, "it has lost the model that it is pruned from")
  }
  prune_at(open_tree(source, arg), list(cutoff = x$cutoff, alpha = x$alpha))
}

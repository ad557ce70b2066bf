# A covariate model for broom. `?coef.ctxtree_covlmc` describes the tables.

#' @rawNamespace S3method(generics::tidy, ctxtree_covlmc, tidy_covlmc)
tidy_covlmc <- function(
  x,
  conf.int = FALSE, # nolint: object_name_linter.
  conf.level = 0.95, # nolint: object_name_linter.
  exponentiate = FALSE,
  ...
) {
  check_no_dots(...)
  check_level(conf.level)
  table <- coefficient_table(open_covlmc(x, "x"))
  table <- c(table, if (check_flag(conf.int)) wald_limits(table, conf.level))
  if (check_flag(exponentiate)) {
    scaled <- names(table) %in% c("estimate", "conf.low", "conf.high")
    table[scaled] <- lapply(table[scaled], exp)
  }
  new_tidy_table(table)
}

#' @export
glance_columns.ctxtree_covlmc <- function(model) {
  c(NextMethod(), covariate_depth = covariate_depth(model), alpha = model$alpha)
}

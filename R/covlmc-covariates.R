# Covariates: what a model records of them, and their values as the core reads them.

#' @param data A `ctxtree_dts`.
#' @return A list of two:
#' * `covariates`: by column, its `name`, `kind`, `levels` (none for numbers) and `spread`;
#' * `values`: by column, a double vector or the codes of levels, lined up with `data`.
#' @noRd
training_covariates <- function(covariate, data) {
  table <- align_frames(covariate, data, "covariate")
  names <- unique(unlist(lapply(table$frames, names)))
  is_repeated <- vapply(table$frames, function(frame) anyDuplicated(names(frame)) > 0, NA)
  if (length(names) == 0 || anyNA(names) || !all(nzchar(names)) || any(is_repeated)) {
    abort_ctxtree(
      "{.arg covariate} has no column, or one without a name of its own.",
      "Give one or more columns with distinct names. `vlmc()` needs no covariate.",
      "covariate"
    )
  }
  counted <- drop_weightless(data)
  columns <- lapply(names, function(name) {
    column <- checked_column(table, name, data)
    seen <- within_segments(column$values, counted)
    if (column$kind != "categories") {
      return(c(column, spread = checked_spread(seen, table, name)))
    }
    used <- which(tabulate(seen, length(column$levels)) > 0 | is.logical(column$levels))
    column$values <- match(column$values, used)
    column$levels <- state_labels(column$levels[used])
    c(column, spread = 1)
  })
  field <- function(name) lapply(columns, `[[`, name)
  covariates <- list(
    name = as_utf8(names, "covariate"),
    kind = unlist(field("kind")),
    levels = field("levels"),
    spread = unlist(field("spread"))
  )
  list(covariates = covariates, values = field("values"))
}

#' The `values` of new covariates, coded as those of `model`
#' @inheritParams align_frames
#' @noRd
new_covariates <- function(covariate, data, model, arg, is_enough = `==`) {
  table <- align_frames(covariate, data, arg, is_enough)
  recode_column <- function(name, kind, levels, ...) {
    column <- checked_column(table, name, data)
    if (column$kind != kind) {
      problem <- paste("holds", column$kind, "but was fitted with", kind)
      abort_column(table, name, problem, "Convert it.")
    }
    if (kind != "categories") {
      return(column$values)
    }
    codes <- match(state_labels(column$levels), levels)[column$values]
    index <- first_within_segments(is.na(codes), data)
    if (!is.na(index)) {
      level <- quote_labels(column$levels[column$values[index]])
      problem <- paste("has the unknown level", level, "in", table$describe(index))
      abort_column(table, name, problem, paste0("The levels are ", quote_labels(levels), "."))
    }
    codes
  }
  .mapply(recode_column, model$covariates, NULL)
}

#' `newdata` and `newcov` in the model's codes, or else those that the model keeps
#' @param arg A string: the name of the argument that holds the series.
#' @return A list of `data` and `values`.
#' @noRd
given_covariates <- function(model, newdata, newcov, arg = "newdata") {
  if (!missing(newdata)) {
    data <- as_new_data(newdata, model, arg)
    return(list(data = data, values = new_covariates(newcov, data, model, "newcov")))
  }
  if (!missing(newcov) || is.null(model$data)) {
    abort_ctxtree(
      "{.arg {arg}} is missing.",
      "Give it with {.arg newcov}, or neither for a model fitted with `keep_data = TRUE`."
    )
  }
  list(data = model$data, values = model$covariate_values)
}

core_covariates <- function(model, values) {
  list(values = values, levels = lengths(model$covariates$levels))
}

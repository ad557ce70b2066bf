# Covariates: what a model records of them, and their values as the core reads them.

#' @param data A `ctxtree_dts`.
#' @param most_terms A number: with more terms in a lag, no context can have a regression.
#' @return A list of two:
#' * `covariates`: by column, its `name`, `kind`, `levels` (none for numbers), `spread`, and whether
#'   it is `fixed` within each series;
#' * `covariate_values`: by column, a double vector or the codes of levels, lined up with `data`.
#' @noRd
training_covariates <- function(covariate, data, most_terms) {
  layout <- series_layout(data)
  table <- align_frames(covariate, layout, "covariate", by_series = length(data$lengths) > 1)
  counted <- if (all(data$segments$weight > 0)) layout else series_layout(drop_weightless(data))
  if (length(counted$begins) > 0) {
    counted$read <- setdiff(counted$read, counted$begins)
  }
  columns <- lapply(column_names(table), training_column, table, counted)
  columns <- drop_combinations(columns[lengths(columns) > 0], table, counted, most_terms)
  list(covariates = describe_columns(columns), covariate_values = lapply(columns, `[[`, "values"))
}

column_names <- function(table) {
  names <- unique(unlist(lapply(table$frames, names)))
  is_repeated <- vapply(table$frames, function(frame) anyDuplicated(names(frame)) > 0, NA)
  if (length(names) == 0 || anyNA(names) || !all(nzchar(names)) || any(is_repeated)) {
    abort_ctxtree(
      "{.arg covariate} has no column, or one without a name of its own.",
      "Give one or more columns with distinct names. `vlmc()` needs no covariate.",
      "covariate"
    )
  }
  names
}

#' @param counted The layout of the series that have a weight, whose begins are not `read`.
#' @return A list from `read_column()` with `fixed` and `spread`, or `NULL` if it is left out.
#' @noRd
training_column <- function(name, table, counted) {
  column <- read_column(table, name)
  if (anyNA(column$values) && all(is.na(column$values[counted$read]))) {
    return(leave_out(table, name, "is empty"))
  }
  column$fixed <- is_fixed(column$values, counted)
  column$values <- checked_values(column, table, column$fixed)
  read <- column$values[counted$read]
  extent <- if (length(read) > 0) max(read) - min(read) else 0
  if (extent == 0) {
    value <- if (column$kind == "categories") as.character(column$levels[read[1]]) else read[1]
    is_blank <- is.na(value) || !nzchar(trimws(value))
    problem <- if (is_blank) "is empty" else paste("is always", describe(value))
    return(leave_out(table, name, problem))
  }
  if (extent < 1e-100) {
    abort_column(table, name, "varies by less than 1e-100", "Scale it up.")
  }
  column <- if (column$kind == "categories") {
    c(drop_unused_levels(column, counted), spread = 1)
  } else {
    c(column, spread = inside_spread(column$values, counted))
  }
  warn_of_odd_column(column, table)
  column
}

inside_spread <- function(values, layout) {
  if (length(layout$inside) < length(values)) {
    values <- values[layout$inside]
  }
  stats::sd(values, na.rm = anyNA(values))
}

leave_out <- function(table, name, problem) {
  problem <- paste(problem, "in the rows that are read, so it is left out")
  warn_of_column(table, name, problem, "Check it, or drop it yourself.", "redundant")
  NULL
}

is_fixed <- function(values, layout) {
  if (length(layout$lengths) == 1) {
    return(FALSE)
  }
  known <- layout$inside[!is.na(values[layout$inside])]
  !any(diff(values[known]) != 0 & diff(series_at(layout, known)) == 0, na.rm = TRUE)
}

#' A level that only a series without weight has acts as the reference, by its code of 0
#' @noRd
drop_unused_levels <- function(column, counted) {
  is_used <- tabulate(column$values[counted$inside], length(column$levels)) > 0
  column$values <- (cumsum(is_used) * is_used)[column$values]
  column$levels <- state_labels(column$levels[is_used])
  column
}

drop_combinations <- function(columns, table, counted, most_terms) {
  covariates <- describe_columns(columns)
  if (length(columns) < 2 || lag_width(covariates) > most_terms) {
    return(columns)
  }
  values <- lapply(columns, `[[`, "values")
  is_redundant <- count_terms(covariates, values, counted$read)$estimable == 0
  for (column in columns[is_redundant]) {
    leave_out(table, column$name, "is a combination of the columns before it")
  }
  columns[!is_redundant]
}

#' By column: the terms that are `present`, and those that are `estimable`, in some rows
#' @param values A list of one or more columns.
#' @param rows An integer vector of indices into them.
#' @noRd
count_terms <- function(covariates, values, rows) {
  columns <- core_covariates(covariates, values, length(values[[1]]))
  count <- function(rows) call_core(ffi_count_terms, columns, rows, arg = "covariate")
  # What a sample of the rows can estimate, all of them can.
  sampled <- if (length(rows) > 1e4) count(rows[seq(1, length(rows), length.out = 2000)])
  if (identical(sampled$estimable, column_widths(covariates))) sampled else count(rows)
}

describe_columns <- function(columns) {
  field <- function(name, type) vapply(columns, `[[`, type, name)
  list(
    name = as_utf8(field("name", ""), "covariate"),
    kind = field("kind", ""),
    levels = lapply(columns, `[[`, "levels"),
    spread = field("spread", 0),
    fixed = field("fixed", NA)
  )
}

#' By column: whether it is constant within each series. An older model does not know.
#' @noRd
fixed_columns <- function(model) {
  model$covariates$fixed %||% logical(length(model$covariates$name))
}

#' The values of new covariates, coded as those of `model`
#' @inheritParams align_frames
#' @noRd
new_covariates <- function(covariate, layout, model, arg, is_enough = `==`) {
  fixed <- fixed_columns(model)
  # For one series, a single row is more likely a slip than a covariate that has stopped changing.
  by_series <- length(layout$lengths) > 1 || all(fixed)
  table <- align_frames(covariate, layout, arg, by_series, is_enough)
  recode_column <- function(name, kind, levels, is_fixed) {
    column <- read_column(table, name)
    if (!column$kind %in% c(kind, "")) {
      problem <- paste("holds", column$kind, "but was fitted with", kind)
      abort_column(table, name, paste0(problem, such_as(column$levels)), conversion(kind))
    }
    if (kind == "categories") {
      column$values <- known_levels(column, levels, table)
    }
    checked_values(column, table, is_fixed)
  }
  columns <- c(model$covariates[c("name", "kind", "levels")], list(is_fixed = fixed))
  .mapply(recode_column, columns, NULL)
}

#' @return The values of a column, as indices into `levels`.
#' @noRd
known_levels <- function(column, levels, table) {
  codes <- match(state_labels(column$levels), levels)[column$values]
  is_unknown <- is.na(codes) & !is.na(column$values)
  index <- if (any(is_unknown)) table$inside[match(TRUE, is_unknown[table$inside])] else NA
  if (!is.na(index)) {
    level <- quote_labels(column$levels[column$values[index]])
    problem <- paste("has the unknown level", level, "in", describe_row(table, index))
    remedy <- paste0("Recode it as one of the model's levels: ", quote_labels(levels), ".")
    abort_column(table, column$name, problem, remedy)
  }
  codes
}

core_covariates <- function(covariates, values, length) {
  list(values = values, levels = lengths(covariates$levels), length = length)
}

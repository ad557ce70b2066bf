# The terms that covariates give at each lag.

#' The terms of the first `memory` lags, in the order of a state's coefficients
#' @return A list of vectors, with the intercept first: `covariate`, `level`, `lag`, `name` and
#'   `spread`.
#' @noRd
covariate_terms <- function(covariates, memory) {
  levels <- lapply(covariates$levels, function(levels) if (length(levels)) levels[-1] else NA)
  column <- rep(rep(seq_along(levels), lengths(levels)), memory)
  level <- rep(as.character(unlist(levels)), memory)
  lag <- rep(seq_len(memory), each = lag_width(covariates))
  name <- paste0(
    covariates$name[column],
    "_",
    lag,
    replace(level, is.na(level), ""),
    recycle0 = TRUE
  )
  list(
    covariate = c(NA, covariates$name[column]),
    level = c(NA, level),
    lag = c(0L, lag),
    name = c("(Intercept)", name),
    spread = c(NA, covariates$spread[column])
  )
}

#' By column: the number of its terms in one lag
#' @noRd
column_widths <- function(covariates) {
  count <- lengths(covariates$levels)
  count - 1L + 2L * (count == 0L)
}

lag_width <- function(covariates) {
  sum(column_widths(covariates))
}

#' Names without the lag, such as `wind` or `day[TRUE]`
#' @noRd
term_titles <- function(terms) {
  paste0(terms$covariate, ifelse(is.na(terms$level), "", paste0("[", terms$level, "]")))
}

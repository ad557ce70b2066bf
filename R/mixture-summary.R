#' Describe a mixture
#'
#' `summary()` says how large the components are, how clearly the series of the fit belong to them,
#' and how they differ in their states.
#'
#' broom's `tidy(x, ...)` stacks the [tables of the components][as.data.frame.ctxtree_tree], after
#' the columns `component` (a factor) and `proportion`. It takes the same arguments as for a VLMC;
#' intervals treat the series' membership as known. A smooth component is described by its
#' [as_vlmc()].
#'
#' @param object,x The result of [vlmc_mixture()].
#' @param ... Not used.
#' @return `summary()` returns a list of class `ctxtree_mixture_summary`:
#' * `heading`: the first lines of its printout;
#' * `components`: a data frame of each `component`, its `proportion`, its `contexts` and `depth`,
#'   the number of `series` for which it is the likeliest, and their mean posterior probability,
#'   `certainty`;
#' * `shares`: a matrix with the share of each state (a column) in each component;
#' * `results`: as in the mixture.
#'
#' `print()` returns `x` invisibly.
#' @examples
#' words <- dts(tolower(c(state.name, month.name)), sep = "")
#' summary(vlmc_mixture(words, groups = rep(c("state", "month"), c(50, 12))))
#' @export
summary.ctxtree_mixture <- function(object, ...) {
  check_no_dots(...)
  mixture <- open_mixture(object, "object")
  trees <- lapply(mixture$components, component_vlmc)
  likeliest <- max.col(mixture$posterior, "first")
  series <- tabulate(likeliest, length(trees))
  chances <- mixture$posterior[cbind(seq_along(likeliest), likeliest)]
  members <- list(series = series, certainty = sum_by(chances, likeliest, length(trees)) / series)
  fields <- list(
    heading = mixture_heading(mixture),
    components = new_table(c(component_columns(mixture), tree_columns(trees), members)),
    shares = root_shares(trees),
    results = mixture$results
  )
  structure(fields, class = "ctxtree_mixture_summary")
}

#' @rdname summary.ctxtree_mixture
#' @export
print.ctxtree_mixture <- function(x, ...) {
  mixture <- open_mixture(x, "x")
  sizes <- if (is_vlmc(mixture$components[[1]])) tree_columns(mixture$components)
  writeLines(mixture_heading(mixture))
  print_components(c(component_columns(mixture), sizes), mixture)
  invisible(x)
}

#' @export
print.ctxtree_mixture_summary <- function(x, ...) {
  writeLines(x$heading)
  print_components(as.list(x$components), x)
  print_shares(x$shares)
  if (NROW(x$results) > 1) {
    writeLines(c("", "Numbers of clusters tried"))
    print(x$results, row.names = FALSE)
  }
  invisible(x)
}

#' @rawNamespace S3method(generics::tidy, ctxtree_mixture, tidy_mixture)
tidy_mixture <- function(x, ...) {
  mixture <- open_mixture(x, "x")
  tables <- lapply(lapply(unname(mixture$components), component_vlmc), tidy_vlmc, ...)
  owners <- lapply(component_columns(mixture), rep, vapply(tables, nrow, 0L))
  new_tidy_table(c(owners, do.call(rbind, tables)))
}

component_columns <- function(mixture) {
  labels <- names(mixture$components)
  list(component = factor(labels, labels), proportion = unname(mixture$proportions))
}

tree_columns <- function(trees) {
  trees <- unname(trees)
  list(contexts = as_count(vapply(trees, context_number, 0)), depth = vapply(trees, depth, 0L))
}

#' @param x A mixture or its summary.
#' @noRd
component_kind <- function(x) {
  if (is.null(x$results)) "group" else "cluster"
}

mixture_heading <- function(mixture) {
  count <- length(mixture$components)
  parts <- paste0(count, " ", component_kind(mixture), if (count > 1) "s")
  tried <- mixture$results$k
  choice <- if (length(tried) > 1) paste(", the best of k =", toString(tried, 40))
  scores <- signif(c(mixture$loglik, stats::BIC(mixture$loglik)), 7)
  models <- if (is_vlmc(mixture$components[[1]])) "VLMCs" else "smooth VLMCs"
  c(
    paste("Mixture of", models, "on", list_states(mixture$components[[1]]$states)),
    paste0(" ", parts, " of ", format_count(nrow(mixture$posterior)), " series", choice),
    paste0(" Log-likelihood: ", scores[1], if (!is.na(scores[2])) paste0(" (BIC: ", scores[2], ")"))
  )
}

print_components <- function(columns, x) {
  names(columns)[1] <- component_kind(x)
  lines <- function(values, name) {
    text <- if (is.factor(values)) {
      display_labels(levels(values))
    } else if (name %in% c("proportion", "certainty")) {
      sprintf("%.3f", values)
    } else {
      format_count(values)
    }
    format(c(name, text), justify = "right")
  }
  writeLines(do.call(paste, c("", unname(Map(lines, columns, names(columns))))))
}

#' Summarise a VLMC with covariates
#'
#' @param object A VLMC with covariates.
#' @param ... Not used.
#' @return A list of class `ctxtree_covlmc_summary`. Besides the elements of
#'   [a tree's summary][print.ctxtree_tree], it has the level `alpha`; the `rules` that were used;
#'   the `pseudo_count`; the states that flexible rules found too `rare` for a context; the names of
#'   the `covariates`; `no_cov`, the number of contexts that use none; and `max_hsize`, the longest
#'   memory. Over the contexts that use covariates, `avg_hsize` is the mean memory and `delta` the
#'   mean of the length less the memory; both are `NaN` if there is none.
#' @examples
#' summary(covlmc(airquality$Temp > 80, airquality["Wind"]))
#' @export
summary.ctxtree_covlmc <- function(object, ...) {
  model <- open_covlmc(object, "object")
  contexts <- take_rows(model$nodes[c("memory", "depth")], !is_complete(model))
  using <- take_rows(contexts, contexts$memory > 0)
  fields <- list(
    alpha = model$alpha,
    rules = model$rules %||% "strict",
    pseudo_count = model$pseudo_count,
    rare = decode(model$rare %||% integer(), model$states),
    covariates = model$covariates$name,
    no_cov = sum(contexts$memory == 0),
    avg_hsize = mean(using$memory),
    max_hsize = max(contexts$memory),
    delta = mean(using$depth - using$memory)
  )
  structure(c(NextMethod(), fields), class = c("ctxtree_covlmc_summary", "ctxtree_summary"))
}

#' @export
tree_settings.ctxtree_covlmc_summary <- function(x) {
  columns <- if (length(x$covariates) > 0) list_states(x$covariates) else "none"
  lines <- c(
    paste("Covariates:", sub(" states)$", " columns)", columns)),
    paste("Rules:", x$rules %||% "strict"),
    if (length(x$rare) > 0) paste("Too rare for a context:", list_states(x$rare)),
    paste("cutoff in quantile scale:", signif(x$alpha, 4)),
    NextMethod()$lines
  )
  list(kind = "VLMC with covariates context tree", lines = lines)
}

#' @export
print.ctxtree_covlmc_summary <- function(x, ...) {
  NextMethod()
  writeLines(paste(" Contexts without covariates:", x$no_cov))
  if (x$max_hsize > 0) {
    figures <- c("Maximum memory:", "Average memory:", "Average of context length less memory:")
    values <- signif(c(x$max_hsize, x$avg_hsize, x$delta), 4)
    writeLines(c(" In contexts with covariates:", paste(" ", figures, values)))
  }
  invisible(x)
}

#' Simulate series from a mixture or a posterior
#'
#' Each series comes as a whole from one model. A mixture chooses a component by its probability
#' given `init`, or given an observed first value. A posterior draws a new model for each series, as
#' [sample_vlmc()] does, so the series carry the doubt about the tree and its probabilities.
#'
#' @inheritParams simulate.ctxtree_vlmc
#' @param object The result of [vlmc_mixture()] or [bayes_vlmc()].
#' @param burnin A whole number: how many values to draw and discard before each series. `"auto"`
#'   stands for 64 times the contexts of the largest component, or of the posterior's best model.
#' @inherit simulate.ctxtree_vlmc return
#' @examples
#' x <- sunspot.year > 50
#' simulate(bayes_vlmc(x), 20, seed = 1, burnin = "auto")
#'
#' words <- dts(tolower(c(state.name, month.name)), sep = "", end = ".")
#' mixture <- vlmc_mixture(words, groups = rep(c("state", "month"), c(50, 12)))
#' drawn <- simulate(mixture, rep(20, 5), seed = 1, start = "observed", until = ".")
#' vapply(drawn, paste, "", collapse = "")
#' @export
simulate.ctxtree_mixture <- function(
  object,
  nsim = 1,
  seed = NULL,
  init = NULL,
  burnin = 0L,
  sample = c("fast", "slow", "R"),
  start = c("root", "observed"),
  until = NULL,
  ...
) {
  check_no_dots(...)
  model <- as_source(open_model(object, "object"))
  if (identical(burnin, "auto")) {
    trees <- lapply(model[["components"]] %||% list(object), component_vlmc)
    burnin <- 64 * max(vapply(trees, context_number, 0))
  }
  simulate_series(model, nsim, seed, init, burnin, sample, start, until)
}

#' @rdname simulate.ctxtree_mixture
#' @export
simulate.ctxtree_bayes <- simulate.ctxtree_mixture

#' Give a mixture or a posterior the fields that `simulate_series()` reads
#' @noRd
as_source <- function(model) {
  if (is_mixture(model)) {
    first <- model$components[[1]]
    starts <- rowSums(component_starts(model))
    model[c("states", "roles", "starts")] <- list(first$states, first[["roles"]], starts)
    model
  } else {
    set_boundaries(replace(model, "states", list(model$data$states)), model$data)
  }
}

#' A matrix of weights, by first state and component
#' @noRd
component_starts <- function(mixture) {
  starts <- function(model) model[["starts"]] %||% first_values(model, "object")
  do.call(cbind, lapply(mixture$components, starts))
}

#' @export
draw_codes.ctxtree_mixture <- function(model, request) {
  count <- length(request$lengths)
  chances <- if (length(request$first) > 0) {
    component_starts(model)[request$first, , drop = FALSE]
  } else if (length(request$init) > 0) {
    given <- one_series(request$init, model$states)
    take_items(score_series(model$components, model$proportions, given)$posterior, rep(1L, count))
  } else {
    matrix(model$proportions, count, length(model$components), byrow = TRUE)
  }
  # The first of independent exponential clocks to ring wins in proportion to its rate.
  owners <- max.col(chances / stats::rexp(length(chances)), "first")
  series <- split(seq_len(count), owners)
  draw_from_each(model$components[as.integer(names(series))], series, request)
}

#' @export
draw_codes.ctxtree_bayes <- function(model, request) {
  draw_one <- function(series) draw_from_each(draw_models(model, 1L), list(series), request)
  bind_rows(lapply(seq_along(request$lengths), draw_one))
}

#' @param series A list with, for each of the `models`, the indices of the series that it draws.
#' @return As from `draw_codes()`, in the order of those indices.
#' @noRd
draw_from_each <- function(models, series, request) {
  draw_own <- function(model, own) {
    request$lengths <- request$lengths[own]
    request$first <- if (length(request$first) > 0) request$first[own] else integer()
    draw_codes(model, request)
  }
  drawn <- bind_rows(Map(draw_own, models, series))
  sorted <- order(unlist(series))
  lengths <- drawn$lengths[sorted]
  index <- sequence(lengths, series_starts(drawn$lengths)[sorted])
  list(codes = drawn$codes[index], lengths = lengths)
}

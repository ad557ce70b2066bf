#' A small model of each kind that predicts values, as a function that asks it a question
#' @return A named list of functions of a generic, new data and further arguments.
every_model <- function(x = activity[1:200]) {
  wave <- function(x) data.frame(z = sin(seq_along(x)))
  halves <- list(x[1:100], x[101:200])
  models <- list(
    vlmc = vlmc(x, alpha = 0.01, pseudo_count = 0.5),
    covlmc = suppressWarnings(covlmc(x, wave(x), alpha = 0.01)),
    bayes = bayes_vlmc(x, 3),
    mixture = vlmc_mixture(halves, groups = c("a", "b")),
    cv = withr::with_seed(1, cv_vlmc(x))
  )
  lapply(models, function(model) {
    function(generic, newdata, ...) {
      if (is_covlmc(model)) {
        generic(model, newdata = newdata, ..., newcov = wave(newdata))
      } else {
        generic(model, newdata = newdata, ...)
      }
    }
  })
}

#' By Bayes' rule for each past: a matrix of the probabilities of the states before each of `x`
slow_mixed_probs <- function(mixture, x) {
  each <- lapply(mixture$components, predict, x, "probs", final_pred = FALSE)
  t(vapply(seq_along(x), FUN.VALUE = each[[1]][1, ], function(time) {
    past <- cbind(seq_len(time - 1), match(x[seq_len(time - 1)], states(mixture)))
    weights <- prop.table(mixture$proportions * vapply(each, function(p) prod(p[past]), 0))
    Reduce(`+`, Map(function(probs, weight) weight * probs[time, ], each, weights))
  }))
}

#' The probabilities from which `ask`, an item of `every_model()`, must answer about `x`
value_probs <- function(ask, x) {
  model <- environment(ask)$model
  if (inherits(model, "ctxtree_mixture")) {
    slow_mixed_probs(model, x)
  } else {
    ask(predict, x, type = "probs", final_pred = FALSE)
  }
}

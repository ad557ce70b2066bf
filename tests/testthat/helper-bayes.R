# Bayesian trees by enumeration. A model is a list of its leaves, each a vector of codes.

all_models <- function(k, max_depth, word = integer()) {
  if (length(word) == max_depth) {
    return(list(list(word)))
  }
  splits <- list(list())
  for (state in seq_len(k)) {
    below <- all_models(k, max_depth, c(state, word))
    splits <- unlist(lapply(splits, function(left) lapply(below, c, left)), recursive = FALSE)
  }
  c(list(list(word)), splits)
}

model_name <- function(leaves) {
  toString(sort(vapply(leaves, node_name, ""), method = "radix"))
}

#' @param case A list as from `random_case()`, with `max_depth`, `beta` and `concentration`.
#' @return A list of the `models`, their `log_prior` and `log_posterior`, the `evidence`, and a
#'   function that gives the `counts` of a word.
oracle_posterior <- function(case) {
  scored <- Filter(function(seen) length(seen$past) >= case$max_depth, oracle_observations(case))
  known <- list()
  counts <- function(word) {
    name <- node_name(word)
    known[[name]] <<- known[[name]] %||%
      Reduce(init = numeric(case$k), x = scored, function(sum, seen) {
        follows <- all(utils::tail(seen$past, length(word)) == word)
        sum + follows * seen$weight * (seq_len(case$k) == seen$value)
      })
  }
  log_beta <- function(shape) sum(lgamma(shape)) - lgamma(sum(shape))
  log_marginal <- function(word) {
    log_beta(counts(word) + case$concentration) - log_beta(rep(case$concentration, case$k))
  }
  models <- all_models(case$k, case$max_depth)
  log_prior <- vapply(models, FUN.VALUE = 0, function(leaves) {
    inner <- (length(leaves) - 1) / (case$k - 1)
    inner * log(1 - case$beta) + sum(lengths(leaves) < case$max_depth) * log(case$beta)
  })
  joint <- log_prior + vapply(models, function(leaves) sum(vapply(leaves, log_marginal, 0)), 0)
  evidence <- log(sum(exp(joint)))
  list(
    models = models,
    log_prior = log_prior,
    log_posterior = joint - evidence,
    evidence = evidence,
    counts = counts
  )
}

#' A small case with a prior, and its `posterior`
random_bayes_case <- function(...) {
  repeat {
    case <- random_case(2:3, most = 40, ...)
    case$max_depth <- sample(0:(5 - case$k), 1, prob = c(0.3, rep(1, 5 - case$k)))
    if (max(lengths(case$codes)) > case$max_depth) break
  }
  case$beta <- sample(c(0.05, 0.3, 0.5, 0.9), 1)
  case$concentration <- sample(c(0.5, 0.1, 2), 1)
  case$posterior <- fit_bayes(case$data, case)
  case
}

fit_bayes <- function(x, case) {
  suppressWarnings(
    bayes_vlmc(x, case$max_depth, case$beta, case$concentration),
    classes = "ctxtree_warning_conditioning"
  )
}

# Covariate models beside mixvlmc's, with default arguments. Run it from the package's root.
# mixvlmc needs about two minutes and 3 GB; `--alone` leaves it out.

library(ctxtree)
source("tools/bench/common.R")

#' A chain of order 2 whose log-odds follow the last values of two numeric covariates
driven_series <- function(n, states) {
  set.seed(1)
  covariate <- data.frame(u = stats::rnorm(n), v = stats::runif(n, -1, 1))
  slopes <- seq(-0.5, 0.5, length.out = states)
  noise <- matrix(-log(-log(stats::runif(n * states))), states)
  x <- rep(1L, n)
  for (t in 3:n) {
    logits <- slopes * (covariate$u[t - 1] + (x[t - 1] == 1) * covariate$v[t - 1])
    logits[x[t - 1]] <- logits[x[t - 1]] + 0.5
    logits[x[t - 2]] <- logits[x[t - 2]] + 0.25
    x[t] <- which.max(logits + noise[, t])
  }
  list(x = factor(x), covariate = covariate)
}

compare <- function(name, n, states, has_peer = TRUE, times = 5) {
  data <- driven_series(n, states)
  results <- list()
  fit <- function(package) {
    result <- suppressWarnings(getExportedValue(package, name)(data$x, data$covariate))
    results[[package]] <<- result
  }
  work <- sprintf("%s, %.0e values, %d states", name, n, states)
  ours <- seconds(fit("ctxtree"), times)
  if (has_peer && !"--alone" %in% commandArgs()) {
    report(work, ours, "mixvlmc", peer_seconds("mixvlmc", fit("mixvlmc"), times = 1))
  } else {
    report(work, ours)
  }
  sizes <- vapply(results, function(result) utils::object.size(result) / 1e6, 0)
  cat(sprintf("  %s's result takes %.1f MB\n", names(sizes), sizes), sep = "")
}

compare("covlmc", 1e5, 2)
compare("covlmc", 3e4, 3)
compare("tune_covlmc", 1e4, 2)
compare("covlmc", 1e6, 2, has_peer = FALSE, times = 3)
compare("tune_covlmc", 1e5, 2, has_peer = FALSE, times = 3)

# Covariate models beside mixvlmc's, with default arguments. Run it from the package's root.
# mixvlmc needs several minutes and a few GB; `--alone` leaves it out.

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

rows <- data.frame(
  call = c("covlmc", "covlmc", "tune_covlmc", "covlmc", "tune_covlmc"),
  values = c(1e5, 3e4, 1e4, 1e6, 1e5),
  states = c(2, 3, 2, 2, 2),
  has_peer = c(TRUE, TRUE, TRUE, FALSE, FALSE) & !"--alone" %in% commandArgs()
)

for (row in split(rows, seq_len(nrow(rows)))) {
  data <- driven_series(row$values, row$states)
  results <- new.env()
  fit <- function(package) {
    call <- getExportedValue(package, row$call)
    assign(package, suppressWarnings(call(data$x, data$covariate)), results)
  }
  work <- sprintf("%s, %.0e values, %d states", row$call, row$values, row$states)
  ours <- seconds(fit("ctxtree"), times = 3)
  if (row$has_peer) {
    report(work, ours, "mixvlmc", peer_seconds("mixvlmc", fit("mixvlmc"), times = 1))
  } else {
    report(work, ours)
  }
  sizes <- unlist(eapply(results, utils::object.size)) / 1e6
  cat(sprintf("  %s's result takes %.1f MB\n", names(sizes), sizes), sep = "")
}

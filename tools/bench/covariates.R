# Covariate models. Run it from the package's root, with the names of some sections or none for all:
# * `base`: beside a plain fit;
# * `mixvlmc`: beside mixvlmc, which needs several minutes and a few GB;
# * `panels`: what the flexible rules reach on TraMineR's panels, and on noise.

source("tools/bench/common.R")
section <- own_section(c("base", "mixvlmc", "panels"))
library(ctxtree)
options(ctxtree.progress_after = Inf)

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

if (section == "base") {
  plain <- ar_series(1e6)
  data <- driven_series(1e6, 2)
  in_turns("covlmc, 1e6, 2 states", \() covlmc(data$x, data$covariate), "vlmc", \() vlmc(plain), 7)
}

if (section == "mixvlmc") {
  rows <- data.frame(
    call = c("covlmc", "covlmc", "tune_covlmc"),
    values = c(3e4, 1e4, 3e3),
    states = c(2, 3, 2)
  )
  for (row in split(rows, seq_len(nrow(rows)))) {
    data <- driven_series(row$values, row$states)
    results <- new.env()
    fit <- function(package) {
      call <- getExportedValue(package, row$call)
      assign(package, suppressWarnings(call(data$x, data$covariate)), results)
    }
    work <- sprintf("%s, %.0e values, %d states", row$call, row$values, row$states)
    beside_peer(work, \() fit("ctxtree"), "mixvlmc", \() fit("mixvlmc"), 2)
    sizes <- unlist(eapply(results, utils::object.size)) / 1e6
    cat(sprintf("  %s's result takes %.1f MB\n", names(sizes), sizes), sep = "")
  }
}

best_model <- function(...) {
  suppressWarnings(as_covlmc(tune_covlmc(...)))
}

real_panels <- function() {
  sets <- new.env()
  utils::data("biofam", "mvad", package = "TraMineR", envir = sets)
  states <- as.matrix(sets$biofam[10:25])
  frames <- lapply(sets$biofam$sex, function(sex) data.frame(age = 15:30, sex))
  people <- function(rows) dts(states[rows, ], vals = 0:7)
  for (rules in c("strict", "auto")) {
    bic <- stats::BIC(best_model(states, frames, rules = rules))
    cat(sprintf("biofam, %s rules: BIC %.0f\n", rules, bic))
  }
  for (seed in 1:5) {
    set.seed(seed)
    half <- sample(nrow(states), nrow(states) / 2)
    ours <- best_model(people(half), frames[half], pseudo_count = 0.5)
    plain <- optimal_vlmc(people(half), pseudo_count = 0.5)
    cat(sprintf(
      "biofam, held-out nats a value: %.4f, and %.4f for optimal_vlmc()\n",
      metrics(ours, newdata = people(-half), newcov = frames[-half])$log_loss,
      metrics(plain, newdata = people(-half))$log_loss
    ))
  }
  for (rules in c("strict", "flexible")) {
    model <- best_model(as.matrix(sets$mvad[15:86]), sets$mvad[c("male", "gcse5eq")], rules = rules)
    cat(sprintf("mvad, %s rules: BIC %.0f\n", rules, stats::BIC(model)))
  }
}

#' 200 series of 12 values, with a rare state and two covariates that have no effect
keeps_noise <- function(seed) {
  set.seed(seed)
  moves <- rbind(c(0.7, 0.295, 0.005), c(0.3, 0.695, 0.005), c(0.5, 0.5, 0))
  step <- function(state, time) sample(3, 1, prob = moves[state, ])
  x <- replicate(200, Reduce(step, 2:12, sample(2, 1), accumulate = TRUE))
  noise <- data.frame(u = stats::rnorm(2400), sex = rep(c("f", "m"), each = 12))
  covariate_depth(best_model(dts(c(x), id = c(col(x))), noise)) > 0
}

if (section == "panels") {
  has_data <- nzchar(system.file(package = "TraMineR"))
  if (has_data) real_panels() else cat("TraMineR is not installed\n")
  cat(sprintf("noise is kept in %d of 100 tunings\n", sum(vapply(1:100, keeps_noise, NA))))
}

# Judges changepoints(), with its defaults, on series whose changes are known. From the top of the
# checkout:
#   Rscript tools/bench/changepoints.R [runs, by default 200]

library(ctxtree)
options(ctxtree.progress_after = Inf)
runs <- as.integer(c(commandArgs(trailingOnly = TRUE), 200)[1])

coin <- function(chances, lengths) stats::rbinom(sum(lengths), 1, rep(chances, lengths))

#' A chain that stays with some chances, and else moves to any other state
sticky <- function(states, stays, lengths) {
  cumsum(coin(1 - stays, lengths) * sample.int(states - 1, sum(lengths), TRUE)) %% states
}

#' @param draw A function that gives a series.
#' @param truth A vector of the positions of its changes.
judge <- function(name, states, draw, truth = NULL, times = runs) {
  set.seed(1)
  found <- replicate(times, changepoints(dts(draw(), vals = 1:states - 1))$positions, FALSE)
  counts <- vapply(found, nrow, 0L)
  covers <- function(table) table$lower <= truth & truth <= table$upper
  more <- if (length(truth) > 0) {
    covered <- unlist(lapply(found[counts == length(truth)], covers))
    shares <- 100 * c(mean(counts == length(truth)), mean(covered))
    sprintf(", right number %3.0f%%, covered %3.0f%%", shares[1], shares[2])
  }
  any <- sprintf("%-40s %3d runs: any %5.1f%%", name, times, 100 * mean(counts > 0))
  writeLines(paste0(any, more))
}

for (size in c(50, 200)) {
  judge(paste(size, "coin flips"), 2, function() coin(0.5, size))
}
judge("50 of 4 equal states", 4, function() sticky(4, 1 / 4, 50))
judge("50 of 20 equal states", 20, function() sticky(20, 1 / 20, 50))
judge("50 of 4 states that stay with 0.6", 4, function() sticky(4, 0.6, 50))
judge("50 of 8 states that stay with 0.9", 8, function() sticky(8, 0.9, 50))

for (low in c(0.2, 0.3)) {
  name <- sprintf("120 flips, %.1f then %.1f", low, 1 - low)
  judge(name, 2, function() coin(c(low, 1 - low), c(60, 60)), 60)
}
draw <- function() coin(c(0.2, 0.7, 0.3), c(150, 200, 145))
judge("495 flips, 0.2, 0.7, 0.3", 2, draw, c(150, 350))
draw <- function() sticky(4, c(0.25, 0.5, 0.25), c(1000, 800, 1200))
judge("3,000 of 4 states, stay 0.25, 0.5, 0.25", 4, draw, c(1000, 1800), runs %/% 4)

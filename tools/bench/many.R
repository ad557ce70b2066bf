# Times divergence, imputation and mixtures, beside PST if it is installed, and compares the
# accuracy of their imputations. The life histories are TraMineR's. From the top of the checkout:
#   Rscript tools/bench/many.R

source("tools/bench/common.R")
library(ctxtree)
options(ctxtree.progress_after = Inf)

#' `count` series of 20 values from three chains: one stays, and two go round in opposite directions
three_habits <- function(count) {
  set.seed(1)
  habit <- sample(0:2, count, replace = TRUE)
  moves <- ifelse(stats::runif(20 * count) < 0.6, habit, sample(0:2, 20 * count, replace = TRUE))
  dts(t(apply(matrix(moves, count), 1, cumsum)) %% 3)
}

cluster <- function(data, k) {
  set.seed(1)
  vlmc_mixture(data, k = k)
}

habits <- three_habits(1e4)
fewer <- seconds(cluster(habits, 3), 3)
report("vlmc_mixture, 3 clusters of 1e4 series", fewer)
habits <- three_habits(1e5)
report("vlmc_mixture, 3 clusters of 1e5 series", seconds(cluster(habits, 3), 3), "own 1e4", fewer)
rm(habits)

if (!requireNamespace("TraMineR", quietly = TRUE)) {
  message("TraMineR is not installed.")
  quit()
}
utils::data("mvad", package = "TraMineR")
months <- as.matrix(mvad[15:86])
weights <- mvad$weight
as_lives <- function(months, rows = TRUE) {
  states <- sort(unique(as.vector(months)))
  weights <- weights[rows]
  suppressMessages(TraMineR::seqdef(
    months[rows, ],
    alphabet = states,
    weights = weights,
    right = NA
  ))
}
lives <- as_lives(months)
report("vlmc_mixture, 4 clusters of mvad", seconds(cluster(lives, 4), 5))

# Both packages prune trees of depth 10 by the same test, and smooth them lightly.
has_pst <- suppressMessages(require("PST", character.only = TRUE, quietly = TRUE))
cutoff <- stats::qchisq(0.99, 5) / 2
fit_ours <- function(lives) vlmc(lives, cutoff = cutoff, max_depth = 10, pseudo_count = 0.01)
fit_theirs <- function(lives) {
  grown <- suppressMessages(PST::pstree(
    lives,
    L = 10,
    nmin = 2,
    ymin = 0.001,
    with.missing = FALSE
  ))
  suppressMessages(PST::prune(grown, gain = "G2", C = cutoff))
}

groups <- lapply(split(seq_len(nrow(mvad)), mvad$gcse5eq), as_lives, months = months)
ours <- lapply(groups, fit_ours)
theirs <- if (has_pst) lapply(groups, fit_theirs)
their_time <- peer_seconds(
  "PST",
  suppressMessages(PST::pdist(theirs[[1]], theirs[[2]], l = 72, output = "mean")),
  times = 1
)
our_time <- seconds(divergence(ours[[1]], ours[[2]], 72))
report("divergence, mvad, length 72", our_time, "PST", their_time)
report("divergence, mvad, long run", seconds(divergence(ours[[1]], ours[[2]])))

set.seed(1)
hidden <- sample(length(months), round(length(months) / 10))
gappy <- as_lives(replace(months, hidden, NA))
# The models never see the hidden values.
ours <- fit_ours(gappy)
theirs <- if (has_pst) fit_theirs(gappy)
their_time <- peer_seconds("PST", filled <- suppressMessages(PST::impute(theirs, gappy)), times = 1)
report("impute, mvad with 10% hidden", seconds(ctxtree::impute(ours, gappy)), "PST", their_time)

accuracy <- function(name, filled) {
  right <- as.matrix(as.data.frame(filled))[hidden] == months[hidden]
  cat(sprintf(
    "%-44s %8.2f %% of %d\n",
    paste("hidden values right,", name),
    100 * mean(right),
    length(right)
  ))
}
accuracy("ctxtree", ctxtree::impute(ours, gappy))
if (has_pst) {
  accuracy("PST", filled)
}

# Times divergence, imputation and mixtures, beside PST if it is installed, and compares the accuracy
# of their imputations. The life histories come from TraMineR. From the top of the checkout:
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

time_clusters <- function(data, k, times) {
  force(data)
  seconds(withr::with_seed(1, vlmc_mixture(data, k = k)), times)
}

fewer <- time_clusters(three_habits(1e4), 3, 3)
report("vlmc_mixture, 3 clusters of 1e4 series", fewer)
report("vlmc_mixture, 1e5 series", time_clusters(three_habits(1e5), 3, 3), "own 1e4", fewer)

if (!requireNamespace("TraMineR", quietly = TRUE)) {
  message("TraMineR is not installed.")
  quit()
}
utils::data("mvad", package = "TraMineR")
months <- as.matrix(mvad[15:86])
as_lives <- function(months, rows = TRUE) {
  states <- sort(unique(as.vector(months)))
  weights <- mvad$weight[rows]
  suppressMessages(TraMineR::seqdef(
    months[rows, ],
    alphabet = states,
    weights = weights,
    right = NA
  ))
}
report("vlmc_mixture, 4 clusters of mvad", time_clusters(as_lives(months), 4, 5))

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
for (length in c(72, Inf)) {
  our_time <- seconds(divergence(ours[[1]], ours[[2]], length))
  report(paste("divergence, mvad, length", length), our_time, "PST", their_time)
}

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

# Times divergence, imputation and mixtures, beside PST if it is installed, and compares the
# accuracy of their imputations. The life histories are TraMineR's. From the top of the checkout:
#   Rscript tools/bench/many.R [speed] [recovery] [lives]

source("tools/bench/common.R")
section <- own_section(c("speed", "recovery", "lives"))
library(ctxtree)
options(ctxtree.progress_after = Inf)

#' `count` series of 20 values from three chains on four states, which tend to move by 0, 1 or 2
three_habits <- function(count) {
  set.seed(1)
  habit <- sample(0:2, count, replace = TRUE)
  moves <- ifelse(stats::runif(20 * count) < 0.6, habit, sample(0:3, 20 * count, replace = TRUE))
  dts(t(apply(matrix(moves, count), 1, cumsum)) %% 4)
}

cluster <- function(data, k) {
  set.seed(1)
  vlmc_mixture(data, k = k)
}

if (section == "speed") {
  x <- ar_series(1e6)
  sets <- list("no clusters" = dts(split(x, gl(5e4, 20))), "3 habits" = three_habits(5e4))
  for (name in names(sets)) {
    work <- paste("vlmc_mixture(k = 3), 5e4 x 20,", name)
    in_turns(work, \() cluster(sets[[name]], 3), "vlmc, 1e6", \() vlmc(x), 7)
  }
}

#' Groups of those `sizes`, each from a random chain of the second order on three states
random_groups <- function(sizes, length) {
  contexts <- I(asplit(as.matrix(expand.grid(1:3, 1:3)), 1))
  draw <- function(size) {
    probs <- proportions(matrix(stats::rgamma(27, 2), 9, dimnames = list(NULL, 1:3)), 1)
    chain <- as_vlmc(data.frame(context = contexts, probs, check.names = FALSE))
    unclass(simulate(chain, rep(length, size)))
  }
  dts(do.call(c, lapply(sizes, draw)))
}

if (section == "recovery") {
  for (sizes in list(c(80, 40, 20, 10, 5, 5), c(400, 200, 8, 6))) {
    excess <- vapply(1:20, FUN.VALUE = 0, function(seed) {
      set.seed(seed)
      data <- random_groups(sizes, 150)
      known <- vlmc_mixture(data, rep(seq_along(sizes), sizes))
      BIC(suppressWarnings(cluster(data, length(sizes)))) - BIC(known)
    })
    cat("groups of", toString(sizes), "- BIC as low as the truth's:", sum(excess < 10), "of 20\n")
  }
}

if (section != "lives") {
  quit()
}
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
in_turns("vlmc_mixture, 4 clusters of mvad", \() cluster(lives, 4), "vlmc", \() vlmc(lives), 5)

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
simulated <- \() suppressMessages(PST::pdist(theirs[[1]], theirs[[2]], l = 72, output = "mean"))
beside_peer("divergence, mvad, 72", \() divergence(ours[[1]], ours[[2]], 72), "PST", simulated)

set.seed(1)
hidden <- sample(length(months), round(length(months) / 10))
gappy <- as_lives(replace(months, hidden, NA))
# The models never see the hidden values.
ours <- fit_ours(gappy)
theirs <- if (has_pst) fit_theirs(gappy)
fill_ours <- \() ctxtree::impute(ours, gappy)
fill_theirs <- \() suppressMessages(PST::impute(theirs, gappy))
beside_peer("impute, mvad with 10% hidden", fill_ours, "PST", fill_theirs)

accuracy <- function(name, filled) {
  right <- as.matrix(as.data.frame(filled))[hidden] == months[hidden]
  cat(sprintf(
    "%-44s %8.2f %% of %d\n",
    paste("hidden values right,", name),
    100 * mean(right),
    length(right)
  ))
}
accuracy("ctxtree", fill_ours())
if (has_pst) {
  accuracy("PST", fill_theirs())
}

# Times the Bayesian functions, beside BCT if it is installed. From the top of the checkout:
#   Rscript tools/bench/bayes.R [a text file with the genome of phage lambda, on one line]

source("tools/bench/common.R")
library(ctxtree)
options(ctxtree.progress_after = Inf)

as_string <- function(x) paste(letters[x], collapse = "")
beside_bct <- function(work, ours, theirs, times = 3) {
  ours <- eval.parent(substitute(seconds(ours)))
  theirs <- eval.parent(substitute(peer_seconds(
    "BCT",
    utils::capture.output(invisible(theirs)),
    times
  )))
  report(work, ours, "BCT", theirs)
}

x <- ar_series(1e6)
text <- as_string(x)
beside_bct("posterior and best tree, 1e6", top_trees(bayes_vlmc(x), 1), BCT::BCT(text, 10))

x <- ar_series(1e5)
text <- as_string(x)
beside_bct("five best trees, 1e5", top_trees(bayes_vlmc(x), 5), BCT::kBCT(text, 10, 5))
early <- x[1:5e4]
late <- x[-(1:5e4)]
beside_bct(
  "fit 5e4, predict 5e4 online",
  prequential(bayes_vlmc(early), late),
  BCT::log_loss(text, 10, 5e4)
)

x <- c(ar_series(1000), rev(ar_series(1000, seed = 2))[sample(1000)])
text <- as_string(x)
beside_bct(
  "one change point, 2,000",
  changepoints(x, 1),
  BCT::calculate_exact_changepoint_posterior(text, 10, "abcd"),
  times = 1
)

for (file in commandArgs(trailingOnly = TRUE)) {
  lambda <- dts(readLines(file), sep = "")
  report("up to 10 change points, phage lambda", seconds(changepoints(lambda), 3))
}
x <- ar_series(1e6, 2)
report("depth 1,500, 1e6 binary", seconds(top_trees(bayes_vlmc(x, 1500), 1), 3))
x <- ar_series(1e6, 300)
report("300 states, depth 5, 1e6", seconds(top_trees(bayes_vlmc(x, 5), 1), 3))

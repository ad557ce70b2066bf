# Times the Bayesian functions, beside BCT if it is installed. From the top of the checkout:
#   Rscript tools/bench/bayes.R [a text file with the genome of phage lambda, on one line]

source("tools/bench/common.R")
library(ctxtree)
options(ctxtree.progress_after = Inf)

as_string <- function(x) paste(letters[x], collapse = "")
beside_bct <- function(work, ours, theirs, rounds = 3) {
  beside_peer(work, ours, "BCT", \() utils::capture.output(invisible(theirs())), rounds)
}

x <- ar_series(1e6)
text <- as_string(x)
beside_bct("posterior and best tree, 1e6", \() top_trees(bayes_vlmc(x), 1), \() BCT::BCT(text, 10))

x <- ar_series(1e5)
text <- as_string(x)
beside_bct("five best trees, 1e5", \() top_trees(bayes_vlmc(x), 5), \() BCT::kBCT(text, 10, 5))
early <- x[1:5e4]
late <- x[-(1:5e4)]
theirs <- \() BCT::log_loss(text, 10, 5e4)
beside_bct("fit 5e4, predict 5e4 online", \() prequential(bayes_vlmc(early), late), theirs)

x <- c(ar_series(500), rev(ar_series(500, seed = 2))[sample(500)])
text <- as_string(x)
theirs <- \() BCT::calculate_exact_changepoint_posterior(text, 10, "abcd")
beside_bct("one change point, 1,000", \() changepoints(x, 1), theirs)

for (file in commandArgs(trailingOnly = TRUE)) {
  lambda <- dts(readLines(file), sep = "")
  in_turns("up to 10 change points, phage lambda", \() changepoints(lambda), rounds = 3)
}
x <- ar_series(1e6, 2)
in_turns("depth 1,500, 1e6 binary", \() top_trees(bayes_vlmc(x, 1500), 1), rounds = 3)
x <- ar_series(1e6, 300)
in_turns("300 states, depth 5, 1e6", \() top_trees(bayes_vlmc(x, 5), 1), rounds = 3)

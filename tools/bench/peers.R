# Times whole R calls beside the peers that are installed: mixvlmc, VLMC, and PST with TraMineR.
# From the top of the checkout:
#   Rscript tools/bench/peers.R [fit] [use] [choose] [suffix] [many] [hard]

source("tools/bench/common.R")
library(ctxtree)
options(ctxtree.progress_after = Inf)

sections <- commandArgs(trailingOnly = TRUE)
if (length(sections) != 1) {
  # A process for each section, so that none pays for the heap that another leaves.
  everything <- c("fit", "use", "choose", "suffix", "many", "hard")
  for (section in if (length(sections) == 0) everything else sections) {
    system2(file.path(R.home("bin"), "Rscript"), c("tools/bench/peers.R", section))
  }
  quit()
}

options(mixvlmc.backend = "C++")
ar <- ar_series(1e6)
bases <- genome()

if (sections == "fit") {
  runs <- run_series(1e6)
  beside_mixvlmc("vlmc, 1e6, 4 states", vlmc(ar), mixvlmc::vlmc(ar))
  beside_mixvlmc("vlmc, genome", vlmc(bases), mixvlmc::vlmc(bases))
  beside_mixvlmc("vlmc, 1e6, 3 states in runs", vlmc(runs), mixvlmc::vlmc(runs))
  beside_mixvlmc("ctx_tree, 1e6, positions kept", ctx_tree(ar), mixvlmc::ctx_tree(ar))
  # Last, because VLMC replaces some of mixvlmc's methods.
  lettered <- factor(ar, labels = letters[1:4])
  theirs <- peer_seconds("VLMC", VLMC::vlmc(lettered))
  report("vlmc, 1e6, 4 states", seconds(vlmc(ar)), "VLMC", theirs)
}

if (sections == "use") {
  model <- vlmc(ar)
  # Drawn from the model, because mixvlmc stops at the first impossible value.
  new <- factor(simulate(model, 1e6, seed = 2))
  peer <- if (requireNamespace("mixvlmc", quietly = TRUE)) mixvlmc::vlmc(ar)
  beside_mixvlmc(
    "loglikelihood, 1e6 new",
    loglikelihood(model, new),
    mixvlmc::loglikelihood(peer, new)
  )
  beside_mixvlmc("predict probs, 1e6", predict(model, new, "probs"), predict(peer, new, "probs"))
  beside_mixvlmc("simulate, 1e6", simulate(model, 1e6), simulate(peer, 1e6))
  beside_mixvlmc("metrics, model of 1e6", metrics(model), mixvlmc::metrics(peer), times = 1)
  rm(peer)
}

if (sections == "choose") {
  short <- ar_series(1e5)
  beside_mixvlmc("tune_vlmc, 1e5", tune_vlmc(short), mixvlmc::tune_vlmc(short), times = 1)
  report("tune_vlmc, 1e6", seconds(tune_vlmc(ar)), "own vlmc", seconds(vlmc(ar)))
  report("tune_vlmc, genome", seconds(tune_vlmc(bases)), "own vlmc", seconds(vlmc(bases)))
  report("optimal_vlmc, 1e6", seconds(optimal_vlmc(ar)), "own vlmc", seconds(vlmc(ar)))
  report("cv_vlmc, 1e6, 5 folds", seconds(cv_vlmc(ar), 5), "own vlmc", seconds(vlmc(ar)))
}

if (sections == "suffix") {
  report("suffix_tree, 1e6, McCreight", seconds(suffix_tree(ar, algorithm = "mccreight")))
  long <- ar_series(1e7)
  report("suffix_tree, 1e7", seconds(suffix_tree(long), 3))
  rm(long)
  report("suffix_tree, 1e6 of one letter", seconds(suffix_tree(strrep("a", 1e6))))
  for (size in c(1e4, 1e5)) {
    letters_of <- letters[ar[seq_len(size)]]
    elapsed <- seconds(count_substrings(Reduce(extend, letters_of, suffix_tree(NULL))), 1)
    report(sprintf("extend, %.0e single letters", size), elapsed)
  }
  # Last, because it leaves the heap in fragments that slow every small allocation.
  codes <- as.integer(ar) - 1L
  beside_mixvlmc(
    "suffix_tree, 1e6",
    suffix_tree(ar),
    getNamespace("mixvlmc")$build_suffix_tree(codes, 4L)
  )
}

if (sections == "many") {
  if (suppressMessages(require("PST", character.only = TRUE, quietly = TRUE))) {
    utils::data("mvad", package = "TraMineR")
    lives <- suppressMessages(TraMineR::seqdef(mvad, 15:86, weights = mvad$weight))
    theirs <- seconds(suppressMessages(PST::pstree(lives, L = 10, nmin = 2)), 3)
    report("ctx_tree, weighted mvad", seconds(ctx_tree(lives, max_depth = 10)), "PST", theirs)
  }
  one <- seconds(vlmc(ar))
  pieces <- split(ar, rep(seq_len(1e5), each = 10))
  report("vlmc, 1e5 series of 10", seconds(vlmc(pieces)), "own vlmc", one)
  rm(pieces)
}

if (sections == "hard") {
  hard <- list(
    "rep(0:1, 1e6)" = rep(0:1, 1e6),
    "Fibonacci word, 1e6" = fibonacci_word(1e6),
    "1e6, 5000 states" = ar_series(1e6, 5000)
  )
  for (name in names(hard)) {
    report(paste("vlmc, any depth,", name), seconds(vlmc(hard[[name]], max_depth = Inf), 3))
    report(paste("ctx_tree, any depth,", name), seconds(ctx_tree(hard[[name]], max_depth = Inf), 3))
  }
}

# Times whole R calls beside the peers that are installed: mixvlmc, VLMC, and PST with TraMineR.
# From the top of the checkout:
#   Rscript tools/bench/peers.R [fit] [use] [own] [tune] [suffix] [many] [hard]

source("tools/bench/common.R")
section <- own_section(c("fit", "use", "own", "tune", "suffix", "many", "hard"))
library(ctxtree)
options(ctxtree.progress_after = Inf, mixvlmc.backend = "C++")
ar <- ar_series(1e6)

if (section == "fit") {
  series <- list("4 states" = ar, genome = genome(), "3 states in runs" = run_series(1e6))
  for (name in names(series)) {
    x <- series[[name]]
    beside_peer(paste("vlmc, 1e6,", name), \() vlmc(x), "mixvlmc", \() mixvlmc::vlmc(x))
  }
  beside_peer("ctx_tree, 1e6", \() ctx_tree(ar), "mixvlmc", \() mixvlmc::ctx_tree(ar))
  # Last, because VLMC replaces some of mixvlmc's methods.
  lettered <- factor(ar, labels = letters[1:4])
  beside_peer("vlmc, 1e6, 4 states", \() vlmc(ar), "VLMC", \() VLMC::vlmc(lettered))
}

if (section == "use") {
  model <- vlmc(ar)
  # Drawn from the model, because mixvlmc stops at the first impossible value.
  new <- factor(simulate(model, 1e6, seed = 2))
  peer <- if (is_installed("mixvlmc")) mixvlmc::vlmc(ar)
  beside <- function(work, ours, theirs) beside_peer(work, ours, "mixvlmc", theirs)
  theirs <- \() mixvlmc::loglikelihood(peer, new)
  beside("loglikelihood, 1e6 new", \() loglikelihood(model, new), theirs)
  beside("predict probs, 1e6", \() predict(model, new, "probs"), \() predict(peer, new, "probs"))
  beside("simulate, 1e6", \() simulate(model, 1e6), \() simulate(peer, 1e6))
  beside("metrics, model of 1e6", \() metrics(model), \() mixvlmc::metrics(peer))
}

if (section == "own") {
  for (name in c("ctx_tree", "tune_vlmc", "optimal_vlmc", "cv_vlmc")) {
    fit <- match.fun(name)
    in_turns(paste0(name, ", 1e6"), \() fit(ar), "vlmc", \() vlmc(ar))
  }
}

if (section == "tune") {
  short <- ar_series(1e5)
  beside_peer("tune_vlmc, 1e5", \() tune_vlmc(short), "mixvlmc", \() mixvlmc::tune_vlmc(short))
}

if (section == "suffix") {
  beside_plain <- function(work, ours) in_turns(work, ours, "Ukkonen, 1e6", \() suffix_tree(ar), 5)
  beside_plain("suffix_tree, 1e6, McCreight", \() suffix_tree(ar, algorithm = "mccreight"))
  beside_plain("suffix_tree, 1e6 of one letter", \() suffix_tree(strrep("a", 1e6)))
  long <- ar_series(1e7)
  beside_plain("suffix_tree, 1e7", \() suffix_tree(long))
  rm(long)
  extend_by <- \(size) count_substrings(Reduce(extend, letters[ar[1:size]], suffix_tree(NULL)))
  in_turns("extend, 1e5 single letters", \() extend_by(1e5), "1e4", \() extend_by(1e4), 3)
  # Last, because it leaves the heap in fragments that slow every small allocation.
  codes <- as.integer(ar) - 1L
  theirs <- \() getNamespace("mixvlmc")$build_suffix_tree(codes, 4L)
  beside_peer("suffix_tree, 1e6", \() suffix_tree(ar), "mixvlmc", theirs)
}

if (section == "many" && suppressMessages(require("PST", character.only = TRUE, quietly = TRUE))) {
  utils::data("mvad", package = "TraMineR")
  lives <- suppressMessages(TraMineR::seqdef(mvad, 15:86, weights = mvad$weight))
  theirs <- \() suppressMessages(PST::pstree(lives, L = 10, nmin = 2))
  beside_peer("ctx_tree, weighted mvad", \() ctx_tree(lives, max_depth = 10), "PST", theirs)
}

if (section == "hard") {
  hard <- list(
    "rep(0:1, 1e6)" = rep(0:1, 1e6),
    "Fibonacci word, 1e6" = fibonacci_word(1e6),
    "1e6, 5000 states" = ar_series(1e6, 5000)
  )
  for (name in names(hard)) {
    for (fit in c("vlmc", "ctx_tree")) {
      ours <- \() match.fun(fit)(hard[[name]], max_depth = Inf)
      in_turns(paste0(fit, ", any depth, ", name), ours, "vlmc, 4 states", \() vlmc(ar), 5)
    }
  }
}

# Times short calls and shallow trees, beside the peers that are installed: mixvlmc, VLMC and the
# k-mer counter kmc. From the top of the checkout:
#   Rscript tools/bench/sizes.R [short] [shallow] [kmc]

source("tools/bench/common.R")
section <- own_section(c("short", "shallow", "kmc"))
library(ctxtree)
options(ctxtree.progress_after = Inf, mixvlmc.backend = "C++")
ar <- ar_series(1e6)

if (section == "short") {
  models <- list(vlmc(ar), vlmc(ar, prune = FALSE))
  new <- factor(simulate(models[[1]], 100, seed = 2))
  peer <- if (is_installed("mixvlmc")) mixvlmc::vlmc(ar)
  for (model in models) {
    beside <- function(work, ours, theirs) {
      work <- paste0(work, ", 100 values, ", context_number(model), " contexts")
      in_turns(work, ours, "mixvlmc", if (!is.null(peer)) theirs, calls = 500)
    }
    beside("loglikelihood", \() loglikelihood(model, new), \() mixvlmc::loglikelihood(peer, new))
    beside("predict", \() predict(model, new), \() predict(peer, new))
  }
  rm(models, model, peer)
  short <- factor(ar[1:100], labels = letters[1:4])
  theirs <- if (is_installed("VLMC")) \() VLMC::vlmc(short)
  in_turns("vlmc, 100 values", \() vlmc(short), "VLMC", theirs, calls = 500)
}

if (section == "shallow") {
  shallow <- \() vlmc(ar, max_depth = 6)
  in_turns("vlmc, 1e6, depth 6", shallow, "tabulate", \() tabulate(ar), calls = 20)
  model <- vlmc(ar)
  in_turns("simulate, 1e6", \() simulate(model, 1e6), "runif", \() stats::runif(1e6), calls = 3)
}

if (section == "kmc") {
  long <- ar_series(1e8)
  theirs <- NULL
  if (nzchar(Sys.which("kmc"))) {
    dir.create(folder <- tempfile())
    fasta <- file.path(folder, "long.fa")
    writeBin(c(charToRaw(">long\n"), charToRaw("ACGT")[long], charToRaw("\n")), fasta)
    flags <- c("-k10", "-t2", "-b", "-ci1", "-cs1000000000", "-fm")
    theirs <- function() {
      system2("kmc", c(flags, fasta, file.path(folder, "counts"), folder), FALSE, FALSE)
      stopifnot(file.size(file.path(folder, "counts.kmc_suf")) > 1e6)
    }
  }
  in_turns("vlmc, 1e8, depth 9", \() vlmc(long, max_depth = 9), "kmc", theirs, 5)
}

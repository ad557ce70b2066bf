# Times short calls and shallow trees, beside the peers that are installed: mixvlmc, VLMC and the
# k-mer counter kmc. From the top of the checkout:
#   Rscript tools/bench/sizes.R [short] [shallow]

source("tools/bench/common.R")
library(ctxtree)
options(ctxtree.progress_after = Inf, mixvlmc.backend = "C++")
sections <- commandArgs(trailingOnly = TRUE)
wanted <- function(section) length(sections) == 0 || section %in% sections
has <- function(package) suppressMessages(requireNamespace(package, quietly = TRUE))

#' Report calls that are too short to time alone. The two take turns, 11 batches each.
report_short <- function(work, ours, against, theirs, calls = 500) {
  batch <- function(call) {
    call()
    start <- Sys.time()
    for (i in seq_len(calls)) {
      call()
    }
    1e3 * as.double(Sys.time() - start, units = "secs") / calls
  }
  times <- replicate(11, c(batch(ours), if (is.null(theirs)) NA else batch(theirs)))
  ms <- apply(times, 1, stats::median)
  line <- "%-44s %8.3f ms  %.2fx the time of %s (%.3f ms)\n"
  cat(sprintf(line, work, ms[1], ms[1] / ms[2], against, ms[2]))
}

ar <- ar_series(1e6)

if (wanted("short")) {
  models <- list(vlmc(ar), vlmc(ar, prune = FALSE))
  new <- factor(simulate(models[[1]], 100, seed = 2))
  peer <- if (has("mixvlmc")) mixvlmc::vlmc(ar)
  for (model in models) {
    size <- paste0(", 100 values, ", context_number(model), " contexts")
    report_short(
      paste0("loglikelihood", size),
      function() loglikelihood(model, new),
      "mixvlmc",
      if (!is.null(peer)) function() mixvlmc::loglikelihood(peer, new)
    )
    report_short(
      paste0("predict", size),
      function() predict(model, new),
      "mixvlmc",
      if (!is.null(peer)) function() predict(peer, new)
    )
  }
  rm(models, model, peer)
  short <- factor(ar[1:100], labels = letters[1:4])
  theirs <- if (has("VLMC")) function() VLMC::vlmc(short)
  report_short("vlmc, 100 values", function() vlmc(short), "VLMC", theirs)
}

if (wanted("shallow")) {
  report_short(
    "vlmc, 1e6, depth 6",
    function() vlmc(ar, max_depth = 6),
    "tabulate",
    function() tabulate(ar),
    20
  )
  model <- vlmc(ar)
  report_short(
    "simulate, 1e6",
    function() simulate(model, 1e6),
    "runif",
    function() stats::runif(1e6),
    3
  )

  long <- ar_series(1e8)
  theirs <- NA
  if (nzchar(Sys.which("kmc"))) {
    folder <- tempfile()
    dir.create(folder)
    fasta <- file.path(folder, "long.fa")
    writeBin(c(charToRaw(">long\n"), charToRaw("ACGT")[long], charToRaw("\n")), fasta)
    flags <- c("-k10", "-t2", "-b", "-ci1", "-cs1000000000", "-fm")
    theirs <- seconds(
      system2("kmc", c(flags, fasta, file.path(folder, "counts"), folder), FALSE, FALSE),
      5
    )
    stopifnot(file.size(file.path(folder, "counts.kmc_suf")) > 1e6)
    unlink(folder, recursive = TRUE)
  }
  report("vlmc, 1e8, depth 9", seconds(vlmc(long, max_depth = 9), 5), "kmc", theirs)
}

# Fits generated shards of 1e8 values with optimal_vlmc(), on worker processes of one thread each.
# From the top of the checkout, on Linux: Rscript tools/bench/shards.R [workers] [shards]

library(ctxtree)
settings <- replace(c(2, 50), seq_along(commandArgs(TRUE)), as.integer(commandArgs(TRUE)))
options(ctxtree.threads = 1, ctxtree.progress_after = Inf)

#' Words of 8 values, each from a chain that repeats its state 30% of the time
generate <- function(seed) {
  words <- t(as.matrix(expand.grid(rep(list(1:4), 8))))
  repeats <- colSums(words[-1, ] == words[-8, ])
  # Each word is the 8 bytes of a double, listed in proportion to its chance.
  copies <- round(2^22 * 0.3^repeats * (0.7 / 3)^(7 - repeats) / 4)
  urn <- rep(readBin(as.raw(words), "double", ncol(words)), copies)
  set.seed(seed)
  x <- as.integer(writeBin(urn[stats::runif(1e8 / 8, 1, length(urn) + 1)], raw()))
  attributes(x) <- list(levels = c("a", "c", "g", "t"), class = "factor")
  x
}

peak_gigabytes <- function() {
  line <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("[^0-9]", "", line)) * 1024 / 1e9
}

announce <- quote(message(sprintf("at %6.1f s: %s", proc.time()[["elapsed"]], stage)))
invisible(trace("fold_shards", announce, print = FALSE, where = asNamespace("ctxtree")))

workers <- parallel::makePSOCKcluster(settings[1])
future::plan("cluster", workers = workers)
cat(sprintf("Generating one shard takes %.1f s\n", system.time(generate(1))[["elapsed"]]))
spent <- system.time(model <- optimal_vlmc(shards(seq_len(settings[2]), generate), min_size = 1e4))
print(model)
cat(sprintf(
  "%.0e values, %d worker(s): %.0f s, coordinator %.0f s. Peak GB: coordinator %.1f, workers %s\n",
  nobs(model),
  settings[1],
  spent[["elapsed"]],
  sum(spent[1:2]),
  peak_gigabytes(),
  toString(round(unlist(parallel::clusterCall(workers, peak_gigabytes)), 1))
))
parallel::stopCluster(workers)

# Time and extra peak memory of `vlmc()` by length, states and threads, each in a new process.
# From the top of the checkout, on Linux, for all the numbers of states or for some:
#   Rscript tools/bench/scaling.R [2] [3] [4] [26] [5000] > vignettes/scaling.csv

source("tools/bench/common.R")

#' Seconds and extra bytes at the peak for the first large fit of a process
cold_fit <- function(series_file, threads) {
  callr::r(args = list(series_file, threads), function(series_file, threads) {
    memory <- function(field) {
      line <- grep(field, readLines("/proc/self/status"), value = TRUE)
      1024 * as.double(gsub("[^0-9]", "", line))
    }
    options(ctxtree.threads = threads, ctxtree.progress_after = Inf)
    x <- readRDS(series_file)
    ctxtree::vlmc(x[1:1000])
    gc()
    # This resets the peak.
    cat("5", file = "/proc/self/clear_refs")
    before <- memory("VmRSS")
    start <- Sys.time()
    ctxtree::vlmc(x)
    c(seconds = as.double(Sys.time() - start, units = "secs"), bytes = memory("VmHWM") - before)
  })
}

series_file <- tempfile()
wanted <- as.integer(commandArgs(trailingOnly = TRUE))
cat("states,length,threads,seconds,least,most,bytes_per_value\n")
for (states in if (length(wanted) > 0) wanted else c(2, 3, 4, 26, 5000)) {
  for (n in c(1e5, 1e6, 1e7, if (states < 5000) 8e7)) {
    saveRDS(ar_series(n, states), series_file, compress = FALSE)
    for (threads in 1:2) {
      runs <- replicate(3, cold_fit(series_file, threads))
      times <- toString(sprintf("%.4f", stats::quantile(runs["seconds", ], c(0.5, 0, 1))))
      bytes <- stats::median(runs["bytes", ]) / n
      cat(gsub(" ", "", sprintf("%d,%.0e,%d,%s,%.1f\n", states, n, threads, times, bytes)))
    }
  }
}

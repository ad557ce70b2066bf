# Time and extra peak memory of `vlmc()` by length, states and threads, each in a new process.
# From the top of the checkout, on Linux: Rscript tools/bench/scaling.R > vignettes/scaling.csv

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
cat("states,length,threads,seconds,bytes_per_value\n")
for (states in c(2, 4, 26, 5000)) {
  for (n in 10^(5:if (states == 5000) 7 else 8)) {
    saveRDS(ar_series(n, states), series_file, compress = FALSE)
    for (threads in 1:2) {
      runs <- replicate(if (n < 1e8) 5 else 3, cold_fit(series_file, threads))
      typical <- apply(runs, 1, stats::median)
      cat(sprintf("%d,%.0e,%d,%.4f,%.1f\n", states, n, threads, typical[1], typical[2] / n))
    }
  }
}

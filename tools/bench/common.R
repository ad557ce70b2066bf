# What the benchmarks share: the series, the clock and the report.

#' A first-order autoregression cut at its quantiles
ar_series <- function(n, states = 4, seed = 1) {
  set.seed(seed)
  level <- as.vector(stats::filter(stats::rnorm(n), 0.7, method = "recursive"))
  breaks <- stats::qnorm(seq_len(states - 1) / states, sd = sqrt(1 / (1 - 0.7^2)))
  structure(findInterval(level, breaks) + 1L, levels = paste0("s", seq_len(states)), class = "factor")
}

#' Three states in runs of mean length 20
run_series <- function(n) {
  set.seed(1)
  moves <- ifelse(stats::runif(n) < 1 / 20, sample(2, n, replace = TRUE), 0L)
  factor(cumsum(moves) %% 3)
}

fibonacci_word <- function(n) {
  golden <- (1 + sqrt(5)) / 2
  factor(diff(floor(seq_len(n + 1) / golden)))
}

genome <- function() {
  factor(seqinr::read.fasta(system.file("sequences/ct.fasta.gz", package = "seqinr"))[[1]])
}

#' The median seconds of a whole call, garbage collections included
seconds <- function(call, times = 11) {
  call <- substitute(call)
  caller <- parent.frame()
  gc()
  stats::median(replicate(times, {
    start <- Sys.time()
    eval(call, caller)
    as.double(Sys.time() - start, units = "secs")
  }))
}

#' Seconds and extra bytes at the peak for one `vlmc()`, in a process of its own. Linux only.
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
    cat("5", file = "/proc/self/clear_refs")
    before <- memory("VmRSS")
    start <- Sys.time()
    ctxtree::vlmc(x)
    c(seconds = as.double(Sys.time() - start, units = "secs"), bytes = memory("VmHWM") - before)
  })
}

#' One line of a report. `other` is the time to compare with, or `NA`.
report <- function(work, ours, against = "", other = NA) {
  comparison <- if (is.na(other)) {
    if (nzchar(against)) paste(against, "is not installed") else ""
  } else if (startsWith(against, "own")) {
    sprintf("%.1fx the time of %s (%.3f s)", ours / other, against, other)
  } else {
    sprintf("%.0fx faster than %s (%.2f s)", other / ours, against, other)
  }
  cat(sprintf("%-44s %8.4f s  %s\n", work, ours, comparison))
}

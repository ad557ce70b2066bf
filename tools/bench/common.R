# What the benchmarks share: the series, the clock and the report.

#' A first-order autoregression cut at its quantiles
ar_series <- function(n, states = 4, seed = 1) {
  set.seed(seed)
  level <- as.vector(stats::filter(stats::rnorm(n), 0.7, method = "recursive"))
  breaks <- stats::qnorm(seq_len(states - 1) / states, sd = sqrt(1 / (1 - 0.7^2)))
  structure(
    findInterval(level, breaks) + 1L,
    levels = paste0("s", seq_len(states)),
    class = "factor"
  )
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

#' The median seconds of a whole call. Earlier garbage is collected first, as by `system.time()`.
seconds <- function(call, times = 11) {
  call <- substitute(call)
  caller <- parent.frame()
  once <- function() {
    gc()
    start <- Sys.time()
    eval(call, caller)
    as.double(Sys.time() - start, units = "secs")
  }
  stats::median(replicate(times, once()))
}

#' One line of a report. `other` is the time to compare with, or `NA`.
report <- function(work, ours, against = "", other = NA) {
  comparison <- if (is.na(other)) {
    if (nzchar(against)) paste(against, "is not installed") else ""
  } else if (startsWith(against, "own")) {
    sprintf("%.1fx the time of %s (%.3f s)", ours / other, against, other)
  } else {
    sprintf("%.1fx faster than %s (%.2f s)", other / ours, against, other)
  }
  cat(sprintf("%-44s %8.4f s  %s\n", work, ours, comparison))
}

#' The seconds of a peer's call, or `NA` if the peer is not installed
peer_seconds <- function(package, call, times = 3) {
  if (!suppressMessages(requireNamespace(package, quietly = TRUE))) {
    return(NA)
  }
  eval.parent(substitute(seconds(suppressWarnings(call), times)))
}

#' Report the same call made to ctxtree and to mixvlmc's C++ back end
beside_mixvlmc <- function(work, ours, theirs, times = 3) {
  ours <- eval.parent(substitute(seconds(ours)))
  report(work, ours, "mixvlmc", eval.parent(substitute(peer_seconds("mixvlmc", theirs, times))))
}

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

#' Run each section of a script in a process of its own, so that none pays for another's heap
#' @param everything A character vector: the sections to run if the command names none.
#' @return The section that this process is to run.
own_section <- function(everything) {
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
  sections <- commandArgs(trailingOnly = TRUE)
  if (length(sections) == 1) {
    return(match.arg(sections, everything))
  }
  for (section in if (length(sections) == 0) everything else sections) {
    system2(file.path(R.home("bin"), "Rscript"), c(script, section))
  }
  quit()
}

is_installed <- function(package) suppressMessages(requireNamespace(package, quietly = TRUE))

#' The median of some figures, and their range
with_spread <- function(figures) {
  rounded <- signif(stats::quantile(figures, c(0.5, 0, 1)), 3)
  shown <- formatC(rounded, 3, format = "fg", big.mark = ",")
  do.call(sprintf, c("%s (%s to %s)", as.list(trimws(shown))))
}

#' The seconds of one call, from a batch of them
batch_seconds <- function(call, calls = 1) {
  # One quick call may be the first to check a model, or to load a function.
  if (calls > 1) call()
  gc()
  start <- Sys.time()
  suppressWarnings(for (i in seq_len(calls)) call())
  as.double(Sys.time() - start, units = "secs") / calls
}

#' Print the time of `ours`, and its ratio in each round to that of `theirs`
#'
#' The two take turns, so that a drift in the machine's speed touches both alike.
#' @param ours,theirs Functions. `theirs` may be `NULL`, for a peer that is not installed.
#' @param calls A number: how many calls of each make a round.
#' @param ours_each A number: how many rounds of `ours` stand against one of a slow `theirs`.
#' @param faster A flag: whether to give their time over ours.
#' @param scale A number by which to multiply the ratio, where the two do different amounts of work.
in_turns <- function(work, ours, against = NULL, theirs = NULL, rounds = 11, calls = 1,
                     ours_each = 1, faster = FALSE, scale = 1) {
  times <- replicate(rounds, c(
    stats::median(replicate(ours_each, batch_seconds(ours, calls))),
    if (is.null(theirs)) NA else batch_seconds(theirs, calls)
  ))
  ratios <- scale * times[1, ] / times[2, ]
  comparison <- if (is.null(theirs)) {
    if (is.null(against)) "" else paste(against, "is not installed")
  } else if (faster) {
    paste(with_spread(1 / ratios), "times as fast as", against)
  } else {
    paste(with_spread(ratios), "times the time of", against)
  }
  cat(sprintf("%-48s %-26s %s\n", work, paste(with_spread(1e3 * times[1, ]), "ms"), comparison))
}

#' The same beside a peer that is far slower
beside_peer <- function(work, ours, package, theirs, rounds = 3) {
  theirs <- if (is_installed(package)) theirs
  in_turns(work, ours, package, theirs, rounds, ours_each = 5, faster = TRUE)
}

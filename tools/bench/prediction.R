# smooth_vlmc(): its accuracy, and its speed and memory beside kgrams and 7-Zip.
# From the top of the checkout:
#   Rscript tools/bench/prediction.R [accuracy] [words] [online] [scaling] [calgary]
# The last needs the variable CALGARY to name a folder with the 18 files of the Calgary corpus.

source("tools/bench/common.R")
section <- own_section(c("accuracy", "words", "online", "scaling", "calgary"))
library(ctxtree)
options(ctxtree.progress_after = Inf)
source("tools/bench/smooth-accuracy.R")

#' Print the bytes for each value: of the saved model, and of the tree that it has while in use
report_size <- function(model) {
  sizes <- c(utils::object.size(model), ctxtree:::smooth_tree(model)$bytes) / nobs(model)
  cat(sprintf("  bytes a value: %.1f saved, %.1f in use\n", sizes[1], sum(sizes)))
}

if (section == "accuracy") {
  print(round(t(vapply(accuracy_sets(), held_out_bits, numeric(6))), 3))
}

if (section == "words") {
  # Each line is a series with an end, as kgrams reads it.
  titles <- c("sensesensibility", "prideprejudice", "mansfieldpark", "emma", "northangerabbey")
  training <- novel_lines(titles)
  test <- novel_lines("persuasion")
  fit <- function() smooth_vlmc(dts(training, sep = " ", end = "<end>", other = "<new>"))
  score <- function() exp(mean(unlist(surprisal(model, dts(test, sep = " ", end = "<end>")))))
  fit_peer <- function() {
    kgrams::language_model(kgrams::kgram_freqs(training, 5, verbose = FALSE), "kn", D = 0.75)
  }
  beside_peer("Split, fit and tune 5 novels", fit, "kgrams", fit_peer)
  model <- fit()
  peer <- if (is_installed("kgrams")) fit_peer()
  score_peer <- function() if (is.null(peer)) NA else kgrams::perplexity(test, peer)
  beside_peer("Split and score the sixth", score, "kgrams", score_peer)
  cat(sprintf("  perplexity: %.1f; kgrams: %.1f\n", score(), score_peer()))
  report_size(model)
}

if (section == "online") {
  bytes <- novel_bytes("emma")
  model <- smooth_vlmc(dts(bytes[1:20000], vals = 0:255))
  learn <- function() surprisal(model, bytes[-(1:20000)], online = TRUE, base = 2)
  compress <- if (has_7z()) function() ppmd_bytes(bytes, 16)
  in_turns("Online surprisal of Emma's bytes", learn, "7z", compress)
  if (has_7z()) {
    peer_bits <- 8 * (compress() - ppmd_bytes(bytes[1:20000], 16)) / (length(bytes) - 20000)
    cat(sprintf("  bits a byte: %.3f; 7z: %.3f\n", mean(learn()), peer_bits))
  }
}

if (section == "scaling") {
  makers <- list(
    "4 states" = ar_series,
    "one run" = function(n) dts(rep(1L, n), vals = 1:2),
    "period 1,000" = function(n) rep_len(sample(20, 1000, replace = TRUE), n),
    "50,000 states" = function(n) dts(sample(5e4, n, TRUE, 1 / 1:5e4), vals = 1:5e4)
  )
  for (name in names(makers)) {
    set.seed(1)
    series <- lapply(c(1e6, 1e7), makers[[name]])
    models <- lapply(series, smooth_vlmc)
    works <- list(
      fit = function(size) smooth_vlmc(series[[size]]),
      score = function(size) surprisal(models[[size]], series[[size]]),
      online = function(size) {
        surprisal(smooth_vlmc(series[[size]][1:1000]), series[[size]], online = TRUE)
      }
    )
    for (work in names(works)) {
      run <- works[[work]]
      label <- paste0(work, ", 1e7, ", name)
      in_turns(label, \() run(2), "1e6, by value", \() run(1), 3, scale = 0.1)
    }
    lapply(models, report_size)
  }
}

if (section == "calgary" && nzchar(folder <- Sys.getenv("CALGARY"))) {
  files <- setdiff(dir(folder, full.names = TRUE), file.path(folder, "SHA1SUM"))
  bits <- vapply(files, FUN.VALUE = numeric(7), function(file) {
    bytes <- as.integer(readBin(file, "raw", file.size(file)))
    set <- halves(bytes, 0:255)
    added <- if (has_7z()) ppmd_bytes(bytes, 6) - ppmd_bytes(set$training$codes - 1L, 6) else NA
    c(held_out_bits(set), ppmd = 8 * added / length(set$test$codes))
  })
  print(round(rowMeans(bits), 3))
}

# smooth_vlmc(): its accuracy, and its speed and memory beside kgrams and 7-Zip.
# Usage: Rscript tools/bench/prediction.R [accuracy] [words] [online] [scaling] [calgary=FOLDER]
# With no argument, it runs the first four. FOLDER holds the 18 files of the Calgary corpus.

library(ctxtree)
source("tools/bench/common.R")
source("tools/bench/smooth-accuracy.R")

arguments <- commandArgs(trailingOnly = TRUE)
wants <- function(section) length(arguments) == 0 || section %in% arguments

#' Print the bytes for each value: of the saved model, and of the tree that it has while in use
report_size <- function(model) {
  sizes <- c(utils::object.size(model), ctxtree:::smooth_tree(model)$bytes) / nobs(model)
  cat(sprintf("  bytes a value: %.1f saved, %.1f in use\n", sizes[1], sum(sizes)))
}

if (wants("accuracy")) {
  print(round(t(vapply(accuracy_sets(), held_out_bits, numeric(6))), 3))
}

if (wants("words")) {
  # Each line is a series with an end, as kgrams reads it.
  titles <- c("sensesensibility", "prideprejudice", "mansfieldpark", "emma", "northangerabbey")
  training <- novel_lines(titles)
  test <- novel_lines("persuasion")
  fit <- function() smooth_vlmc(dts(training, sep = " ", end = "<end>", other = "<new>"))
  score <- function() exp(mean(unlist(surprisal(model, dts(test, sep = " ", end = "<end>")))))
  fit_peer <- function() {
    kgrams::language_model(kgrams::kgram_freqs(training, 5, verbose = FALSE), "kn", D = 0.75)
  }
  ours <- seconds(model <- fit(), 5)
  report("Split, fit and tune 5 novels", ours, "kgrams", peer_seconds("kgrams", peer <- fit_peer()))
  theirs <- peer_seconds("kgrams", perplexity <- kgrams::perplexity(test, peer))
  report("Split and score the sixth", seconds(score()), "kgrams", theirs)
  cat(sprintf("  perplexity: %.1f; kgrams: %.1f\n", score(), if (is.na(theirs)) NA else perplexity))
  report_size(model)
}

if (wants("online")) {
  bytes <- novel_bytes("emma")
  model <- smooth_vlmc(dts(bytes[1:20000], vals = 0:255))
  learn <- function() surprisal(model, bytes[-(1:20000)], online = TRUE, base = 2)
  ours <- seconds(learn())
  report("Online surprisal of Emma's bytes", ours)
  if (has_7z()) {
    theirs <- seconds(size <- ppmd_bytes(bytes, 16))
    cat(sprintf("  %.1fx the time of 7z -m0=PPMd:o16 (%.3f s)\n", ours / theirs, theirs))
    peer_bits <- 8 * (size - ppmd_bytes(bytes[1:20000], 16)) / (length(bytes) - 20000)
    cat(sprintf("  bits a byte: %.3f; 7z: %.3f\n", mean(learn()), peer_bits))
  }
}

if (wants("scaling")) {
  makers <- list(
    "4 states" = ar_series,
    "one run" = function(n) dts(rep(1L, n), vals = 1:2),
    "period 1,000" = function(n) rep_len(sample(20, 1000, replace = TRUE), n),
    "50,000 states" = function(n) dts(sample(5e4, n, TRUE, 1 / 1:5e4), vals = 1:5e4)
  )
  for (name in names(makers)) {
    for (n in c(1e6, 1e7)) {
      set.seed(1)
      x <- makers[[name]](n)
      times <- c(
        fit = seconds(model <- smooth_vlmc(x), 1),
        score = seconds(surprisal(model, x), 1),
        online = seconds(surprisal(smooth_vlmc(x[1:1000]), x, online = TRUE), 1)
      )
      cat(name, ", ", n, ":", sprintf(" %s %.2f s", names(times), times), "\n", sep = "")
      report_size(model)
    }
  }
}

for (folder in sub("^calgary=", "", grep("^calgary=", arguments, value = TRUE))) {
  files <- setdiff(dir(folder, full.names = TRUE), file.path(folder, "SHA1SUM"))
  bits <- vapply(files, FUN.VALUE = numeric(7), function(file) {
    bytes <- as.integer(readBin(file, "raw", file.size(file)))
    set <- halves(bytes, 0:255)
    added <- if (has_7z()) ppmd_bytes(bytes, 6) - ppmd_bytes(set$training$codes - 1L, 6) else NA
    c(held_out_bits(set), ppmd = 8 * added / length(set$test$codes))
  })
  print(round(rowMeans(bits), 3))
}

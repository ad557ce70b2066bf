# Fits shards with optimal_vlmc(), on one thread a process, and reports processor time.
# From the top of the checkout, on Linux:
#   Rscript tools/bench/shards.R ratios [shards] [values] [repeats]   beside the fit in memory
#   Rscript tools/bench/shards.R large [workers] [shards]             generated shards of 1e8 values

library(ctxtree)
source("tools/bench/common.R")
options(ctxtree.threads = 1, ctxtree.progress_after = Inf)

given <- function(defaults) {
  numbers <- as.double(commandArgs(TRUE)[-1])
  replace(defaults, seq_along(numbers), numbers)
}

own_seconds <- function() {
  sum(proc.time()[c("user.self", "sys.self")])
}

peak_gigabytes <- function() {
  line <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("[^0-9]", "", line)) * 1024 / 1e9
}

#' The value of `code`, and the processor seconds of this process and of the `workers` together
timed <- function(code, workers = NULL) {
  clock <- function() {
    theirs <- if (!is.null(workers)) parallel::clusterCall(workers, own_seconds)
    c(own = own_seconds(), workers = sum(unlist(theirs)))
  }
  gc()
  start <- clock()
  list(value = code, seconds = clock() - start)
}

start_workers <- function(count) {
  workers <- parallel::makePSOCKcluster(count, master = "127.0.0.1")
  parallel::clusterEvalQ(workers, c(loadNamespace("ctxtree"), loadNamespace("future"))[0])
  workers
}

#' A byte a value, so that reading costs about as little as it can
read_bytes <- function(file) {
  codes <- as.integer(readBin(file, "raw", file.size(file)))
  attributes(codes) <- list(levels = paste0("s", 1:4), class = "factor")
  codes
}

ratios <- function(count, values, repeats) {
  files <- replicate(count, tempfile())
  on.exit(unlink(files))
  for (seed in seq_len(count)) writeBin(as.raw(ar_series(values, seed = seed)), files[seed])
  fit <- function(x) optimal_vlmc(x, min_size = ceiling(500 * count * values / 1.6e8))
  workers <- start_workers(4)
  on.exit(parallel::stopCluster(workers), add = TRUE)
  seconds <- replicate(repeats, {
    future::plan("cluster", workers = workers)
    spread <- timed(fit(shards(files, read_bytes)), workers)
    future::plan("sequential")
    from_files <- timed(fit(shards(files, read_bytes)))
    series <- lapply(files, read_bytes)
    held <- timed(fit(shards(seq_len(count), function(index) series[[index]])))
    memory <- timed(fit(series))
    rm(series)
    runs <- list(memory, held, from_files, spread)
    stopifnot(length(unique(lapply(runs, `[[`, "value"))) == 1)
    c(vapply(runs, function(run) run$seconds[["own"]], 0), spread$seconds[["workers"]])
  })
  work <- c("in memory", "in turn", "in turn, from files", "the coordinator of four", "the four")
  ratios <- apply(sweep(seconds, 2, seconds[1, ], "/"), 1, with_spread)
  cat(sprintf("%-26s %-24s s  %s\n", work, apply(seconds, 1, with_spread), ratios), sep = "")
}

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

#' The coordinator's time within a pass grows with the batches; the rest of its time does not
large <- function(size, count) {
  workers <- start_workers(size)
  on.exit(parallel::stopCluster(workers))
  future::plan("cluster", workers = workers)
  pass <- ctxtree:::fold_on_workers
  per_batch <- within <- 0
  timed_pass <- function(shards, batches, ...) {
    run <- timed(pass(shards, batches, ...), workers)
    cat(sprintf(
      "A pass in %d batches: coordinator %.1f s, workers %.1f s\n",
      length(batches), run$seconds[["own"]], run$seconds[["workers"]]
    ))
    within <<- within + run$seconds[["own"]]
    per_batch <<- per_batch + run$seconds[["own"]] / length(batches)
    run$value
  }
  utils::assignInNamespace("fold_on_workers", timed_pass, "ctxtree")
  fit <- timed(optimal_vlmc(shards(seq_len(count), generate), min_size = 1e4), workers)
  print(fit$value)
  cat(sprintf(
    "%.0e values: coordinator %.1f s and %.1f GB, workers %.0f s and %.1f GB each\n",
    nobs(fit$value), fit$seconds[["own"]], peak_gigabytes(), fit$seconds[["workers"]],
    max(unlist(parallel::clusterCall(workers, peak_gigabytes)))
  ))
  cat(sprintf("Generating one shard takes %.1f s\n", timed(generate(1))$seconds[["own"]]))
  for (many in c(1, 10, 100)) {
    busy <- min(many, count)
    theirs <- fit$seconds[["workers"]] / count * ceiling(count / busy)
    own <- fit$seconds[["own"]] - within + per_batch * max(busy, count / 10)
    cat(sprintf("Estimate for %d worker(s): %.0f + %.0f s\n", many, theirs, own))
  }
}

switch(
  c(commandArgs(TRUE), "ratios")[1],
  ratios = do.call(ratios, as.list(given(c(16, 1e7, 3)))),
  large = do.call(large, as.list(given(c(2, 50)))),
  stop("The first argument must be `ratios` or `large`.")
)

# Visiting every shard: in turn, or on the workers of the future package.

#' Apply `work` to each shard, and fold the results in order
#' @param stage A string for the progress bar.
#' @param work A function of this package: of a shard's `dts`, its row of the survey, and `job`.
#' @param fold A function of what has been folded so far, `NULL` at first, and of a result.
#' @noRd
fold_shards <- function(shards, stage, work, job, fold) {
  progress <- new_progress()
  on.exit(progress$close())
  count <- length(shards$x)
  has_future <- requireNamespace("future", quietly = TRUE)
  workers <- if (has_future) min(future::nbrOfWorkers(), count) else 1
  running <- list()
  folded <- NULL
  for (index in seq_len(count)) {
    progress$report(stage, (index - 1) / count)
    # No more results wait than there are workers.
    while (length(running) < min(workers, count - index + 1)) {
      waiting <- index + length(running)
      task <- list(work = work, job = job, known = take_rows(shards$known, waiting))
      started <- naming_shard(
        shards,
        waiting,
        start_visit(shards$x[[waiting]], shards$read, task, has_future)
      )
      running <- c(running, started)
    }
    folded <- fold(folded, naming_shard(shards, index, running[[1]]()))
    running <- running[-1]
  }
  folded
}

#' @return A function that waits for the result.
#' @noRd
start_visit <- function(item, read, task, has_future) {
  task$threads <- getOption("ctxtree.threads")
  if (!has_future) {
    result <- visit_shard(item, read, task)
    return(function() result)
  }
  old <- options(future.globals.maxSize = Inf)
  on.exit(options(old))
  visit <- visit_shard
  started <- future::future(visit(item, read, task), seed = NULL)
  function() future::value(started)
}

#' What a worker does
#' @noRd
visit_shard <- function(item, read, task) {
  old <- options(ctxtree.threads = task$threads, ctxtree.progress_after = Inf)
  on.exit(options(old))
  is_first_visit <- length(task$known) == 0
  if (is_first_visit) {
    return(task$work(read_shard(item, read), task$known, task$job))
  }
  data <- suppressWarnings(read_shard(item, read))
  if (fingerprint(data) != task$known$fingerprint) {
    abort_ctxtree(
      "It has changed since it was first read.",
      "Keep files as they are during a fit, and set a seed in a `read` that simulates.",
      "shard"
    )
  }
  task$work(as_share(data, task$job), task$known, task$job)
}

read_shard <- function(item, read) {
  # Workers may all start from one stream, which would make copies of a shard that sets no seed.
  x <- keeping_stream({
    set.seed(NULL)
    read(item)
  })
  if (is_dts(x)) open_dts(x, "x") else dts(x)
}

fingerprint <- function(data) {
  rlang::hash(list(data$codes, data$segments, state_labels(data$states)))
}

#' Evaluate `code`, and say which shard an error came from
#' @noRd
naming_shard <- function(shards, index, code) {
  withCallingHandlers(code, error = function(error) {
    label <- shard_label(shards, index)
    remedy <- if (inherits(error, "FutureError")) {
      "Its worker was lost. If memory ran out, use smaller shards or raise `min_size`."
    } else {
      "Mend the cause below, and fit again."
    }
    problem <- c(paste("Shard", label, "of `x` failed."), i = remedy)
    class <- c("ctxtree_error_shard", "ctxtree_error")
    rlang::abort(problem, class, parent = error, call = user_call())
  })
}

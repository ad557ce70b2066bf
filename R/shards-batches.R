# A pass over the shards. They are dealt into *batches* of neighbours, and whoever reads a batch
# adds it up, so that one sum travels for the whole of it.

#' Pass over the shards, in turn or on the workers of the future package
#' @param shards Shards from `prepare_shards()`, or surveyed ones.
#' @param stage A string for the progress bar.
#' @param task A list that travels to the workers. Its `step(sum, shard, task)` adds a shard to the
#'   sum of a batch, which starts as `NULL`. Its `finish(sum, task)`, if any, packs that for travel.
#' @param add A function of the sum so far, which starts as `NULL`, and of that of the next batch.
#' @param one_by_one A flag: whether `add` must take the shards singly, whatever the plan is.
#' @return The sum of all the shards.
#' @noRd
fold_shards <- function(shards, stage, task, add, one_by_one = FALSE) {
  progress <- new_progress()
  on.exit(progress$close())
  known <- shards$known %||% list(index = seq_along(shards$x), size = rep(1, length(shards$x)))
  count <- length(known$index)
  report <- function(done) progress$report(stage, done / count)
  settings <- list(task = task, session = describe_session(), threads = thread_count())
  new_batch <- function(rows) {
    c(settings, list(known = take_rows(known, rows), items = shards$x[known$index[rows]]))
  }
  if (!has_workers()) {
    begin <- function(index) report(findInterval(index, known$index) - 1)
    result <- run_batch(new_batch(seq_len(count)), shards$read, begin)
    return(add(NULL, batch_sum(result, shards)))
  }
  rows <- if (one_by_one) seq_len(count) else deal_shards(known$size, future::nbrOfWorkers())
  fold_on_workers(shards, lapply(rows, new_batch), add, report)
}

#' Each worker gets as few batches as keep them short enough to do again, or to wait for
#' @param sizes A double vector by shard.
#' @return A list of integer vectors.
#' @noRd
deal_shards <- function(sizes, workers, most_values = 1e9) {
  workers <- min(workers, length(sizes))
  count <- workers * ceiling(sum(sizes) / workers / most_values)
  if (count >= length(sizes)) {
    return(as.list(seq_along(sizes)))
  }
  middles <- (cumsum(sizes) - sizes / 2) / sum(sizes)
  unname(split(seq_along(sizes), floor(middles * count)))
}

#' What a worker does
#' @param begin A function of the index of a shard that is about to be read. It may raise an error.
#' @return A list of the `sum`, or of an `error` and the `index` of its shard.
#' @noRd
run_batch <- function(batch, read, begin) {
  old <- options(ctxtree.threads = batch$threads, ctxtree.progress_after = Inf)
  on.exit(options(old))
  task <- batch$task
  index <- NULL
  add_up <- function() {
    sum <- NULL
    for (row in seq_along(batch$known$index)) {
      shard <- take_rows(batch$known, row)
      index <<- shard$index
      begin(index)
      source <- list(item = batch$items[[row]], read = read, session = batch$session)
      sum <- task$step(sum, c(shard, source), task)
    }
    list(sum = if (is.null(task$finish)) sum else task$finish(sum, task))
  }
  tryCatch(add_up(), error = function(error) list(error = error, index = index))
}

#' @param result A list from `run_batch()`.
#' @noRd
batch_sum <- function(result, shards) {
  if (!is.null(result$error)) {
    problem <- paste0("Shard ", shard_label(shards, result$index), " of `", shards$arg, "` failed.")
    abort_shards(c(problem, i = "Mend the cause below, and try again."), result$error)
  }
  result$sum
}

#' @param lines A character vector: the message, as plain text.
#' @param cause A condition.
#' @noRd
abort_shards <- function(lines, cause, kind = "shard") {
  class <- c(paste0("ctxtree_error_", kind), "ctxtree_error")
  rlang::abort(lines, class, parent = cause, call = user_call())
}

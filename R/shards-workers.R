# Running batches on the workers of the future package, which may be lost at any time.
#
# A *pass* is an environment with the state of the work. Workers that see the caller's files mark
# each shard that they begin in its `folder`, and stop early if told so there. Others work without.

most_tries <- 3

restoring_remedy <- paste(
  "To restore the workers, call `future::plan(\"sequential\")` and then set your plan again,",
  "with a new cluster if you made one."
)

has_workers <- function() {
  requireNamespace("future", quietly = TRUE) && !inherits(future::plan(), "sequential")
}

#' Results are fetched in order. The others wait on their workers, and take no memory here.
#' @param report A function of the number of shards that are done.
#' @noRd
fold_on_workers <- function(shards, batches, add, report) {
  pass <- new_pass(shards, batches, report)
  on.exit(close_pass(pass))
  workers <- future::nbrOfWorkers()
  sum <- NULL
  for (turn in seq_along(batches)) {
    while (is.null(pass$results[[turn]])) {
      start_batches(pass, turn:min(turn + workers - 1, length(batches)))
      collect_batch(pass)
    }
    sum <- add(sum, batch_sum(pass$results[[turn]], shards))
    pass$results[turn] <- list(NULL)
  }
  sum
}

new_pass <- function(shards, batches, report) {
  folder <- tempfile("shards", tempdir(check = TRUE))
  dir.create(folder)
  rlang::new_environment(list(
    shards = shards,
    batches = batches,
    report = report,
    folder = folder,
    running = integer(),
    futures = vector("list", length(batches)),
    results = vector("list", length(batches)),
    done = 0,
    losses = character()
  ))
}

#' Wait for whatever still runs, so that the plan is free again
#' @noRd
close_pass <- function(pass) {
  file.create(file.path(pass$folder, "stop"), showWarnings = FALSE)
  for (future in pass$futures[pass$running]) {
    try(suppressWarnings(future::result(future)), silent = TRUE)
  }
  unlink(pass$folder, recursive = TRUE)
}

#' Start as many of the batches `numbers` as there are free workers for, and at least one
#' @noRd
start_batches <- function(pass, numbers) {
  for (number in setdiff(numbers[lengths(pass$results[numbers]) == 0], pass$running)) {
    if (length(pass$running) == 0) {
      insist_on_batch(pass, number)
    } else if (!has_free_worker() || !is.null(start_batch(pass, number))) {
      break
    }
  }
}

insist_on_batch <- function(pass, number) {
  for (try in seq_len(most_tries)) {
    failure <- start_batch(pass, number)
    if (is.null(failure)) {
      return(invisible())
    }
    drop_lost_nodes()
  }
  abort_lost(pass, "No worker can be started.", failure)
}

#' Older versions of future count a lost worker as busy. Asked for one more, they hand it out again,
#' which only a fork survives.
#' @noRd
has_free_worker <- function() {
  inherits(future::plan(), "multicore") ||
    tryCatch(future::nbrOfFreeWorkers() > 0, error = function(error) TRUE)
}

#' @return `NULL`, or the error that kept the batch from starting.
#' @noRd
start_batch <- function(pass, number) {
  batch <- pass$batches[[number]]
  started <- tryCatch(send_batch(batch, pass$shards, pass$folder), FutureError = identity)
  if (inherits(started, "error")) {
    return(started)
  }
  pass$futures[[number]] <- started
  pass$running <- c(pass$running, number)
  NULL
}

#' Take the result of the earliest batch that runs, or else leave it to be started again
#' @noRd
collect_batch <- function(pass) {
  number <- min(pass$running)
  indices <- pass$batches[[number]]$known$index
  result <- tryCatch(await(pass, pass$futures[[number]]), FutureError = identity)
  pass$futures[number] <- list(NULL)
  pass$running <- setdiff(pass$running, number)
  if (inherits(result, "error")) {
    record_loss(pass, indices, result)
  } else {
    pass$results[[number]] <- result
    pass$done <- pass$done + length(indices)
  }
}

await <- function(pass, future) {
  start <- proc.time()[["elapsed"]]
  while (!future::resolved(future)) {
    pass$report(max(pass$done, length(list.files(pass$folder)) - length(pass$running)))
    # Asking costs time too, so a long wait is asked about less often.
    Sys.sleep(min((proc.time()[["elapsed"]] - start) / 20, 0.5))
  }
  pass$report(pass$done)
  withCallingHandlers(future::value(future), warning = muffle_lost_fork)
}

#' R warns of a lost fork, which is told anyway
#' @noRd
muffle_lost_fork <- function(warning) {
  if (rlang::is_call(conditionCall(warning), "mccollect")) invokeRestart("muffleWarning")
}

#' @param indices An integer vector: the shards of the batch whose worker was lost.
#' @noRd
record_loss <- function(pass, indices, cause) {
  marks <- file.path(pass$folder, indices)
  begun <- indices[file.exists(marks)]
  unlink(marks)
  suspects <- if (length(begun) > 0) max(begun) else unique(range(indices))
  labels <- vapply(suspects, shard_label, "", shards = pass$shards)
  culprit <- paste0(
    if (length(labels) == 1) "Shard " else "One of the shards from ",
    paste(labels, collapse = " to "),
    " of `", pass$shards$arg, "`"
  )
  pass$losses <- c(pass$losses, culprit)
  if (sum(pass$losses == culprit) == most_tries) {
    abort_lost(pass, paste("It was tried", most_tries, "times."), cause)
  }
  lines <- c(paste(culprit, "lost its worker, and is tried again."), i = restoring_remedy)
  rlang::inform(lines, class = "ctxtree_message_retry")
}

#' @param problem A string: why there is no further try.
#' @noRd
abort_lost <- function(pass, problem, cause) {
  culprit <- utils::tail(pass$losses, 1)
  lines <- c(
    paste(c(sprintf("%s lost its worker.", culprit), problem), collapse = " "),
    i = if (length(culprit) > 0) "If memory ran out, use smaller shards or raise `min_size`.",
    i = restoring_remedy
  )
  abort_shards(lines, cause)
}

# The one way into Rust.

#' Call an `ffi_*` entry point, and signal the failure that it may return
#' @param entry A function. If it has a `host` argument, that is supplied here.
#' @param ... Its other arguments.
#' @param arg A string: the user's argument to blame.
#' @param remedy A string: what to do when a limit is passed or memory runs out.
#' @noRd
call_core <- function(entry, ..., arg, remedy = "Work on less data.") {
  if (is.null(formals(entry)$host)) {
    result <- entry(...)
  } else {
    # The core reports ten times a second, so a short call never pays for a progress bar.
    progress <- NULL
    on.exit({
      # `report` keeps this frame alive, and R would copy a result that it still held.
      result <- NULL
      if (!is.null(progress)) progress$close()
    })
    report <- function(stage, fraction) {
      progress <<- progress %||% new_progress()
      progress$report(stage, fraction)
    }
    result <- entry(..., host = list(threads = thread_count(), report = report))
  }
  if (is.null(result)) {
    signal_failure("memory", "there is not enough memory", arg, remedy)
  }
  if (is.list(result) && !is.null(result[["failure"]])) {
    signal_failure(result$failure, result$cause, arg, remedy)
  }
  result
}

signal_failure <- function(kind, cause, arg, remedy) {
  switch(
    kind,
    # R was leaving the call, on an interrupt or an error, and Rust has now cleaned up.
    jump = .External(ctxtree_resume_jump),
    damaged = abort_damaged(arg, cause),
    memory = ,
    limit = abort_ctxtree("{.arg {arg}} is too large: {cause}.", "{remedy}", kind),
    internal = abort_ctxtree("Internal error: {cause}.", "Please report it as a bug.", kind)
  )
  abort_ctxtree("There is no answer for {.arg {arg}}: {cause}.", "{remedy}", kind)
}

thread_count <- function() {
  threads <- getOption("ctxtree.threads")
  if (is.null(threads)) 2L else check_whole(threads, 1, 1024, "options(ctxtree.threads)")
}

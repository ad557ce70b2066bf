# The one way into Rust.

#' Call an `ffi_*` entry point, and signal the failure that it may return
#' @param entry A function. If it has a `host` argument, that is supplied here.
#' @param ... Its other arguments.
#' @param arg A string: the user's argument to blame.
#' @param remedy A string: what to do when a limit is passed or memory runs out.
#' @noRd
call_core <- function(entry, ..., arg, remedy = "Work on less data.") {
  if (!"host" %in% names(formals(entry))) {
    result <- entry(...)
  } else {
    host <- new_host()
    on.exit(host$close())
    result <- entry(..., host = host)
  }
  if (inherits(result, "ctxtree_failure")) {
    signal_failure(result$kind, result$cause, arg, remedy)
  }
  result
}

signal_failure <- function(kind, cause, arg, remedy) {
  switch(
    kind,
    interrupt = rlang::interrupt(),
    damaged = abort_damaged(arg, cause),
    memory = ,
    limit = abort_ctxtree("{.arg {arg}} is too large: {cause}.", "{remedy}", kind),
    internal = abort_ctxtree("Internal error: {cause}.", "Please report it as a bug.", kind)
  )
  abort_ctxtree("There is no answer for {.arg {arg}}: {cause}.", "{remedy}", kind)
}

#' What the core needs from the session during a long call
#' @return A list: `threads`; `report(stage, fraction)`, which the core calls ten times a second;
#'   and `close()`.
#' @noRd
new_host <- function() {
  threads <- check_whole(getOption("ctxtree.threads", 2L), 1, 1024, "options(ctxtree.threads)")
  delay <- check_positive(
    getOption("ctxtree.progress_after", 2),
    zero = TRUE,
    infinite = TRUE,
    arg = "options(ctxtree.progress_after)"
  )
  due <- proc.time()[["elapsed"]] + delay
  bar <- NULL
  owner <- environment()
  show <- function(stage, fraction) {
    bar <<- bar %||%
      cli::cli_progress_bar(
        total = 100,
        format = "{cli::pb_status} {cli::pb_bar} {cli::pb_percent}",
        current = FALSE,
        auto_terminate = FALSE,
        .auto_close = FALSE,
        .envir = owner
      )
    cli::cli_progress_update(set = floor(100 * fraction), status = stage, id = bar, force = TRUE)
  }
  report <- function(stage, fraction) {
    now <- proc.time()[["elapsed"]]
    if (now >= due) {
      # In a log file, each update takes a line.
      due <<- now + if (cli::is_dynamic_tty()) 0 else 5
      # An interrupt within cli would corrupt its state, and a broken bar must not end the work.
      suspendInterrupts(tryCatch(show(stage, fraction), error = function(error) due <<- Inf))
    }
  }
  close <- function() {
    if (!is.null(bar)) cli::cli_progress_done(bar)
  }
  list(threads = threads, report = report, close = close)
}

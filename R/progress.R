# The progress bar of long calls.

#' A bar that appears only once the work has lasted a while
#' @return A list of functions: `report(stage, fraction)` and `close()`.
#' @noRd
new_progress <- function() {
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
  # An interrupt within cli would corrupt its state, and a broken bar must not end the work.
  # Whatever a handler draws is given back, so that results do not depend on the clock.
  harmlessly <- function(code) {
    suspendInterrupts(keeping_stream(tryCatch(code, error = function(error) due <<- Inf)))
  }
  report <- function(stage, fraction) {
    now <- proc.time()[["elapsed"]]
    if (now >= due) {
      # In a log file, each update takes a line.
      due <<- now + if (cli::is_dynamic_tty()) 0 else 5
      harmlessly(show(stage, fraction))
    }
  }
  close <- function() {
    if (!is.null(bar)) harmlessly(cli::cli_progress_done(bar))
  }
  list(report = report, close = close)
}

# What travels to a worker. All of it shares one environment there, so our names are odd ones.

#' The user's `read`, with the global variables and the packages that it and any other function need
#' @return A list of `globals` and `packages`.
#' @noRd
find_exports <- function(shards) {
  functions <- c(shards$read, if (is.list(shards$x)) Filter(is.function, unname(shards$x)))
  names(functions) <- c(".ctxtree_read", sprintf(".ctxtree_item%d", seq_along(functions[-1])))
  found <- future::getGlobalsAndPackages(
    as.call(c(quote(list), lapply(names(functions), as.name))),
    envir = list2env(functions, parent = baseenv()),
    maxSize = Inf
  )
  globals <- unclass(found$globals)
  list(globals = globals[!names(globals) %in% names(functions)[-1]], packages = found$packages)
}

#' @return A future of the result of `run_batch()`.
#' @noRd
send_batch <- function(batch, shards, folder) {
  # A limit that the user has set holds. Older versions of future have one of their own.
  old <- options(future.globals.maxSize = getOption("future.globals.maxSize", Inf))
  on.exit(options(old))
  exports <- shards$exports
  errand <- list(run = run_errand, batch = batch, folder = folder)
  code <- quote({
    base::loadNamespace("ctxtree")
    .ctxtree_errand$run(.ctxtree_errand, .ctxtree_read)
  })
  withCallingHandlers(
    future::future(
      code,
      envir = globalenv(),
      substitute = FALSE,
      globals = c(exports$globals, list(.ctxtree_errand = errand)),
      packages = exports$packages,
      seed = NULL
    ),
    error = explain_size_limit
  )
}

run_errand <- function(errand, read) {
  run_batch(errand$batch, read, function(index) {
    if (file.exists(file.path(errand$folder, "stop"))) {
      stop("The pass was called off.")
    }
    file.create(file.path(errand$folder, index), showWarnings = FALSE)
  })
}

#' This refusal has no class of its own, and newer versions give it that of a lost worker
#' @noRd
explain_size_limit <- function(error) {
  if (grepl("maximum allowed size", conditionMessage(error), fixed = TRUE)) {
    lines <- c(
      "The work on the shards is too large to send: it exceeds `future.globals.maxSize`.",
      i = "`read` travels with its environment. Let it load the data itself, from a file say.",
      i = "Or set `options(future.globals.maxSize = Inf)`, and then your plan again."
    )
    abort_shards(lines, error, c("limit", "shard"))
  }
}

#' Shards that each hold some of the series of a list
shards_of <- function(series, shard, weights = NULL) {
  read <- function(rows) ctxtree::dts(series[rows], na = "break", weights = weights[rows])
  environment(read) <- list2env(list(series = series, weights = weights), parent = baseenv())
  shards(split(seq_along(series), shard), read)
}

#' Series with gaps and long repeats, some of which lack a state
random_series <- function(k) {
  repeated <- random_codes(80, k, kind = 1)
  lapply(1:6, function(index) {
    x <- c(random_codes(sample(60, 1), sample(k, 1)), if (index %% 2 == 0) repeated, sample(k))
    replace(x, runif(length(x)) < 0.01, NA)
  })
}

expect_fits_as_in_memory <- function(series, weights, parts) {
  whole <- dts(series, na = "break", weights = weights)
  fits <- list(
    function(x) vlmc(x, alpha = 0.3),
    function(x) optimal_vlmc(x, penalty = 1),
    function(x) tune_vlmc(x),
    function(x) ctx_tree(x, max_depth = Inf, keep_position = FALSE)
  )
  for (fit in fits) {
    expect_identical(fit(parts), fit(whole))
  }
}

#' A function that takes only `...` along to a worker
travelling <- function(fun, ...) {
  environment(fun) <- list2env(list(...), parent = baseenv())
  fun
}

#' Set a plan with some workers on this machine, until the end of the test
#' @return A function that restores the workers, as the messages advise.
local_workers <- function(plan, count, env = parent.frame()) {
  testthat::skip_on_cran()
  testthat::skip_if_not_installed("future")
  testthat::skip_if(plan == "multicore" && !future::supportsMulticore(), "R cannot fork here")
  is_limited <- !tolower(Sys.getenv("_R_CHECK_LIMIT_CORES_")) %in% c("", "false")
  testthat::skip_if(is_limited && count > 2, "the check may use two cores")
  withr::local_options(parallelly.maxWorkers.localhost = Inf, .local_envir = env)
  cluster <- NULL
  end_workers <- function() {
    future::plan("sequential")
    # One node at a time, since a lost one cannot be told to stop.
    for (node in seq_along(cluster)) {
      if (node_answers(cluster[node])) {
        parallel::stopCluster(cluster[node])
      } else if (is_open_connection(cluster[[node]]$con)) {
        close(cluster[[node]]$con)
      }
    }
  }
  # Older versions of future know a cluster by its connections' numbers, which R reuses. Without a
  # name of its own, this one could inherit the lost futures of another test.
  name <- basename(tempfile("cluster"))
  restore <- function() {
    end_workers()
    if (plan == "cluster") {
      cluster <<- structure(parallel::makePSOCKcluster(count, master = "127.0.0.1"), name = name)
    }
    future::plan(plan, workers = cluster %||% count)
  }
  withr::defer(end_workers(), env)
  restore()
  restore
}

#' Shards of `series` whose worker ends itself at some readings of the shard `doomed`
#' @param readings A numeric vector: which ones.
dying_shards <- function(series, doomed, readings, env = parent.frame()) {
  caller <- Sys.getpid()
  read <- function(name) {
    if (name == doomed) {
      cat("read\n", file = log, append = TRUE)
      if (length(readLines(log)) %in% readings && Sys.getpid() != caller) {
        tools::pskill(Sys.getpid(), tools::SIGKILL)
      }
    }
    series[[name]]
  }
  read <- travelling(
    read,
    series = series,
    doomed = doomed,
    readings = readings,
    log = withr::local_tempfile(.local_envir = env),
    caller = caller
  )
  shards(names(series), read)
}

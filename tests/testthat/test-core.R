# The boundary with Rust, in real processes.

answers <- function(model, index) {
  list(logLik(model), simulate(model, 5, seed = 1), occurrences(extend(index, "ca"), "ca"))
}
environment(answers) <- asNamespace("ctxtree")
model <- vlmc(activity)
index <- suffix_tree("cacao")
expected <- answers(model, index)

test_that("saved objects work in a new process", {
  expect_identical(in_new_process(answers, model, index), expected)
})

test_that("objects work on socket workers", {
  skip_on_cran()
  cluster <- parallel::makePSOCKcluster(1)
  withr::defer(parallel::stopCluster(cluster))
  expect_identical(parallel::clusterCall(cluster, answers, model, index)[[1]], expected)
})

test_that("forked workers can fit after a threaded fit", {
  skip_on_os("windows")
  same <- in_new_process(function() {
    x <- sample(4, 1e5, replace = TRUE)
    model <- vlmc(x)
    index <- suffix_tree(x)
    work <- function(i) identical(vlmc(x), model) && count_substrings(extend(index, 5), 1) == 5
    unlist(parallel::mclapply(1:2, work, mc.cores = 2))
  })
  expect_identical(same, c(TRUE, TRUE))
})

test_that("results survive a collection at every few allocations", {
  skip_on_cran()
  same <- in_new_process(interval = if (is_thorough()) 20 else 300, function(interval) {
    # Compiling under torture would take minutes.
    compiler::enableJIT(0)
    work <- function() {
      model <- vlmc(dts(list("abaabbab", "bbaab"), sep = ""), alpha = 0.5, keep_match = TRUE)
      list(
        model,
        loglikelihood(model, list(c("a", "b"), "b")),
        occurrences(suffix_tree("cacao"), "ca")
      )
    }
    expected <- work()
    gctorture2(interval)
    found <- work()
    gctorture(FALSE)
    identical(found, expected)
  })
  expect_true(same)
})

test_that("mixvlmc and VLMC can be loaded before or after", {
  # They are no dependencies, so the test runs only where someone has installed them.
  skip_unless_thorough()
  peers <- intersect(c("mixvlmc", "VLMC"), .packages(all.available = TRUE))
  skip_if(length(peers) == 0, "neither peer is installed")
  for (order in list(c(peers, "ctxtree"), c("ctxtree", peers))) {
    found <- callr::r(args = list(order, activity), function(order, x) {
      for (package in order) {
        library(package, character.only = TRUE)
      }
      model <- ctxtree::vlmc(x)
      list(logLik(model), simulate(model, 5, seed = 1), capture.output(summary(model)))
    })
    expect_identical(found, c(expected[1:2], list(capture.output(summary(model)))))
  }
})

test_that("an interrupt stops endless work, and the session goes on", {
  skip_on_cran()
  skip_if_not_installed("callr")
  session <- callr::r_session$new()
  withr::defer(session$close())
  session$run(function() {
    library(ctxtree)
    options(ctxtree.progress_after = 0)
    assign("deep", vlmc(rep(0:1, 1e5), max_depth = Inf, prune = FALSE), globalenv())
  })
  # Each would take hours: its cost is its length times the depth of the tree.
  jobs <- expression(
    ctx_tree(rep(0:1, 1e6), max_depth = Inf, engine = "sort"),
    loglikelihood(deep, rep(0:1, 1e6)),
    simulate(deep, 1e7)
  )
  for (job in jobs) {
    busy <- withr::local_tempfile()
    session$call(args = list(job, busy), function(job, busy) {
      note <- function(report) cat(conditionMessage(report), "\n", file = busy, append = TRUE)
      tryCatch(
        withCallingHandlers(eval(job, globalenv()), message = note),
        interrupt = function(condition) "interrupted"
      )
    })
    # The first report of progress shows that the core is at work.
    deadline <- Sys.time() + 60
    while (!file.exists(busy) && Sys.time() < deadline) {
      Sys.sleep(0.02)
    }
    Sys.sleep(0.15)
    session$interrupt()
    expect_identical(session$poll_process(60000), "ready")
    expect_identical(session$read()$result, "interrupted")
    expect_match(toString(readLines(busy)), "(Sorting|Matching contexts|Simulating) .*%")
  }
  expect_identical(session$run(function(x) logLik(ctxtree::vlmc(x)), list(activity)), expected[[1]])
})

test_that("running out of memory is an error, and the session goes on", {
  skip_unless_thorough()
  skip_if_not(Sys.info()[["sysname"]] == "Linux")
  script <- withr::local_tempfile(
    lines = deparse(quote({
      library(ctxtree)
      x <- structure(sample.int(4L, 4e7, TRUE), levels = letters[1:4], class = "factor")
      model <- vlmc(x[1:1000])
      jobs <- expression(
        ctx_tree(x),
        vlmc(x, engine = "ukkonen"),
        suffix_tree(x),
        predict(model, x, "probs"),
        simulate(model, 1e9)
      )
      for (job in jobs) {
        writeLines(tryCatch(class(eval(job))[1], error = function(error) class(error)[1]))
      }
      writeLines(format(identical(vlmc(x[1:1000]), model)))
    }))
  )
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  limited <- paste(
    "ulimit -v 1200000; OPENBLAS_NUM_THREADS=1",
    rscript,
    shQuote(script),
    "2>/dev/null"
  )
  expect_identical(system(limited, intern = TRUE), c(rep("ctxtree_error_memory", 5), "TRUE"))
})

test_that("a time limit arrives as its own error", {
  skip_on_cran()
  caught <- in_new_process(function() {
    x <- rep(0:1, 1e6)
    setTimeLimit(elapsed = 0.3, transient = TRUE)
    error <- tryCatch(ctx_tree(x, max_depth = Inf, engine = "sort"), error = identity)
    list(conditionMessage(error), depth(vlmc(x)))
  })
  expect_identical(caught, list(gettext("reached elapsed time limit", domain = "R"), 1L))
})

test_that("an error while R chooses the nodes arrives as it is", {
  growth <- c(check_growth(2, 5, "auto"), growth_bounds(1), positions = FALSE)
  refuse <- function(survival) rlang::abort("No.", "my_error")
  data <- dts(activity)
  expect_error(call_core(ffi_grow, data, growth, refuse, NULL, arg = "x"), class = "my_error")
  expect_identical(vlmc(activity), model)
})

named_series <- function() {
  withr::local_seed(1)
  stats::setNames(replicate(8, sample(3, 1e4, TRUE, prob = 1:3), FALSE), letters[1:8])
}

test_that("two workers give the same fit, though one is lost", {
  local_workers("multisession", 2)
  series <- lapply(named_series()[1:3], utils::head, 50)
  parts <- dying_shards(series, "c", readings = 2)
  expect_message(model <- vlmc(parts), "Shard \"c\" of `x` lost", class = "ctxtree_message_retry")
  expect_identical(model, vlmc(series))
})

for (plan in c("multisession", "multicore", "cluster")) {
  test_that(paste("four workers fit and score as one process does, under", plan), {
    skip_unless_thorough()
    local_workers(plan, 4)
    withr::local_seed(1)
    series <- random_series(3)
    weights <- runif(6, 0, 3)
    expect_fits_as_in_memory(series, weights, shards_of(series, c(1, 2, 3, 3, 4, 5), weights))

    series <- named_series()
    parts <- shards(c(series, list(NULL)), identity)
    model <- optimal_vlmc(parts, min_size = 20)
    expect_identical(model, optimal_vlmc(series, min_size = 20))
    score <- loglikelihood(model, parts)
    split <- shards(list(series[1:2], series[3], series[4], series[2]), identity)
    expect_warning(vlmc(split, max_depth = 1), "\"b\" is in shards 1 and 4")
    future::plan("sequential")
    expect_identical(loglikelihood(model, parts), score)
  })

  test_that(paste("`read` finds the caller's variables, generator and collation, under", plan), {
    skip_unless_thorough()
    local_workers(plan, 4)
    names <- c("item", "read", "task", "visit", "batch", "errand", "shard", "code")
    rlang::local_bindings(!!!stats::setNames(as.list(1:8), names), .env = globalenv())
    withr::local_seed(1, .rng_kind = "L'Ecuyer-CMRG", .rng_normal_kind = "Box-Muller")
    suppressWarnings(withr::local_collate("C.UTF-8"))
    draw <- function(seed) {
      set.seed(seed)
      size <- sum(item, read, task, visit, batch, errand, shard, code)
      c("a", "B")[1 + (stats::rnorm(size) > 0)]
    }
    environment(draw) <- globalenv()
    expect_identical(vlmc(shards(1:5, draw), 0.5), vlmc(lapply(1:5, draw), 0.5))
    withr::local_collate("C")
    call_it <- travelling(function(fun) fun(1))
    expect_identical(vlmc(shards(list(draw), call_it), 0.5), vlmc(draw(1), 0.5))
  })

  test_that(paste("a shard whose worker is lost is tried again, under", plan), {
    skip_unless_thorough()
    restore <- local_workers(plan, 4)
    series <- named_series()
    expected <- vlmc(series, min_size = 50)
    parts <- dying_shards(series, "b", readings = c(1, 3))
    messages <- capture_messages(model <- vlmc(parts, min_size = 50))
    expect_identical(model, expected)
    expect_length(grep("Shard \"b\" of `x` lost its worker", messages), 2)
    expect_identical(vlmc(shards(series, identity), min_size = 50), expected)

    restore()
    fatal <- dying_shards(series, "g", readings = 1:100)
    expect_refusal(suppressMessages(vlmc(fatal)), "\"g\" of `x` lost its worker. It was", "shard")
    expect_identical(vlmc(shards(series, identity), min_size = 50), expected)
  })

  test_that(paste("with every worker lost, the next fit works or says how, under", plan), {
    skip_unless_thorough()
    restore <- local_workers(plan, 2)
    series <- lapply(named_series()[1:2], utils::head, 50)
    fatal <- dying_shards(series, "a", readings = 1:100)
    expect_refusal(suppressMessages(vlmc(fatal)), "Shard \"a\" of `x` lost", "shard")
    parts <- shards(series, identity)
    model <- tryCatch(vlmc(parts), ctxtree_error_shard = function(error) {
      expect_match(conditionMessage(error), "future::plan(\"sequential\")", fixed = TRUE)
      restore()
      vlmc(parts)
    })
    expect_identical(model, vlmc(series))
  })

  test_that(paste("after a failure no work is left running, under", plan), {
    skip_unless_thorough()
    local_workers(plan, 4)
    folder <- withr::local_tempdir()
    read <- function(i) {
      if (i == 1) stop("unreadable")
      file.create(file.path(folder, paste("begun", i)))
      Sys.sleep(1)
      file.create(file.path(folder, paste("ended", i)))
      c(1, 2)
    }
    expect_refusal(vlmc(shards(1:400, travelling(read, folder = folder))), "unreadable", "shard")
    expect_equal(future::nbrOfFreeWorkers(), 4)
    begun <- list.files(folder, "begun")
    expect_identical(list.files(folder, "ended"), sub("begun", "ended", begun))
    expect_lt(length(begun), 100)
  })
}

test_that("a refusal for size is not taken for a lost worker, and its remedy works", {
  skip_unless_thorough()
  withr::local_options(future.globals.maxSize = 1e5)
  restore <- local_workers("multisession", 2)
  series <- named_series()
  parts <- shards(1:8, travelling(function(i) series[[i]], series = series))
  error <- expect_error(vlmc(parts), "future.globals.maxSize", class = "ctxtree_error_limit")
  expect_false(grepl("lost", conditionMessage(error)))
  options(future.globals.maxSize = Inf)
  restore()
  expect_identical(vlmc(parts), vlmc(series))
})

test_that("a node that was lost before the fit does not block its cluster", {
  skip_unless_thorough()
  local_workers("cluster", 1)
  cluster <- parallel::makePSOCKcluster(2, master = "127.0.0.1")
  withr::defer(parallel::stopCluster(cluster[2]))
  future::plan("cluster", workers = cluster)
  future::value(future::future(1))
  parallel::stopCluster(cluster[1])
  series <- lapply(named_series()[1:2], utils::head, 50)
  expect_message(model <- vlmc(shards(series, identity)), "that are left: 1")
  expect_identical(model, vlmc(series))
})

model <- vlmc(activity, keep_match = TRUE)
uses <- list(
  print,
  depth,
  contexts,
  draw,
  logLik,
  metrics,
  prune,
  cutoff,
  simulate,
  stationary,
  trim,
  plot,
  function(x) predict(x, activity),
  function(x) find_sequence(x, "low")
)

#' The path to each vector within nested lists
vector_paths <- function(x) {
  paths <- lapply(names(x), function(name) {
    field <- .subset2(x, name)
    if (is.list(field)) {
      lapply(vector_paths(unclass(field)), function(path) c(name, path))
    } else if (!is.null(field)) {
      list(name)
    }
  })
  unlist(paths, recursive = FALSE)
}

damage <- function(x, path, change) {
  field <- .subset2(x, path[1])
  value <- if (length(path) == 1) change(field) else damage(field, path[-1], change)
  `class<-`(replace(unclass(x), path[1], list(value)), oldClass(x))
}

test_that("any vector that is cut short, missing or of another type is refused", {
  changes <- list(function(x) x[-1], function(x) NULL, function(x) list(x), function(x) x[NA])
  paths <- vector_paths(model)
  for (i in seq_along(paths)) {
    path <- paths[[i]]
    for (change in if (is_thorough()) changes else changes[i %% 2 + c(1, 3)]) {
      broken <- damage(model, path, change)
      if (!identical(broken, model)) {
        error <- rlang::catch_cnd(depth(broken))
        expect_true(inherits(error, "ctxtree_error_damaged"), label = toString(path))
      }
    }
  }
})

test_that("every function refuses cycles and indices out of range", {
  broken <- list(
    damage(model, c("nodes", "parent"), function(x) replace(x, 2:3, 3:2)),
    damage(model, c("nodes", "word_end"), function(x) replace(x, 2, 1000000L)),
    damage(model, c("cells", "state"), function(x) replace(x, 1, 9L)),
    damage(model, c("head", "node"), function(x) replace(x, 1, -1L)),
    structure(list(), class = class(model)),
    structure(1, class = class(model))
  )
  for (use in uses) {
    for (x in broken) {
      expect_refusal(use(x), "is damaged", "damaged")
    }
  }
})

test_that("damaged nodes, series and suffix trees are refused", {
  expect_refusal(
    parent(damage(contexts(model)[[1]], "depth", function(x) 99L)),
    "`node`",
    "damaged"
  )
  expect_refusal(vlmc(damage(dts(tiny), "codes", function(x) x + 5L)), "`x`", "damaged")
  expect_refusal(dts_data(damage(dts(tiny), "codes", function(x) x[-1])), "`x`", "damaged")
  expect_refusal(
    occurrences(damage(suffix_tree("ab"), "word", function(x) list(0:1)), "a"),
    "`t`",
    "damaged"
  )
  expect_refusal(as_vlmc(damage(tune_vlmc(tiny), "best_model", function(x) 1)), "`x`", "damaged")
})

test_that("a newer format is refused", {
  newer <- function(x) damage(x, "format_version", function(version) version + 1L)
  for (x in list(model, dts(tiny), suffix_tree("ab"), tune_vlmc(tiny), cv_vlmc(tiny))) {
    expect_refusal(print(newer(x)), "Update ctxtree", "version")
  }
})

# `fixtures/format-1.rds` holds an object of each class, saved in format 1. It is never rewritten.

saved <- readRDS(test_path("fixtures", "format-1.rds"))

test_that("series and trees of format 1 open whole", {
  expect_identical(dts_data(saved$dts), list(p = c(0, 1, NA, 1), q = c(1, 0)))
  expect_identical(counts(find_sequence(ctx_tree(saved$dts), NULL), "total"), 7L)
  listing <- function(tree) {
    contexts(tree, frequency = "detailed", positions = TRUE, cutoff = "native")
  }
  expect_equal(listing(saved$tree), listing(ctx_tree(tiny)))
  expect_identical(positions(saved$node), c(5L, 8L, 10L))
  expect_identical(
    lapply(saved$contexts, as_sequence),
    lapply(contexts(ctx_tree(tiny)), as_sequence)
  )
  expect_identical(
    format(saved$draw),
    format(draw(ctx_tree(tiny), control = draw_control(charset = "ascii")))
  )
})

test_that("models and searches of format 1 open whole", {
  answers <- function(model) {
    list(
      predict(model, activity, "probs"),
      logLik(model),
      metrics(model)$auc,
      capture.output(model)
    )
  }
  expect_equal(answers(saved$vlmc), answers(vlmc(activity, alpha = 0.01, pseudo_count = 0.5)))
  expect_equal(answers(saved$optimal), answers(optimal_vlmc(activity)))
  tuned <- tune_vlmc(activity, cutoff_init = 5, save = "all")
  expect_equal(answers(as_vlmc(saved$tune)), answers(as_vlmc(tuned)))
  expect_equal(
    lapply(saved$tune$saved_models$all, answers),
    lapply(tuned$saved_models$all, answers)
  )
  expect_equal(answers(as_vlmc(saved$cv, "1se")), answers(as_vlmc(cv_vlmc(activity), "1se")))
  # They were saved without a log loss.
  fresh <- replace(metrics(saved$vlmc), c("log_loss", "perplexity"), NULL)
  expect_identical(capture.output(saved$metrics), capture.output(fresh))
})

test_that("suffix trees and tries of format 1 open whole, and grow", {
  expect_identical(
    as.data.frame(extend(saved$suffix_tree, "o")),
    as.data.frame(suffix_tree("cacao"))
  )
  expect_identical(
    as.data.frame(extend(saved$suffix_trie, "o")),
    as.data.frame(suffix_trie("cacao"))
  )
})

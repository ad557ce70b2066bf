test_that("the chances of leaves and depths are sums over all models", {
  for_seeds(20, function() {
    case <- random_bayes_case()
    oracle <- oracle_posterior(case)
    chance <- exp(oracle$log_posterior)
    found <- summary(case$posterior, threshold = 0.02)
    depths <- vapply(oracle$models, function(leaves) max(lengths(leaves)), 0L)
    expect_equal(found$depths$probability, c(rowsum(chance, depths)))
    leaves <- vapply(unlist(oracle$models, recursive = FALSE), node_name, "")
    by_leaf <- tapply(rep(chance, lengths(oracle$models)), leaves, sum)
    names <- vapply(found$contexts$context, node_name, "")
    expect_equal(
      by_name(setNames(found$contexts$probability, names)),
      by_name(c(by_leaf[by_leaf >= 0.02]))
    )
  })
})

test_that("a posterior prints and plots", {
  posterior <- bayes_vlmc(activity, 4)
  expect_snapshot(summary(posterior, threshold = 0.3))
  expect_true(all(c("low mid", "Depth of the model") %in% drawn_text(plot(posterior))))
})

test_that("a posterior tidies and plots its likely leaves", {
  posterior <- bayes_vlmc(activity, 3)
  leaves <- contexts(posterior, 0.3)
  table <- tidy_bayes(posterior, 0.3)
  expect_identical(table$context, vapply(leaves$context, toString, ""))
  expect_identical(table$probability, leaves$probability)
  skip_if_not_installed("ggplot2")
  bars <- ggplot2::layer_data(autoplot_bayes(posterior, 0.3))
  expect_equal(bars$x, c(leaves$probability, summary(posterior)$depths$probability))
})

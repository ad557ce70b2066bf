test_that("every stated tree has the prior and posterior of the enumeration", {
  for_seeds(30, function() {
    case <- random_bayes_case()
    expected <- oracle_posterior(case)
    trees <- lapply(expected$models, function(leaves) {
      lapply(sample(leaves), function(word) states(case$posterior)[word])
    })
    found <- top_trees(case$posterior, trees = trees)
    expect_equal(found$log_prior, expected$log_prior)
    expect_equal(found$log_posterior, expected$log_posterior)
  })
})

posterior <- bayes_vlmc(activity, 3)

test_that("a tree can be given alone, as a table, as a VLMC or by name", {
  best <- top_trees(posterior, 2)
  expect_identical(top_trees(posterior, trees = best$contexts), best)
  leaves <- best$contexts[[1]]
  for (tree in list(leaves, data.frame(context = I(leaves)), as_vlmc(posterior))) {
    expect_identical(top_trees(posterior, trees = tree), top_trees(posterior, 1))
  }
  named <- top_trees(posterior, trees = list(none = vlmc(activity, max_depth = 0), best = leaves))
  expect_identical(row.names(named), c("none", "best"))
  expect_identical(named$leaves, c(1L, length(leaves)))
})

test_that("what is not a model of the posterior is refused", {
  stated <- function(...) top_trees(posterior, trees = list(list(...)))
  expect_refusal(stated("low", "mid"), 'lacks the context "high"')
  expect_refusal(stated(NULL, "low", "mid", "high"), "has the root, and longer")
  expect_refusal(stated(rep("low", 4)), "`max_depth = 4`")
  expect_error(stated("storm"), "storm", class = "ctxtree_error")
  expect_refusal(top_trees(posterior, 2, list(list(NULL))), "Give only one")
})

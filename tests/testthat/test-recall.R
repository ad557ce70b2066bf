test_that("a tree is remembered while in use, and then let go", {
  model <- vlmc(activity)
  for (use in 1:3) {
    depth(model)
    gc()
    expect_identical(recall(model)$size$depth, max(model$nodes$depth))
  }
  gc()
  gc()
  gc()
  expect_null(recall(model))
})

test_that("a changed copy is checked anew", {
  model <- vlmc(activity)
  depth(model)
  model$nodes$parent[2] <- 9L
  expect_refusal(depth(model), "damaged", "damaged")
})

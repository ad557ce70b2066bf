test_that("contexts come in state order, each after its extensions", {
  table <- contexts(ctx_tree(tiny), frequency = "total")
  expect_identical(
    table,
    data.frame(context = I(list(c(1, 0), 0, c(0, 1), c(1, 1))), freq = c(2L, 4L, 3L, 2L))
  )
  expect_identical(contexts(ctx_tree(tiny), TRUE, reverse = TRUE)$context[[1]], c(0, 1))
})

test_that("the table agrees with the nodes", {
  for_seeds(10, function() {
    model <- vlmc(random_case()$data, alpha = sample(c(0.5, 1), 1), keep_match = TRUE)
    nodes <- contexts(model)
    table <- contexts(model, frequency = "detailed", local = TRUE, positions = TRUE, metrics = TRUE)
    expect_identical(unclass(table$context), lapply(nodes, as_sequence))
    expect_identical(unclass(table$positions), lapply(nodes, positions))
    expect_equal(table$`2`, vapply(nodes, function(node) counts(node, local = TRUE)$`2`, 0))
    expect_equal(table$freq, vapply(nodes, counts, 0, "total", local = TRUE))
    expect_equal(table$accuracy, vapply(nodes, function(node) metrics(node)$accuracy, 0))
  })
})

test_that("local counts leave out the children's", {
  model <- vlmc(tiny, min_size = 1, max_depth = 2, alpha = 0.5)
  expect_identical(
    listed_counts(model, local = TRUE),
    list(":" = c(4, 2), ": 0 0" = c(0, 1), ": 1 0" = c(1, 1))
  )
})

test_that("a list of contexts can be subset, and prints up to `n`", {
  expect_snapshot({
    print(contexts(vlmc(activity, alpha = 0.01)), n = 3)
    print(contexts(vlmc(activity, alpha = 0.01))[3:4], reverse = TRUE)
  })
})

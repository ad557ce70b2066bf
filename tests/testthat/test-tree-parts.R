test_that("a tree grown in parts is the tree grown at once", {
  for_seeds(60, function() {
    data <- random_case(c(2, 3, 9), most = 400)$data
    cutoff <- runif(1, 0.1, 3)
    growth <- check_growth(sample(3, 1), sample(c(2, 5, Inf), 1), "auto")
    bounded <- c(growth, growth_bounds(cutoff), positions = FALSE)
    in_parts <- grow_in_parts(data, bounded, cutoff, depth = sample(3, 1))
    expect_identical(in_parts, grow_tree(data, growth, cutoff))
  })
})

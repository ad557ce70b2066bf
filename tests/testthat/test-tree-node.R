test_that("every node is found, with its counts, parent and children", {
  for_seeds(8, function() {
    case <- random_case(most = 25)
    expected <- oracle_tree(case)
    tree <- ctx_tree(case$data)
    for (values in lapply(names(expected), node_values)) {
      node <- find_sequence(tree, values)
      longer <- lapply(seq_len(case$k), function(state) find_sequence(tree, c(state, values)))
      exists <- vapply(seq_len(case$k), function(state) node_name(c(state, values)), "") %in%
        names(expected)
      expect_identical(
        list(
          as_sequence(node),
          length(node),
          as.double(counts(node)[-1]),
          is_context(node),
          parent(node)
        ),
        list(
          values,
          length(values),
          expected[[node_name(values)]],
          !all(exists),
          if (length(values) > 0) find_sequence(tree, values[-1])
        )
      )
      expect_identical(!vapply(longer, is.null, NA), exists)
      expect_identical(unname(children(node)), if (any(exists)) longer else list())
    }
  })
})

test_that("a node remembers its direction", {
  node <- find_sequence(ctx_tree(activity), c("mid", "low"), reverse = TRUE)
  expect_identical(as.character(as_sequence(node)), c("mid", "low"))
  expect_identical(as.character(as_sequence(rev(node))), c("low", "mid"))
  expect_identical(as_sequence(node, FALSE), as_sequence(rev(node)))
  expect_true(is_reversed(parent(node)))
  expect_snapshot(node)
})

test_that("an unknown state is an error, not a miss", {
  expect_refusal(find_sequence(ctx_tree(tiny), c(1, 5)), "\"5\" at position 2", "state")
})

test_that("an empty list is the root, and a miss is a visible NULL", {
  tree <- ctx_tree(tiny)
  expect_identical(find_sequence(tree, list()), find_sequence(tree, NULL))
  expect_identical(withVisible(find_sequence(tree, rep(0, 5))), list(value = NULL, visible = TRUE))
})

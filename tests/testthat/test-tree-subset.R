model <- vlmc(activity, alpha = 0.3)
extended <- model
extended$nodes$note <- as.list(model$nodes$total)
extended$nodes$pair <- cbind(model$nodes$total, 0)
class(extended) <- c("extended", class(model))

test_that("a subclass and its data by node survive pruning, cutting and trimming", {
  smaller <- list(
    prune(extended, 0.001),
    as_vlmc(extended, 0.001),
    cut_tree(extended, 1),
    trim(extended)
  )
  for (tree in smaller) {
    expect_identical(class(tree), class(extended))
    expect_identical(unlist(tree$nodes$note), tree$nodes$total)
    expect_identical(tree$nodes$pair, cbind(tree$nodes$total, 0))
  }
})

test_that("data by node must have a row for each node", {
  extended$nodes$note <- list()
  expect_refusal(depth(extended), "`nodes`", "damaged")
})

test_that("another class can have methods", {
  generics <- c("prune", "contexts", "cutoff", "metrics", "loglikelihood", "trim", "depth")
  for (generic in c(generics, "context_number", "states", "find_sequence", "draw", "as_vlmc")) {
    scope <- new.env()
    scope[[paste0(generic, ".other")]] <- function(...) "reached"
    expect_identical(eval(call(generic, structure(1, class = "other")), scope), "reached")
  }
})

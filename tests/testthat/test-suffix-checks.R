# Every argument of the functions for suffix trees, against values that make no sense for it.

index <- suffix_tree("cacao")

valid_calls <- list(
  active_point = list(t = index),
  as_explicit = list(t = index),
  as_suffix_trie = list(t = index),
  final_nodes = list(t = index),
  longest_repeat = list(t = index),
  longest_common = list(t = index),
  count_substrings = list(t = index),
  substrings = list(t = index),
  extend = list(t = index, x = "a"),
  follow = list(t = index, x = "a"),
  has_suffix = list(t = index, x = "a"),
  occurrences = list(t = index, x = "a"),
  suffix_link = list(t = index, node = 1),
  suffix_tree = list(x = "a"),
  suffix_trie = list(x = "a"),
  draw.ctxtree_suffix_index = list(ct = index),
  plot.ctxtree_suffix_index = list(x = index)
)

sensible <- list(
  x = c("negative", "fraction", "huge", "empty", "text"),
  vals = c("negative", "fraction", "huge", "text"),
  "plot.ctxtree_suffix_index:x" = character(),
  sep = "text",
  collapse = "text",
  main = "text"
)

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  expect_checked_arguments(valid_calls, sensible)
})

test_that("a listing of too many substrings is refused", {
  x <- withr::with_seed(1, sample(4, 2e4, replace = TRUE))
  expect_refusal(substrings(suffix_tree(x)), "5,000,000", "limit")
})

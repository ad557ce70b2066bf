# The example values in SageMath's manual page "Suffix Tries and Suffix Trees". Our nodes are its
# states plus 1, and our positions count from 1.

word_of <- function(t, ...) paste(as_sequence(t, ...), collapse = "")
edges_of <- function(t) unname(as.matrix(as.data.frame(t)[-1, c("parent", "node", "start", "end")]))
tree_01012 <- suffix_tree(c(0, 1, 0, 1, 2), vals = 0:2)

test_that("trees and tries print and keep their word", {
  expect_output(
    print(suffix_tree("cacao", c("a", "c", "o"))),
    "Implicit suffix tree of the word: cacao"
  )
  expect_output(print(suffix_tree(c(0, 1, 0, 1, 1))), "word: 01011")
  expect_output(print(suffix_trie("cacao")), "Suffix trie of the word: cacao")
  expect_identical(as_sequence(suffix_tree(c(0, 1, 0, 1, 0))), c(0, 1, 0, 1, 0))
  expect_identical(word_of(suffix_trie("abcba")), "abcba")
  for (build in list(suffix_tree, suffix_trie)) {
    expect_identical(word_of(unserialize(serialize(build("cacao"), NULL))), "cacao")
  }
})

test_that("letters are appended", {
  expect_identical(word_of(extend(suffix_tree("caca", c("a", "c", "o")), "o")), "cacao")
  expect_identical(word_of(extend(suffix_tree(c(0, 1, 0, 1)), 1)), "01011")
  grown <- Reduce(extend, c("a", "b", "a"), suffix_trie(NULL, c("a", "b")), accumulate = TRUE)
  expect_identical(vapply(grown, word_of, ""), c("", "a", "ab", "aba"))
  expect_identical(word_of(extend(suffix_trie("ababba"), "a")), "ababbaa")
  expect_refusal(extend(suffix_trie("cacao", c("c", "a", "o")), "d"), "\"d\"", "state")
})

test_that("active points", {
  expect_identical(active_point(tree_01012), list(node = 1L, start = 6L, length = 0L))
  expect_identical(active_point(suffix_trie("cacao"))$node, 9L)
  expect_identical(active_point(suffix_trie(c(0, 1, 1, 0, 1, 0, 0, 1)))$node, 23L)
})

test_that("nodes and edges", {
  expect_identical(edges_of(suffix_tree("aaaaa")), rbind(c(1L, 2L, 1L, 5L)))
  expect_identical(
    edges_of(suffix_tree(c(0, 1, 0, 1))),
    rbind(c(1L, 2L, 1L, 4L), c(1L, 3L, 2L, 4L))
  )
  expect_identical(nrow(edges_of(suffix_tree(NULL))), 0L)
  for (word in list("cac", c(0, 1, 0))) {
    expect_identical(edges_of(suffix_tree(word)), rbind(c(1L, 2L, 1L, 3L), c(1L, 3L, 2L, 3L)))
  }
  expect_identical(as.data.frame(tree_01012)$node, 1:8)
  expect_identical(as.data.frame(suffix_trie(c(0, 1, 1)))$node, 1:6)
  expect_identical(as.data.frame(suffix_trie("cacao"))$node, 1:13)
  expect_identical(
    c(word_of(suffix_trie("abcba"), 11), word_of(suffix_trie("abcba"), node = 8)),
    c("abcba", "abcb")
  )
})

test_that("factors are listed", {
  listed <- function(word, ...) substrings(suffix_tree(word), ..., collapse = "")
  expect_identical(
    listed("cacao"),
    c("", "a", "ac", "aca", "acao", "ao", "c", "ca", "cac", "caca", "cacao", "cao", "o")
  )
  expect_identical(listed("cacao", 1), c("a", "c", "o"))
  expect_identical(listed("cacao", 2), c("ac", "ao", "ca"))
  expect_identical(listed(c(0, 0, 0)), c("", "0", "00", "000"))
  expect_identical(listed(c(0, 0, 0), 2), "00")
  expect_identical(listed(c(0, 0, 0), 0), "")
  expect_identical(listed(NULL), "")
  expect_identical(listed(NULL, 2), character())
})

test_that("factors are counted", {
  counted <- function(word, n) {
    c(count_substrings(suffix_tree(word)), count_substrings(suffix_tree(word), n))
  }
  expect_identical(counted(c(1, 2, 1, 3, 1, 2, 1), c(1, 9, 0)), c(22L, 3L, 0L, 1L))
  expect_equal(counted("cacao", 0:9), c(13, 1, 3, 3, 3, 2, 1, 0, 0, 0, 0))
  expect_equal(counted(strrep("c", 1000), c(17, 0)), c(1001, 1, 1))
  expect_equal(counted(NULL, 0), c(1, 1))
  expect_equal(counted("blueberry", 0:9), c(43, 1, 6, 8, 7, 6, 5, 4, 3, 2, 1))
})

test_that("suffix links", {
  expect_identical(suffix_link(tree_01012, c(4, 6, 1)), c(6L, 1L, NA))
  expect_refusal(suffix_link(tree_01012, 0), "`node`")
  trie <- suffix_trie("cacao")
  expect_identical(suffix_link(trie, 1:13), c(NA, 0L, 3L, 0L, 5L, 1L, 7L, 2L, 9:12, 0L) + 1L)
  for (node in list(list(2), 0, 18)) {
    expect_refusal(suffix_link(trie, node), "`node`")
  }
})

test_that("transitions", {
  followed <- function(...) unname(follow(tree_01012, ...))
  expect_identical(followed(c(0, 1, 0)), list("edge", 2L, 4L, 1L))
  expect_identical(followed(c(0, 1, 2))[1:2], list("node", 5L))
  expect_identical(followed(c(0, 1, 2), 6)[1:2], list("node", 3L))
  expect_identical(followed(c(0, 1), 6), list("edge", 3L, 6L, 2L))
  trie <- suffix_trie(c(0, 1, 0, 1, 1))
  edges <- as.data.frame(trie)[-1, ]
  expect_identical(
    mapply(function(from, x) follow(trie, x, from)$node, edges$parent, edges$label),
    edges$node
  )
})

test_that("suffixes", {
  trie <- suffix_trie("cacao")
  expect_identical(final_nodes(trie), c(1L, 9:13))
  expect_true(all(vapply(substring("cacao", 1:6), has_suffix, NA, t = trie)))
  prefixes <- substring("cacao", 1, 0:5)
  expect_identical(unname(vapply(prefixes, has_suffix, NA, t = trie)), c(TRUE, rep(FALSE, 4), TRUE))
})

test_that("conversions", {
  for (word in list("cacao", c(0, 1, 0, 1, 1))) {
    expect_identical(
      as.data.frame(as_explicit(suffix_tree(word))),
      as.data.frame(suffix_tree(word, algorithm = "mc"))
    )
  }
  expect_identical(nrow(edges_of(as_suffix_trie(suffix_tree("aba")))), 5L)
  expect_identical(edges_of(as_suffix_trie(suffix_tree("abbab"))), edges_of(suffix_trie("abbab")))
})

test_that("graphs", {
  skip_if_not_installed("igraph")
  expect_equal(igraph::vcount(igraph::as.igraph(tree_01012)), 8)
  adjacency <- igraph::as_adjacency_matrix(igraph::as.igraph(suffix_trie("cac")), sparse = FALSE)
  expect_identical(
    unname(adjacency),
    replace(matrix(0, 6, 6), cbind(c(1, 1, 2, 3, 4), c(2, 4, 3, 5, 6)), 1)
  )
  linked <- igraph::as.igraph(suffix_tree("cacao"), labels = "indices", links = TRUE)
  expect_identical(igraph::edge_attr(linked, "label")[c(1, 9)], c("3:5", ""))
})

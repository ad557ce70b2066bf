random_word <- function() letters[random_codes(sample(0:25, 1), sample(c(1, 2, 3, 8), 1))]

all_substrings <- function(word) {
  bounds <- expand.grid(first = seq_along(word), last = seq_along(word))
  unique(c(
    "",
    if (length(word) > 0) substring(paste(word, collapse = ""), bounds$first, bounds$last)
  ))
}

node_words <- function(t) {
  vapply(as.data.frame(t)$node, function(node) paste(as_sequence(t, node), collapse = ""), "")
}

test_that("Ukkonen made explicit, McCreight and brute force agree", {
  for_seeds(40, function() {
    word <- random_word()
    factors <- all_substrings(word)
    followers <- vapply(factors, function(w) sum(paste0(w, letters) %in% factors), 0)
    suffixes <- factors[endsWith(paste(word, collapse = ""), factors)]
    explicit <- suffix_tree(word, algorithm = "mccreight")
    expect_identical(as.data.frame(as_explicit(suffix_tree(word))), as.data.frame(explicit))
    expect_identical(sort(node_words(explicit)), sort(union(factors[followers > 1], suffixes)))
    expect_setequal(node_words(explicit)[final_nodes(explicit)], suffixes)
    expect_identical(sort(node_words(as_suffix_trie(explicit))), sort(factors))
    expect_identical(as.data.frame(as_suffix_trie(explicit)), as.data.frame(suffix_trie(word)))
    expect_identical(substrings(suffix_tree(word), collapse = ""), sort(factors, method = "radix"))
  })
})

test_that("letter by letter equals all at once, with questions in between", {
  for_seeds(15, function() {
    word <- random_word()
    for (build in list(suffix_tree, suffix_trie, function(x) {
      suffix_tree(x, algorithm = "mccreight")
    })) {
      t <- build(character())
      for (letter in word) {
        t <- extend(t, letter)
        if (runif(1) < 0.5) active_point(t)
      }
      expect_identical(as.data.frame(t), as.data.frame(build(word)))
      expect_identical(format(draw(t)), format(draw(build(word))))
      expect_true(all.equal(t, build(word)))
    }
  })
})

test_that("searches equal a scan", {
  for_seeds(25, function() {
    word <- random_word()
    text <- paste(word, collapse = "")
    t <- sample(list(suffix_tree, suffix_trie), 1)[[1]](text)
    patterns <- c(all_substrings(word), "z")
    starts <- lapply(patterns, function(p) {
      which(startsWith(substring(text, 1:(length(word) + 1)), p))
    })
    expect_identical(lapply(patterns, occurrences, t = t), starts)
    expect_length(longest_repeat(t), max(0, nchar(patterns)[lengths(starts) > 1]))
    expect_identical(follow(t, "z")$type, "nowhere")
  })
})

test_that("extending leaves the original as it was", {
  original <- suffix_tree("caca")
  first <- extend(original, "o")
  second <- extend(original, "ca")
  expect_identical(as.data.frame(first), as.data.frame(suffix_tree("cacao")))
  expect_identical(as.data.frame(original), as.data.frame(suffix_tree("caca")))
  expect_identical(as.data.frame(second), as.data.frame(suffix_tree("cacaca")))
  as_explicit(original)
  expect_identical(nrow(as.data.frame(original)), 3L)
})

test_that("an extension takes over the native tree", {
  t <- suffix_tree("caca")
  handle <- native_index(t, "t")
  expect_identical(native_index(extend(extend(t, "o"), "c"), "t"), handle)
})

test_that("a refused letter or trie leaves the original usable", {
  t <- suffix_trie("abab", vals = c("a", "b"))
  expect_refusal(extend(t, "c"), "\"c\"", "state")
  expect_refusal(
    extend(t, withr::with_seed(1, sample(c("a", "b"), 1e4, TRUE))),
    "5000000 nodes",
    "limit"
  )
  expect_identical(count_substrings(t), 8L)
})

test_that("letters keep their type, and long ones are not split", {
  t <- extend(suffix_tree(c("up", "down")), "up")
  expect_identical(occurrences(t, "up"), c(1L, 3L))
  expect_identical(states(extend(suffix_tree(c(5, 3)), 4L)), c(3, 4, 5))
  expect_identical(
    as_sequence(extend(suffix_tree(activity[1:2]), "high")),
    replace(activity[1:3], 3, "high")
  )
  expect_identical(substrings(t, 2), list(c("down", "up"), c("up", "down")))
})

test_that("counts are exact beyond R's integers", {
  n <- 1e5
  expect_identical(count_substrings(suffix_tree(rep(1:2, each = n))), (n + 1)^2)
})

test_that("many series and gaps are no word", {
  expect_refusal(extend(suffix_tree(1), list(1, 2)), "2 series")
  expect_refusal(occurrences(suffix_tree(1), list(1, 2)), "2 series")
  expect_refusal(suffix_tree(c("a", NA)), "position 2", "series")
})

test_that("drawings show labels, numbers and links", {
  expect_snapshot(draw(
    suffix_tree("cacao"),
    control = draw_control(charset = "ascii"),
    links = TRUE
  ))
})

test_that("a loop of extensions makes no new weak reference", {
  t <- suffix_tree("caca")
  reference <- t$cache$link$ref
  expect_true(rlang::is_weakref(reference))
  expect_true(rlang::is_reference(Reduce(extend, c("a", "o", "c"), t)$cache$link$ref, reference))
})

test_that("a tree that was changed by hand is checked again", {
  t <- suffix_tree("caca")
  t$alphabet <- "a"
  expect_refusal(extend(t, "a"), "`t`", "damaged")
})

random_texts <- function() {
  size <- sample(c(1, 2, 3, 8), 1)
  text <- function() paste(sample(letters[seq_len(size)], sample(0:9, 1), TRUE), collapse = "")
  replicate(sample(2:5, 1), text())
}

#' Every occurrence of every substring, in order of text and position
scan_texts <- function(texts) {
  cells <- expand.grid(length = 0:9, position = 1:10, text = seq_along(texts))
  cells <- cells[cells$position + cells$length <= nchar(texts)[cells$text] + 1, ]
  cells$word <- substring(texts[cells$text], cells$position, cells$position + cells$length - 1)
  cells
}

spell <- function(letters) paste(letters, collapse = "")
fruit <- suffix_tree(list(a = "banana", b = "ananas", c = "mango"))

test_that("searches in many texts equal a scan, with both algorithms", {
  for_seeds(200, function() {
    texts <- random_texts()
    t <- suffix_tree(as.list(texts), algorithm = sample(c("ukkonen", "mccreight"), 1))
    cells <- scan_texts(texts)
    words <- unique(cells$word)
    patterns <- c(words, "z", spell(texts))
    found <- lapply(patterns, function(word) as.list(occurrences(t, word)))
    expected <- lapply(patterns, function(word) {
      as.list(cells[cells$word == word, c("text", "position")])
    })
    expect_identical(found, expected)
    expect_identical(
      lapply(patterns, has_suffix, t = t),
      lapply(patterns, function(word) any(endsWith(texts, word)))
    )
    expect_identical(substrings(t, collapse = ""), sort(words, method = "radix"))
    expect_identical(count_substrings(t), length(words))
    expect_identical(count_substrings(t, 0:11), tabulate(nchar(words) + 1, 12))
    repeats <- cells$word[duplicated(cells$word)]
    expect_identical(spell(longest_repeat(t)), repeats[which.max(nchar(repeats))])
    spread <- vapply(words, function(word) length(unique(cells$text[cells$word == word])), 0)
    for (min_texts in seq_along(texts)) {
      common <- words[spread >= min_texts]
      expect_identical(spell(longest_common(t, min_texts)), common[which.max(nchar(common))])
    }
  })
})

test_that("both algorithms, and adding texts one by one, give one tree with a leaf a suffix", {
  for_seeds(10, function() {
    texts <- random_texts()
    t <- suffix_tree(as.list(texts))
    table <- as.data.frame(t)
    expect_identical(as.data.frame(suffix_tree(as.list(texts), algorithm = "mccreight")), table)
    grown <- Reduce(extend, lapply(texts[-(1:2)], list), suffix_tree(as.list(texts[1:2])))
    expect_identical(as.data.frame(grown), table)
    expect_true(all.equal(grown, t))
    labels <- substring(paste0(texts, "$")[table$text], table$start, table$end)
    expect_identical(sub("[0-9]", "", table$label)[-1], labels[-1])
    leaves <- vapply(which(table$leaf), function(node) spell(as_sequence(t, node)), "")
    expect_identical(leaves, unlist(lapply(texts, function(x) substring(x, 1:(nchar(x) + 1)))))
    expect_identical(final_nodes(t), c(1L, which(table$leaf)))
  })
})

test_that("texts come in any shape, and keep their names and type", {
  texts <- list(p = c("a", "b", "a"), q = c("b", "a"))
  shapes <- list(
    texts,
    list(p = "aba", q = c("b", "a")),
    dts(c(p = "aba", q = "ba"), sep = ""),
    dts(c("b", "a", "b", "a", "a"), id = c("q", "p", "p", "q", "p")),
    rbind(p = c("a", "b", "a"), q = c(NA, "b", "a")),
    rbind(p = c("a", "b", "a"), q = c("b", "a", ""))
  )
  for (x in shapes) {
    expect_identical(as_sequence(suffix_tree(x)), texts)
  }
  expect_identical(longest_common(suffix_tree(list(c("to", "be"), "be"))), "be")
  expect_identical(longest_common(suffix_tree(list(activity, activity[2:3]))), activity[2:3])
  expect_identical(longest_common(suffix_tree(list(0:1, 2:3))), integer())
  expect_identical(occurrences(fruit, "ana"), data.frame(
    text = c("a", "a", "b", "b"),
    position = c(2L, 4L, 1L, 3L)
  ))
  expect_identical(occurrences(extend(fruit, list("go")), "go")$text, 3:4)
})

test_that("one text in a list is one word", {
  t <- suffix_tree(list("banana"))
  expect_identical(occurrences(t, "ana"), c(2L, 4L))
  expect_identical(spell(longest_common(t)), "banana")
  expect_warning(longest_common(suffix_tree(c("up", "down"))), class = "ctxtree_warning_unsplit")
})

test_that("what needs one text, or no gaps, is refused with a way out", {
  expect_refusal(active_point(fruit), "as_sequence(t)[[1]]")
  expect_refusal(as_suffix_trie(fruit), "3 texts")
  expect_refusal(suffix_trie(list("ab", "b")), "2 series")
  expect_refusal(extend(fruit, "s"), "list(x)")
  expect_refusal(longest_common(fruit, 4), "from 1 to 3")
  expect_refusal(suffix_tree(list(p = "a", q = c("a", NA))), "position 2 of series \"q\"", "series")
  expect_refusal(suffix_tree(list()), "no text", "series")
})

test_that("a tree of many texts prints, draws and plots", {
  t <- suffix_tree(list(one = "aba", two = "ba"))
  ascii <- draw_control(charset = "ascii")
  expect_snapshot({
    t
    draw(t, control = ascii)
    draw(t, control = ascii, labels = "indices")
  })
  expect_true(all(c("ba$1", "$2") %in% drawn_text(plot(t))))
})

test_that("a saved tree of many texts opens, and a damaged one is refused", {
  saved <- readRDS(test_path("fixtures", "format-1-suffix-texts.rds"))
  expect_identical(as.data.frame(saved), as.data.frame(fruit))
  for (marks in list(NULL, integer(), c(7L, 14L), c(7L, 13L, 20L), "7")) {
    expect_refusal(longest_repeat(replace(saved, "marks", list(marks))), "`t`", "damaged")
  }
})

test_that("whole series in strings get a warning that gives the separator", {
  strings <- list(
    " > " = c("ad > mail > buy", "mail > ad > ad", "ad > buy"),
    "-" = rep(c("a-b-a", "a-b", "b-b-a-c"), 20),
    " " = c("how are you", "how old"),
    c("ACGT", "TTGA", "GGCA")
  )
  for (case in seq_along(strings)) {
    call <- paste0("sep = \"", names(strings)[case], "\"")
    for (read in list(vlmc, suffix_tree, function(x) dts(data.frame(path = factor(x))))) {
      expect_warning(read(strings[[case]]), call, fixed = TRUE, class = "ctxtree_warning_unsplit")
    }
  }
})

test_that("states with long names are left alone", {
  names <- list(
    c("home page", "my cart", "exit"),
    c("Parent", "Left+Marr+Child", "in full-time education"),
    c("index.html", "notes.txt"),
    c("ACGT", "TTGA", "GGCA"),
    c("0-0-1", "1-1-0")
  )
  for (states in names) {
    expect_no_warning(vlmc(rep(states, 5)))
  }
  expect_no_warning(dts(c("low", "middle", "high")))
})

test_that("a separator that occurs nowhere gets a warning", {
  expect_warning(dts(c("a;b", "b;a"), sep = ","), "sep = \";\"", class = "ctxtree_warning_sep")
})

test_that("a file name, or the lines of a FASTA file, are recognised", {
  file <- withr::local_tempfile(lines = c(">one", "ACGT"))
  expect_refusal(vlmc(file), "name of a file", "series")
  expect_warning(dts("genome.fasta", sep = ""), class = "ctxtree_warning_file")
  expect_warning(vlmc(c("a.csv", "b.csv")), class = "ctxtree_warning_file")
  expect_warning(dts(readLines(file), sep = ""), "FASTA", class = "ctxtree_warning_header")
})

sources <- list.files(test_path("..", "..", "R"), full.names = TRUE)

test_that("no name is defined twice", {
  skip_if(length(sources) == 0, "the sources are not at hand")
  calls <- unlist(lapply(sources, function(file) as.list(parse(file, encoding = "UTF-8"))))
  assignments <- Filter(function(call) rlang::is_call(call, "<-"), calls)
  names <- vapply(assignments, function(call) format(call[[2]]), "")
  expect_identical(names[duplicated(names)], character())
})

unlisted_exports <- function(file, pattern) {
  path <- test_path("..", "..", file)
  testthat::skip_if_not(file.exists(path), "the sources are not at hand")
  lines <- readLines(path)
  listed <- unlist(regmatches(lines, gregexpr(pattern, lines, perl = TRUE)))
  setdiff(getNamespaceExports("ctxtree"), listed)
}

test_that("both maps of the manual list every export", {
  expect_identical(unlisted_exports("man/ctxtree-package.Rd", "(?<=link\\[=)\\w+"), character())
  expect_identical(unlisted_exports("_pkgdown.yml", "(?<=- )\\w+$"), character())
})

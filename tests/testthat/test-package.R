sources <- list.files(test_path("..", "..", "R"), full.names = TRUE)

test_that("no name is defined twice", {
  skip_if(length(sources) == 0, "the sources are not at hand")
  calls <- unlist(lapply(sources, function(file) as.list(parse(file, encoding = "UTF-8"))))
  assignments <- Filter(function(call) rlang::is_call(call, "<-"), calls)
  names <- vapply(assignments, function(call) format(call[[2]]), "")
  expect_identical(names[duplicated(names)], character())
})

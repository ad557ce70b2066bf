test_that("states and ids that nearly match are named with the cause", {
  skip_if_not_installed("utf8")
  twins <- list(
    case = c("Work", "work"),
    case = c("\u00c9t\u00e9", "\u00e9t\u00e9"),
    spaces = c("at  work", "at work"),
    spaces = c("\ufeffwork", "work"),
    stop = c("work.", "work"),
    unicode = c("e\u0301", "\u00e9"),
    unicode = c("\uff41", "a"),
    rounding = c(0.3, 0.1 + 0.2),
    rounding = c(0, 0.1 + 0.2 - 0.3, 1)
  )
  for (case in seq_along(twins)) {
    values <- rep(twins[[case]], 2)
    class <- paste0("ctxtree_warning_", names(twins)[case])
    expect_warning(vlmc(values), "`x` has states", class = class)
    expect_warning(dts(seq_along(values), id = values), "`id` has ids", class = class)
    expect_no_warning(dts(values, vals = twins[[case]]))
  }
})

test_that("soft-masked DNA gets a warning, and text does not", {
  expect_warning(dts("ACGTNacgtRY", sep = ""), "toupper", class = "ctxtree_warning_case")
  expect_warning(suffix_tree("ACGTacgt"), class = "ctxtree_warning_case")
  text <- "The cat sat. At the mat, That Cat sat"
  expect_no_warning(dts(text, sep = ""))
  expect_no_warning(dts(text, sep = " "))
  expect_no_warning(dts(gsub(" ", "", state.name), sep = ""))
})

test_that("blank ids and ids that a double cannot hold get a warning", {
  expect_warning(dts(1:4, id = c("a", "a", "", "")), class = "ctxtree_warning_blank")
  expect_warning(dts(1:4, id = c(1, 1, 1e17, 1e17 + 1)), class = "ctxtree_warning_rounding")
  expect_no_warning(dts(1:4, id = 1e15 + c(1, 1, 2, 2)))
})

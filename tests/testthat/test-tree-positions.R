test_that("positions are where the node ends, in every series", {
  scan <- function(x, values) {
    if (length(values) == 0) {
      return(seq_along(x) - 1L)
    }
    Filter(
      function(end) identical(utils::tail(x[seq_len(end)], length(values)), values),
      seq_along(x)
    )
  }
  for_seeds(25, function() {
    case <- random_case(most = 40)
    table <- contexts(
      vlmc(case$data, alpha = sample(c(0.4, 1), 1), keep_match = TRUE),
      positions = TRUE
    )
    expected <- lapply(table$context, function(values) {
      ends <- lapply(case$codes, scan, values)
      several <- data.frame(series = rep(seq_along(ends), lengths(ends)), position = unlist(ends))
      if (length(ends) == 1) ends[[1]] else several
    })
    expect_identical(unclass(table$positions), expected)
  })
})

test_that("positions name the series and count gaps and padding", {
  tree <- ctx_tree(dts(rbind(p = c(NA, 1, 2, 1), q = c(1, NA, 1, 2)), na = "break"))
  expect_identical(
    positions(find_sequence(tree, 1)),
    data.frame(series = c("p", "p", "q", "q"), position = c(2L, 4L, 1L, 3L))
  )
})

ascii <- draw_control(charset = "ascii")

test_that("text drawings show what is asked", {
  model <- vlmc(activity, alpha = 0.01)
  expect_snapshot({
    draw(model, control = ascii)
    draw(model, control = ascii, prob = FALSE, max_depth = 1)
    draw(ctx_tree(rep(1:2, 4)), control = ascii, frequency = "total")
  })
  expect_identical(
    format(draw(ctx_tree(tiny), control = draw_control(charset = "utf8")))[1:3],
    c("\u25aa", "\u251c\u2500 0", "\u2502  \u2514\u2500 1")
  )
})

test_that("a huge tree prints its start, and refuses to be listed whole", {
  drawing <- draw(ctx_tree(rep(0:1, 5e4), max_depth = Inf), control = ascii)
  lines <- capture.output(print(drawing))
  expect_length(lines, 1001)
  expect_match(lines[1001], "198,994 more nodes: use print(x, n = Inf)", fixed = TRUE)
  expect_refusal(format(drawing), "the limit is", "limit")
})

test_that("the charset follows the options", {
  withr::local_options(mixvlmc.charset = "utf8")
  expect_identical(draw_control()$root, charset_utf8()$root)
  withr::local_options(ctxtree.charset = "ascii")
  expect_identical(draw_control()$root, "*")
  expect_identical(draw_control(root = "x"), draw_control(charset = charset_ascii(root = "x")))
})

test_that("a control list in second place still works, with a warning", {
  expect_warning(drawing <- draw(ctx_tree(tiny), ascii), class = "ctxtree_warning_deprecated")
  expect_identical(format(drawing), format(draw(ctx_tree(tiny), control = ascii)))
})

test_that("LaTeX drawings escape their labels", {
  tree <- ctx_tree(c("50% & [a]_#", "\\{~^$}<--")[tiny + 1], max_depth = 1)
  expect_snapshot({
    draw(as_vlmc(tree), "latex")
    draw(
      tree,
      "latex",
      draw_control(tabular = FALSE, decoration = "ellipse", orientation = "h"),
      frequency = "total"
    )
  })
})

test_that("knitr typesets LaTeX drawings only for LaTeX output", {
  skip_if_not_installed("knitr")
  drawing <- draw(ctx_tree(tiny), "latex")
  expect_output(knitr::knit_print(drawing), "begin{forest}", fixed = TRUE)
  knitr::opts_knit$set(rmarkdown.pandoc.to = "latex")
  withr::defer(knitr::opts_knit$delete("rmarkdown.pandoc.to"))
  expect_identical(attr(knitr::knit_print(drawing), "knit_meta")[[1]]$name, "forest")
})

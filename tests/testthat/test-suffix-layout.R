layout_of <- function(x) {
  withr::local_pdf(NULL, width = 700 / 72, height = 500 / 72)
  graphics::plot.new()
  layout <- fit_suffix_layout(
    list(tree = suffix_tree(x), labels = "words", links = FALSE),
    c(9.5, 6.7)
  )
  layout$nodes$width <- graphics::strwidth(layout$nodes$label, "inches")
  layout
}

test_that("labels are legible at 60 letters, and fit between their nodes", {
  words <- c("it", "was", "the", "best", "of", "internationalisation")
  for (alphabet in list(c("a", "c", "g", "t"), 0:1, letters, words)) {
    x <- withr::with_seed(1, sample(alphabet, 60, replace = TRUE))
    layout <- layout_of(x)
    nodes <- layout$nodes
    edges <- nodes[nodes$parent > 0, ]
    expect_gte(layout$cex, 0.7)
    expect_true(layout$numbered)
    expect_setequal(nodes$node, as.data.frame(suffix_tree(x))$node)
    expect_true(all(edges$x - nodes$x[edges$parent] > edges$width + layout$node_width))
  }
})

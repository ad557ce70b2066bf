test_that("shortened labels fit and stay distinct", {
  stem <- strrep("long ", 8)
  labels <- paste0(stem, c("one", "two", "three"), stem)
  short <- distinct_labels(c(labels, "brief"), 20)
  expect_lte(max(nchar(short)), 20)
  expect_identical(
    mapply(grepl, c("one", "two", "thr", "^brief$"), short),
    rep(TRUE, 4),
    ignore_attr = TRUE
  )
})

test_that("labelled rows are at least a line apart", {
  for (rows in c(1, 20, 50, 300)) {
    text <- row_labelling(-seq_len(rows), height = 5.5)
    expect_gte(text$font, least_font)
    expect_true(all(diff(which(text$shown)) * 72 * 5.5 / rows >= text$font))
    expect_identical(all(text$shown), rows <= 50)
  }
})

test_that("long names get keys, and every state is in the legend", {
  names <- paste("in full-time education of kind", 1:26)
  model <- vlmc(factor(rep(names, 5), names))
  drawn <- drawn_text(plot(model))
  expect_true(all(LETTERS %in% drawn))
  expect_length(unique(sub("^[A-Z]: ", "", grep("^[A-Z]: ", drawn, value = TRUE))), 26)
})

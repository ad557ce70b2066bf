awkward <- c("5%s%n", "{x}", "freq", "context", "NA", "", "a\nb", "\u65e5\u672c", "\u0416")
x <- rep(awkward, 12)
model <- vlmc(dts(x, vals = factor(awkward, awkward)))

test_that("awkward labels come through messages as text", {
  for (label in awkward) {
    quoted <- paste0("\"", encodeString(label), "\"")
    expect_refusal(predict(vlmc(tiny), c("0", label)), quoted, "state")
    expect_refusal(vlmc(c(label, label)), quoted, "series")
  }
  expect_refusal(predict(model, c("freq", "other")), "\"5%s%n\", \"{x}\"", "state")
})

test_that("awkward labels come through tables", {
  table <- contexts(model, frequency = "detailed")
  expect_named(table, c("context", "freq", replace(awkward, 3:4, c("freq.1", "context.1"))))
  expect_identical(as.character(unlist(table$context)), awkward)
  expect_identical(colnames(predict(model, x, "probs")), awkward)
  expect_identical(as.character(predict(model, x))[2:10], x[2:10])
  expect_named(stationary(model), awkward)
  expect_identical(rownames(metrics(model)$conf_mat), awkward)
  expect_identical(as_sequence(suffix_tree(x, vals = awkward)), x)
})

test_that("awkward labels come through drawings and plots, each on one line", {
  skip_if_not(l10n_info()[["UTF-8"]])
  shown <- replace(awkward, 6:7, c("\"\"", "\"a\\nb\""))
  lines <- format(draw(model, prob = NULL, control = draw_control(charset = "ascii")))
  expect_identical(substring(lines[-1], 5), shown)
  expect_output(print(model), paste(shown, collapse = ", "), fixed = TRUE)
  keys <- paste0(LETTERS[seq_along(shown)], ": ", shown)
  # The PDF device warns that its fonts lack these scripts.
  expect_true(all(keys %in% suppressWarnings(drawn_text(plot(model)))))
})

test_that("doubles that print alike stay distinct", {
  close <- c(0.3, 0.1 + 0.2)
  model <- vlmc(dts(rep(close, 9), vals = close))
  expect_identical(predict(model, close)[2:3], rev(close))
  expect_false(anyDuplicated(names(stationary(model))) > 0)
})

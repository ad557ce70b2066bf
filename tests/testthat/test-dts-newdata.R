visits <- rep(list(c("home", "cart"), c("home", "help", "home")), 20)

test_that("new data without the model's `begin` gets a warning, with remedies that work", {
  model <- vlmc(dts(visits, begin = "in", end = "out"))
  for (newdata in list(visits, visits[[1]], dts(visits))) {
    expect_warning(
      predict(model, newdata),
      "`dts(newdata, begin = \"in\", end = \"out\")`",
      fixed = TRUE,
      class = "ctxtree_warning_begin"
    )
    expect_no_warning(predict(model, dts(newdata, begin = "in", end = "out")))
    expect_no_warning(predict(model, dts(newdata, vals = states(model))))
  }
  expect_warning(predict(model, dts(visits, end = "out")), "begin = \"in\")", fixed = TRUE)
  expect_no_warning(predict(model, c("in", "home")))
  expect_no_warning(forecast_probs(model, "home"))
  expect_no_warning(predict(vlmc(dts(visits, end = "out")), visits))
})

test_that("a `begin` or `end` that the model lacks is refused, even with `other`", {
  model <- vlmc(dts(visits, other = "?"))
  expect_refusal(predict(model, dts(visits, begin = "in")), "the `begin` of `newdata`", "state")
  expect_refusal(predict(model, dts(visits, end = "out")), "the `end` of `newdata`", "state")
})

test_that("the error for an unknown state names `other`, and leaves capitals to text", {
  text <- "a very fine view of the valley"
  for (data in list(dts(text, sep = ""), dts(text, sep = "", end = "stop"))) {
    error <- expect_error(predict(vlmc(data), c("a", " ", "V")), class = "ctxtree_error_state")
    expect_match(conditionMessage(error), "other = \"?\"", fixed = TRUE)
    expect_no_match(conditionMessage(error), "Recode")
  }
  expect_refusal(predict(vlmc(visits), "Home"), "Recode \"Home\"", "state")
})

test_that("a state that is asked for by name is not read as `other`", {
  model <- vlmc(dts(visits, other = "?"))
  expect_identical(named_codes(c("help", "?"), model, "to"), c(2L, 4L))
  expect_refusal(named_codes("paid", model, "to"), "\"?\". Name only those.", "state")
})

test_that("splitting is advised only where it would give states", {
  model <- vlmc(visits)
  expect_refusal(predict(model, "home>cart"), "sep = \">\"", "state")
  expect_refusal(predict(vlmc(c("a", "b", "b")), "abba"), "sep = \"\"", "state")
  expect_no_match(conditionMessage(rlang::catch_cnd(predict(model, "storm"))), "sep")
})

test_that("a past with a gap is refused, with a remedy that works", {
  model <- vlmc(visits)
  expect_refusal(forecast_probs(model, c("cart", NA, "home")), "after the last", "series")
  gappy <- dts(c("cart", NA), na = "break")
  expect_refusal(forecast_probs(model, gappy), "after the last", "series")
})

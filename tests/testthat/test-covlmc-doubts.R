x <- weather$x[1:600]
u <- weather$z$u[1:600]
fit <- function(v, ...) {
  suppressWarnings(
    covlmc(x, data.frame(u, "{v}" = v, check.names = FALSE), alpha = 1, max_depth = 1, ...),
    classes = c("ctxtree_warning_separated", "ctxtree_warning_root")
  )
}
expect_doubt <- function(v, kind, text) {
  class <- paste0("ctxtree_warning_", kind)
  warning <- testthat::expect_warning(fit(v), class = class)
  testthat::expect_match(conditionMessage(warning), "{v}", fixed = TRUE)
  testthat::expect_match(conditionMessage(warning), text, fixed = TRUE)
}
two <- rep(c("f", "m"), 300)
days <- as.Date("2020-01-01") + rep(0:19, 30)

test_that("numbers and dates that were left as text are named", {
  numbers <- as.character(1:600 %% 50)
  for (odd in c("n/a", "1,200", "", "<5")) {
    expect_doubt(replace(numbers, 9, odd), "numbers", paste0("\"", odd, "\""))
  }
  expect_doubt(factor(replace(numbers, 9, "n/a")), "numbers", "\"n/a\"")
  expect_doubt(numbers, "numbers", "numbers as text")
  for (written in list(paste0(numbers, ",5"), paste0(numbers, "%"), paste0("\u20ac", numbers))) {
    expect_doubt(written, "numbers", "50 categories")
  }
  for (format in c("%Y-%m-%d", "%d/%m/%Y", "%d.%m.%y", "%d-Jan-%Y", "Jan %d, %Y", "%F 08:00")) {
    expect_doubt(format(days, format), "dates", format(days[1], format))
  }
})

test_that("so are ids, blanks and twins among the levels", {
  expect_doubt(paste0("p", 1:600), "levels", "\"p1\"")
  expect_doubt(replace(two, 9, ""), "blank", "level \"\"")
  expect_doubt(factor(replace(1:600 %% 2, 9, "N/A")), "blank", "\"N/A\"")
  expect_doubt(replace(two, 9, "f "), "spaces", "\"f \"")
  expect_doubt(replace(two, 9, "M"), "case", "\"M\"")
})

test_that("ordinary categories are taken in silence", {
  ordinary <- list(
    two,
    days,
    factor(1:600 %% 20),
    as.character(1:600 %% 3),
    factor(rep(c("1", "2", "3+"), 200)),
    factor(days[1:3])[rep(1:3, 200)],
    rep(c("18-24", "25-34", "35+"), 200)
  )
  for (v in ordinary) {
    expect_no_warning(fit(v))
  }
})

test_that("an empty, constant or redundant column is named and left out", {
  alone <- quiet_covlmc(x, data.frame(u), alpha = 1, max_depth = 1)
  columns <- list(
    "is empty" = NA,
    "is empty" = " ",
    "is always 0.1" = 0.1,
    "is always \"a\"" = c(rep("a", 599), "b"),
    "is a combination" = 1.8 * u + 32
  )
  for (index in seq_along(columns)) {
    expect_doubt(columns[[index]], "redundant", names(columns)[index])
    expect_identical(suppressWarnings(fit(columns[[index]], rules = "strict")), alone)
  }
  nested <- data.frame(town = letters[1:600 %% 4 + 1], land = 1:600 %% 2 == 0)
  expect_warning(quiet_covlmc(x, nested), "\"land\"", class = "ctxtree_warning_redundant")
})

test_that("a model whose every column is left out still works", {
  expect_warning(bare <- covlmc(x, data.frame(site = rep("A", 600))), "\"site\"")
  expect_output(print(bare), "Covariates: none")
  expect_identical(predict(bare, x, data.frame(u)), predict(bare))
  expect_identical(nrow(vcov(bare)), length(coef(bare)))
  expect_true("No effect" %in% drawn_text(plot(bare)))
})

test_that("haven's user-missing codes are missing, and its labelled numbers are numbers", {
  skip_if_not_installed("haven")
  coded <- replace(1:600 %% 7, 9, 999)
  for (v in list(
    haven::labelled_spss(coded, na_values = 999),
    haven::labelled_spss(coded, na_range = c(900, Inf))
  )) {
    expect_refusal(fit(v), "has the user-missing code 999 in row 9", "covariate")
  }
  grades <- haven::labelled(1:600 %% 3, c(low = 0, mid = 1, high = 2))
  expect_doubt(grades, "labelled", "\"low\" for 0")
  expect_identical(coef(suppressWarnings(fit(grades))), coef(fit(1:600 %% 3)))
  expect_no_warning(fit(haven::as_factor(grades)))
  expect_no_warning(fit(haven::zap_labels(grades)))
  expect_no_warning(fit(haven::labelled(1:600 %% 3, c(low = 0))))
})

test_that("new covariates of another type are refused by value, with a remedy that works", {
  model <- covlmc(x, data.frame(u))
  text <- replace(as.character(u), 9, "n/a")
  expect_refusal(predict(model, x, data.frame(u = text)), "the value \"n/a\"", "covariate")
  mended <- as.double(as.character(replace(text, 9, u[9])))
  expect_identical(predict(model, x, data.frame(u = mended)), predict(model))
  frames <- list(data.frame(u = text[1:300]), data.frame(u = u[301:600]))
  expect_refusal(covlmc(split(x, 1:600 > 300), frames), "the value \"n/a\"", "covariate")
})

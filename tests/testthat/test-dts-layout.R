panel <- withr::with_seed(1, matrix(sample(c("a", "b", "c"), 3000, TRUE), 500))
colnames(panel) <- paste0("t", 1:6)

expect_doubt <- function(x, text, kind, ...) {
  testthat::expect_warning(
    dts(x, ...),
    text,
    fixed = TRUE,
    class = paste0("ctxtree_warning_", kind)
  )
}

test_that("long format given whole is recognised, whatever its names and types", {
  long <- data.frame(who = rep(1:10, each = 8), when = 1:8, what = rep_len(c(1, 2, 2), 80))
  expect_doubt(long, "\"who\", \"when\"", "long")
  expect_doubt(unname(as.matrix(long)), "id = ", "long")
  expect_doubt(transform(long, what = letters[what]), "\"who\"", "long")
  expect_doubt(
    data.frame(who = letters[long$who], what = LETTERS[long$what + 20]),
    "\"who\"",
    "id_column"
  )
})

test_that("a grouped table is recognised", {
  skip_if_not_installed("dplyr")
  expect_doubt(dplyr::group_by(data.frame(panel), t1), "id = x$t1", "grouped")
})

test_that("covariates are named, even if sorted, alike or constant", {
  yes_no <- rep(c("no", "yes"), each = 250)
  expect_doubt(
    data.frame(male = yes_no, urban = rev(yes_no), panel),
    ": \"male\", \"urban\".",
    "id_column"
  )
  expect_doubt(unname(cbind(panel, yes_no)), ": \"7\".", "id_column")
  expect_doubt(data.frame(land = "UK", panel), "\"land\"", "id_column")
  expect_doubt(cbind(1:6, 1:2, 2:1, 1), ": \"1\".", "id_column")
})

test_that("an id that leads each line, and a header among the rows, are recognised", {
  lines <- paste(paste0("p", 1:500), paste_rows(panel, ","), sep = ",")
  expect_doubt(lines, "\"p1\"", "id_column", sep = ",")
  expect_doubt(strsplit(lines[1:4], ","), "\"p1\"", "id_column")
  expect_doubt(rbind(colnames(panel), panel), "Row 1", "header")
  expect_doubt(rbind(c("Title", rep("", 5)), "", colnames(panel), panel), "Row 3", "header")
})

test_that("columns of mixed types are named", {
  expect_doubt(read.csv(text = "a,b,c\nT,A,C\nT,G,T\nF,T,A"), "logical in \"a\"", "types")
  expect_no_warning(dts(data.frame(t1 = 1:2, t2 = c(2, 1), t3 = NA)))
})

test_that("counts and transition matrices are recognised", {
  counts <- table(panel[, 1], panel[, 2])
  chances <- unname(unclass(prop.table(counts, 1)))
  for (x in list(counts, table(panel), unclass(counts), chances, t(chances))) {
    expect_doubt(x, "weights = ", "counts")
  }
})

test_that("ordinary panels are left alone", {
  pages <- withr::with_seed(1, matrix(sample(3000, 8000, TRUE, 1 / 1:3000), 400))
  ragged <- replace(pages, col(pages) > 1 + row(pages) %% 20 / 4, NA)
  funnel <- data.frame(t1 = c("ad", "mail"), t2 = rep(c("cart", "help"), each = 10))
  panels <- list(
    panel,
    cbind(t0 = "home", panel),
    pages,
    ragged,
    funnel,
    unname(as.matrix(expand.grid(1:3, 1:3, 1:3)))
  )
  for (x in panels) {
    expect_no_warning(dts(x))
  }
})

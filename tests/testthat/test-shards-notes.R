by_id <- function(part) dts(part$state, id = part$id)

survey_of <- function(x, read = identity) as_training_set(shards(x, read))

test_that("an id in two shards is named with them", {
  log <- data.frame(id = rep(1:6, each = 4), month = 1:4, state = c("a", "b", "b"))
  expect_silent(survey_of(split(log, log$id > 3), by_id))
  early <- split(log, ifelse(log$month < 3, "early", "late"))
  message <- "\"1\" is in shards \"early\" and \"late\""
  expect_warning(survey_of(early, by_id), message, class = "ctxtree_warning_split_id")
  named <- list(list(ann = tiny), list(bob = tiny[-1]), list(cy = tiny[-2], ann = tiny[-3]))
  expect_warning(survey_of(named), "\"ann\" is in shards 1 and 3")
  numbered <- list(rbind(`1` = 1:2, `2` = 2:1), rbind(`1` = c(1, 1), `2` = 2:1))
  expect_silent(survey_of(numbered))
})

test_that("among more ids than are kept, one that a cut by rows has split is still found", {
  withr::local_seed(1)
  ids <- sample(3 * most_ids)
  cut <- 1.5 * most_ids
  ids[cut] <- 999999L
  log <- data.frame(id = rep(ids, each = 2), state = c("a", "b"))
  parts <- split(log, seq_len(nrow(log)) >= 2 * cut)
  expect_warning(survey_of(parts, by_id), "\"999999\"", class = "ctxtree_warning_split_id")
  kept <- add_notes(NULL, list(ids = note_ids(by_id(log), 1L)))$ids
  expect_lte(length(kept$id), most_ids + 4)
})

test_that("a shard that is listed twice, or has another's data, gets a warning", {
  class <- "ctxtree_warning_repeated_shard"
  file <- withr::local_tempfile()
  saveRDS(list(ann = tiny), file)
  twice <- c(file, file.path(dirname(file), ".", basename(file)))
  expect_warning(survey_of(twice, readRDS), basename(file), class = class)
  expect_warning(survey_of(c(file, file), readRDS), "shards 1 and 2", class = class)
  expect_warning(survey_of(c(1, 2, 1), function(i) c(i, 3)), "shards 1 and 3", class = class)
  expect_warning(survey_of(1:2, function(i) rep(tiny, 1000)), "uses its argument", class = class)
  expect_silent(survey_of(1:2, function(i) tiny))
})

test_that("na_values are judged on all the shards together", {
  marking <- function(...) function(x) dts(x, sep = "", na = "break", na_values = c(...))
  expect_silent(survey_of(c("acgtNacgt", "acgtacgt"), marking("N")))
  expect_silent(survey_of(c("NNN", "acgtacgt"), marking("N", "X")))
  unmatched <- capture_warnings(survey_of(c("acgt", "gtac", "ttac"), marking("N")))
  expect_length(unmatched, 1)
  expect_match(unmatched, "match nothing in `x`: \"N\"")
  expect_warning(survey_of(c("ac-t", "gtnc"), marking("N", "-")), "nothing in `x`: \"N\"")
})

test_that("a warning about the input comes once, and names a shard", {
  parts <- list(one = c("a", "b"), two = c("a", "", "b"), three = c("", "a", "b"))
  warnings <- capture_warnings(vlmc(shards(parts, identity)))
  expect_length(warnings, 1)
  expect_match(warnings, "blank.*shard \"two\"")
  expect_warning(survey_of(list(c("a", "b"), c("A", "b"))), class = "ctxtree_warning_case")
  expect_silent(survey_of(list(c("a", "A"), c("A", "a")), function(x) dts(x, vals = c("a", "A"))))
})

test_that("a short shard is not judged alone", {
  expect_silent(survey_of(list(rep(1:12, 10), 12:1)))
  expect_silent(survey_of(lapply(1:11, function(first) c(first:12, 1:12)[1:13])))
  expect_warning(survey_of(list(1:12, 13:24)), class = "ctxtree_warning_continuous")
  expect_silent(survey_of(list(tiny, as.list(tiny))))
  singles <- list(as.list(tiny), as.list(rev(tiny)[-1]))
  expect_warning(survey_of(singles), class = "ctxtree_warning_no_transitions")
})

test_that("the warnings of `read` itself come from its first call alone", {
  read <- function(x) {
    warning("odd file")
    x
  }
  expect_identical(capture_warnings(vlmc(shards(list(tiny), read))), "odd file")
})

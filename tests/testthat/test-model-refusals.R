x <- activity[1:200]
z <- data.frame(z = sin(1:200))
objects <- list(
  ctxtree_tree = ctx_tree(x, max_depth = 2),
  ctxtree_vlmc = vlmc(x),
  ctxtree_stated = as_vlmc(coef(vlmc(x))),
  ctxtree_stated_node = contexts(as_vlmc(coef(vlmc(x))))[[1]],
  ctxtree_covlmc = suppressWarnings(covlmc(x, z)),
  ctxtree_covlmc_tune = suppressWarnings(tune_covlmc(x, z)),
  ctxtree_tune = tune_vlmc(x),
  ctxtree_cv = withr::with_seed(1, cv_vlmc(x)),
  ctxtree_bayes = bayes_vlmc(x, 2),
  ctxtree_smooth = smooth_vlmc(x),
  ctxtree_mixture = vlmc_mixture(split(x, gl(4, 50)), groups = c(1, 1, 2, 2)),
  ctxtree_changepoints = changepoints(x, 0:1, 1)
)

find_generic <- function(name) {
  get0(name, asNamespace("ctxtree"), mode = "function") %||% getExportedValue("generics", name)
}

test_that("each refusal is raised, and the code in its remedy runs", {
  skip_if_not_installed("generics")
  for (row in refusals) {
    for (object in objects[intersect(row$classes, names(objects))]) {
      for (name in row$generics) {
        arg <- names(formals(find_generic(name)))[1]
        error <- expect_error(find_generic(name)(object), class = "ctxtree_error_argument")
        text <- gsub("\\s+", " ", conditionMessage(error))
        expect_match(text, paste0("`", arg, "` ", row$cause), fixed = TRUE)
        quoted <- gsub("`", "", regmatches(text, gregexpr("`[^`]+`", text))[[1]][-1])
        for (code in grep(paste0("\\b", arg, "\\b"), quoted, value = TRUE)) {
          capture.output(value <- eval(str2lang(code), stats::setNames(list(object), arg)))
          expect_false(is.null(value), code)
        }
      }
    }
  }
})

test_that("every class in the table is tried", {
  listed <- unlist(lapply(refusals, `[[`, "classes"))
  expect_setequal(setdiff(listed, "ctxtree_model"), names(objects))
})

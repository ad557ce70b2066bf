habits <- withr::with_seed(1, planted(three_habits, c(30, 20, 10), 15))
labels <- c("stay", "on", "back")[habits$cluster]

test_that("each group has the model of its own series", {
  by_bic <- vlmc_mixture(habits$series, labels)
  by_alpha <- vlmc_mixture(habits$series, labels, alpha = 0.2, max_depth = 3, pseudo_count = 2)
  for (label in unique(labels)) {
    own <- habits$series[labels == label]
    expect_equal(as_vlmc(by_bic, label), optimal_vlmc(own, penalty = log(900), pseudo_count = 0.5))
    expect_equal(as_vlmc(by_alpha, label), vlmc(own, 0.2, max_depth = 3, pseudo_count = 2))
  }
  expect_equal(by_bic$proportions, c(back = 1, on = 2, stay = 3) / 6)
})

test_that("the posterior and the likelihood follow Bayes' rule", {
  for_seeds(10, function() {
    cases <- replicate(2, random_case(3, several = TRUE), simplify = FALSE)
    both <- Map(c, cases[[1]], cases[[2]])
    data <- dts(both$codes, vals = 1:3, weights = both$weights)
    mixture <- vlmc_mixture(data, rep(1:2, each = 4), cutoff = 0.6)
    counted <- both$weights * (lengths(both$codes) > 0)
    shares <- c(sum(counted[1:4]), sum(counted[5:8])) / sum(counted)
    trees <- lapply(cases, function(case) oracle_prune(oracle_tree(case), 0.6))
    joint <- sapply(1:2, function(group) {
      tiny <- list(tree = trees[[group]], pseudo_count = 0.5)
      shares[group] * vapply(both$codes, oracle_chance, 0, tiny)
    })
    expect_equal(unname(predict(mixture, both$codes, "probs")), proportions(joint, 1))
    expect_identical(predict(mixture, type = "probs"), predict(mixture, data, "probs"))
    expect_equal(loglikelihood(mixture, data, by_series = TRUE), log(rowSums(joint)))
    expect_equal(c(logLik(mixture)), sum(both$weights * log(rowSums(joint))))
    expect_equal(attr(logLik(mixture), "df"), 2 * sum(lengths(trees)) + 1)
    expect_equal(nobs(mixture), sum(both$weights * lengths(both$codes)))
    expect_identical(loglikelihood(mixture, data), loglikelihood(mixture))
  })
})

test_that("new series are classified as a factor of the groups, however long they are", {
  mixture <- vlmc_mixture(habits$series, factor(labels, c("stay", "on", "back")))
  new <- list(p = rep(c("a", "b", "c"), 3000), q = c("b", "b", NA, "c", "c"), none = character())
  expect_identical(
    predict(mixture, dts(new, na = "break")),
    factor(c(p = "on", q = "stay", none = "stay"), c("stay", "on", "back"))
  )
  expect_equal(predict(mixture, new[3], "probs")["none", ], mixture$proportions)
  expect_identical(as.character(predict(mixture, c("c", "b", "a", "c"))), "back")
  expect_identical(states(mixture), c("a", "b", "c"))
})

test_that("groups are matched by name, or given for each row of long format", {
  expected <- vlmc_mixture(habits$series, labels)$components
  ids <- sprintf("s%02d", 1:60)
  named <- vlmc_mixture(stats::setNames(habits$series, ids), rev(stats::setNames(labels, ids)))
  expect_identical(named$components, expected)
  rows <- withr::with_seed(1, sample(900))
  long <- dts(unlist(habits$series)[rows], id = rep(ids, each = 15)[rows], time = rows)
  expect_identical(vlmc_mixture(long, rep(labels, each = 15)[rows])$components, expected)
  ended <- vlmc_mixture(dts(long, end = "z"), rep(labels, each = 15)[rows])
  expect_equal(ended$components, vlmc_mixture(dts(habits$series, end = "z"), labels)$components)
  expect_refusal(vlmc_mixture(long, rows), "changes within a series")
  expect_refusal(vlmc_mixture(long, stats::setNames(labels, 1:60)), "no group of its own")
})

test_that("groups that cannot be fitted are refused", {
  expect_refusal(vlmc_mixture(habits$series), "Exactly one")
  expect_refusal(vlmc_mixture(habits$series, labels, 2), "Exactly one")
  expect_refusal(vlmc_mixture(habits$series, labels[-1]), "59 values for 60 series")
  expect_refusal(vlmc_mixture(habits$series, replace(labels, 2, NA)), "missing value")
  expect_refusal(vlmc_mixture(habits$series, factor(labels, c(unique(labels), "{x}"))), '"{x}"')
})

test_that("a mixture prints, and tidies into its components' tables", {
  mixture <- vlmc_mixture(habits$series, labels)
  clusters <- withr::with_seed(1, vlmc_mixture(habits$series, k = 2:4))
  expect_snapshot({
    mixture
    clusters
  })
  skip_if_not_installed("generics")
  table <- generics::tidy(mixture)
  on <- table[table$component == "on", ]
  expect_equal(as.list(on[-(1:2)]), as.list(generics::tidy(as_vlmc(mixture, 2))))
  expect_equal(unique(on$proportion), 1 / 3)
  expect_identical(levels(table$component), c("back", "on", "stay"))
})

test_that("unnamed groups warn when the ids of long data do not appear in order", {
  id <- rep(paste0("u", 1:12), each = 6)
  long <- dts(c(rep(c("a", "a", "b"), 12), rep(c("b", "b", "a"), 12)), id = id)
  groups <- rep(c("A", "B"), each = 6)
  expect_warning(vlmc_mixture(long, groups), '"u1", "u10"', class = "ctxtree_warning_order")
  expect_no_warning(named <- vlmc_mixture(long, setNames(groups, unique(id))))
  expect_no_warning(by_row <- vlmc_mixture(long, rep(groups, each = 6)))
  expect_identical(named, by_row)
  expect_no_warning(vlmc_mixture(dts(rep(1:2, 36), id = rep(1:12, each = 6)), groups))
  opened <- vlmc_mixture(dts(long, begin = "<"), rep(groups, each = 6))
  expect_identical(predict(opened), predict(named))
})

test_that("components have the final states of all the series, and their own starts", {
  paths <- c("a paid", "a paid", "a b", "a b", "b a paid", "b a a")
  mixture <- vlmc_mixture(dts(paths, sep = " "), rep(1:2, c(4, 2)))
  for (model in mixture$components) {
    expect_identical(summary(model)$final, "paid")
  }
  expect_equal(c(forecast_probs(as_vlmc(mixture, 2), start = "observed")), c(0, 1, 0))
})

test_that("the summary counts the series of each component", {
  mixture <- vlmc_mixture(habits$series, labels)
  about <- summary(mixture)
  expect_identical(about$components$series, as.vector(table(predict(mixture))))
  sure <- tapply(apply(mixture$posterior, 1, max), predict(mixture), mean)
  expect_equal(about$components$certainty, as.vector(sure))
  expect_equal(about$shares["on", ], c(proportions(table(unlist(habits$series[labels == "on"])))))
  expect_snapshot(about)
})

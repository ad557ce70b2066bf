# Every argument of the functions for trees and plain models,
# against values that make no sense for it.

model <- vlmc(activity, keep_match = TRUE)
tree <- ctx_tree(activity)
node <- contexts(model)[[1]]

# For each function, arguments that work.
valid_calls <- list(
  as_sequence = list(node = node),
  children = list(node = node),
  counts = list(node = node),
  is_context = list(node = node),
  is_reversed = list(node = node),
  parent = list(node = node),
  positions = list(node = node),
  find_sequence = list(ct = tree, ctx = "low"),
  charset_ascii = list(),
  charset_utf8 = list(),
  draw_control = list(),
  context_number = list(ct = tree),
  contexts = list(ct = model),
  depth = list(ct = tree),
  trim = list(ct = tree),
  draw = list(ct = tree),
  states = list(x = tree),
  as_vlmc = list(x = tree),
  ctx_tree = list(x = tiny),
  vlmc = list(x = tiny),
  tune_vlmc = list(x = tiny),
  optimal_vlmc = list(x = tiny),
  cv_vlmc = list(x = tiny),
  cutoff = list(model = model),
  metrics = list(model = model),
  stationary = list(model = model),
  entropy_rate = list(model = model),
  forecast_probs = list(model = model),
  surprisal = list(model = model),
  prune = list(vlmc = model),
  loglikelihood = list(vlmc = model)
)

valid_method_calls <- list(
  contexts.ctxtree_tree = list(ct = model),
  cutoff.ctxtree_vlmc = list(model = model),
  cutoff.ctxtree_node = list(model = node),
  loglikelihood.ctxtree_vlmc = list(vlmc = model),
  metrics.ctxtree_vlmc = list(model = model),
  as_vlmc.ctxtree_tree = list(x = tree),
  as_vlmc.ctxtree_cv = list(x = cv_vlmc(tiny)),
  draw.ctxtree_tree = list(ct = tree),
  draw.ctxtree_vlmc = list(ct = model),
  logLik.ctxtree_vlmc = list(object = model),
  predict.ctxtree_vlmc = list(object = model),
  fitted.ctxtree_vlmc = list(object = model),
  residuals.ctxtree_vlmc = list(object = model),
  deviance.ctxtree_vlmc = list(object = model),
  simulate.ctxtree_vlmc = list(object = model),
  as.dendrogram.ctxtree_tree = list(object = model),
  summary.ctxtree_tree = list(object = model),
  plot.ctxtree_tree = list(x = model)
)

# The nonsense that does make sense, by argument or by `function:argument`.
sensible <- c(
  list(
    cutoff = c("fraction", "huge"),
    cutoff_init = c("fraction", "huge"),
    penalty = c("fraction", "huge"),
    tolerance = c("fraction", "huge"),
    base = c("fraction", "huge"),
    pseudo_count = "fraction",
    max_depth = "huge",
    size = "huge",
    seed = "negative",
    weights = "fraction",
    sep = "text",
    collapse = "text",
    main = "text",
    ctx = "empty",
    history = "empty",
    init = "empty",
    newdata = "empty",
    y = "empty"
  ),
  rlang::rep_named(names(charset_ascii()), list("text"))
)

test_that("the tables of calls cover every export", {
  tables <- unlist(lapply(
    list.files(test_path(), "^test.*-checks[.]R$", full.names = TRUE),
    readLines
  ))
  listed <- sub("^ +(\\S+) = list[(].*", "\\1", tables)
  predicates <- setdiff(getNamespaceExports("ctxtree"), listed)
  expect_match(predicates, "^is_")
  expect_false(any(vapply(predicates, function(name) get(name)(NA), NA)))
})

test_that("nonsense, and a misspelt or missing argument, is refused by name", {
  skip_on_cran()
  expect_checked_arguments(c(valid_calls, valid_method_calls), sensible)
})

test_that("stated limits are refused", {
  expect_refusal(vlmc(seq_len(2e9)), "1,000,000,000", "limit")
  expect_refusal(vlmc(factor(1:70000)), "65,535", "limit")
  expect_refusal(simulate(model, c(9e8, 9e8)), "`nsim`", "limit")
  expect_refusal(forecast_probs(model, h = 1e9), "`h`", "limit")
  x <- withr::with_seed(1, sample(4, 2e4, replace = TRUE))
  huge <- vlmc(x, min_size = 1, max_depth = Inf, prune = FALSE)
  for (listing in list(contexts, as.data.frame, as.dendrogram, function(x) format(draw(x)))) {
    expect_refusal(listing(huge), "the limit is", "limit")
  }
  long <- vlmc(rep(list(c(1, x[1:7000], 1), c(2, x[1:7000], 2)), 9), max_depth = Inf)
  expect_refusal(stationary(long), "50,000,000 transitions", "limit")
})

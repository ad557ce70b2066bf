# Goes through every entry point and the main ways to fail, for valgrind.

library(ctxtree)
set.seed(1)

for (states in c(3, 7, 40)) {
  x <- sample(states, 20000, replace = TRUE)
  pieces <- dts(split(x, rep(1:50, each = 400)), weights = runif(50))
  for (engine in c("sort", "ukkonen")) {
    model <- vlmc(x, alpha = 0.2, engine = engine, keep_match = TRUE)
    ctx_tree(pieces, engine = engine)
  }
  loglikelihood(model, pieces)
  predict(model, x, "probs")
  simulate(model, 1000, sample = "R")
  metrics(model)
  cv_vlmc(pieces, folds = 2)
  forecast_probs(prune(model), x, 3)
  stationary(prune(model, 0.001))
}

x <- sample(3, 3000, replace = TRUE)
model <- vlmc(x, pseudo_count = 0.5)
list(
  vlmc(x, max_depth = 2),
  vlmc(rep(x[1:300], each = 10)),
  vlmc(shards(list(x, rev(x)), identity))
)
posterior <- bayes_vlmc(x, 4)
list(summary(posterior), predict(posterior), prequential(posterior, x), sample_vlmc(posterior, 2))
changepoints(x, 0:2, max_depth = 2, grid = 10)
covariate <- data.frame(u = rnorm(3000))
regressed <- covlmc(x, covariate)
list(predict(regressed, x, covariate), simulate(regressed, 100, covariate = covariate))
list(impute(model, c(1, NA, 2), "sample"), divergence(model, prune(model, 0.01)))
list(likeliest_route(model, 1, 2), reach_probs(model, 1, 2:3))
pieces <- split(x, rep(1:30, each = 100))
vlmc_mixture(pieces, k = 2, starts = 2)
list(groups_test(pieces, gl(2, 15), 9), order_test(pieces, 1, 9))
list(dts(c("a>b", "b>c>a"), sep = ">"), dts(letters[x], id = rev(x), time = seq_along(x)))

smoothed <- smooth_vlmc(x)
for (predictor in list(model, posterior, smoothed)) {
  list(surprisal(predictor, x), predict(predictor, x, "entropy"), predict(predictor, x, "top"))
}
list(surprisal(smoothed, x, online = TRUE), simulate(smoothed, 100), as_vlmc(smoothed, size = 5))

for (word in list("mississippi", sample(4, 50000, replace = TRUE))) {
  tree <- extend(suffix_tree(word, algorithm = "mccreight"), "s")
  list(occurrences(tree, "s"), follow(tree, "s"), final_nodes(tree), suffix_link(tree, 2))
  substrings(tree, 2)
}
longest_common(suffix_tree(list("banana", "bandana")))
as.data.frame(suffix_trie("cacao"))

try(suffix_trie(sample(4, 10000, replace = TRUE)))
try(stationary(vlmc(list(rep(1, 30), rep(2, 30)))))
model$nodes$parent[1] <- 2L
try(depth(model))

rm(list = ls())
invisible(gc())

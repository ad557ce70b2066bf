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

for (word in list("mississippi", sample(4, 50000, replace = TRUE))) {
  tree <- extend(suffix_tree(word, algorithm = "mccreight"), "s")
  list(occurrences(tree, "s"), follow(tree, "s"), final_nodes(tree), suffix_link(tree, 2))
  substrings(tree, 2)
}
as.data.frame(suffix_trie("cacao"))

try(suffix_trie(sample(4, 10000, replace = TRUE)))
try(stationary(vlmc(list(rep(1, 30), rep(2, 30)))))
model$nodes$parent[1] <- 2L
try(depth(model))

rm(list = ls())
invisible(gc())

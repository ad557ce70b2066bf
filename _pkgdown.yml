template:
  bootstrap: 5

reference:
  - title: Series
    contents: [dts, dts-methods, dts-summary, states, shards]
  - title: Fit
    contents: [vlmc, ctx_tree, as_vlmc, prune, cutoff, trim]
  - title: Choose a model
    contents: [tune_vlmc, optimal_vlmc, cv_vlmc, plot.ctxtree_tune]
  - title: Inspect
    contents: [depth, contexts, coef.ctxtree_vlmc, find_sequence, as_sequence, counts, positions]
  - title: Score, predict and simulate
    contents:
      - loglikelihood
      - predict.ctxtree_vlmc
      - fitted.ctxtree_vlmc
      - metrics
      - forecast_probs
      - simulate.ctxtree_vlmc
  - title: Covariates
    contents: [covlmc, tune_covlmc, model, ends_with(".ctxtree_covlmc")]
  - title: Many series
    contents:
      - vlmc_mixture
      - predict.ctxtree_mixture
      - plot.ctxtree_mixture
      - divergence
      - impute
      - likeliest_route
  - title: Bayesian trees
    contents: [bayes_vlmc, summary.ctxtree_bayes, top_trees, sample_vlmc, prequential, changepoints]
  - title: Show and convert
    contents:
      - print.ctxtree_tree
      - draw
      - draw_control
      - charset_ascii
      - plot.ctxtree_tree
      - as.data.frame.ctxtree_tree
      - as.dendrogram.ctxtree_tree
  - title: Suffix trees and tries
    contents:
      - suffix_tree
      - occurrences
      - follow
      - as.data.frame.ctxtree_suffix_index
      - plot.ctxtree_suffix_index
  - title: Options, limits and conditions
    contents: [ctxtree-package]

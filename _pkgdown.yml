template:
  bootstrap: 5

reference:
  - title: Read data
    contents:
      - dts
      - is_dts
      - dts_data
      - states
      - shards
      - dts-input
      - dts-methods
      - dts-summary
  - title: Fit one readable tree
    contents:
      - vlmc
      - tune_vlmc
      - optimal_vlmc
      - cv_vlmc
      - prune
      - cutoff
      - trim
      - as_vlmc
      - is_vlmc
      - as_vlmc.matrix
      - plot.ctxtree_tune
  - title: Predict and score
    contents:
      - smooth_vlmc
      - surprisal
      - loglikelihood
      - metrics
      - prequential
      - predict.ctxtree_vlmc
      - fitted.ctxtree_vlmc
      - summary.ctxtree_smooth
      - as_vlmc.ctxtree_smooth
  - title: Look at a tree
    contents:
      - ctx_tree
      - is_ctx_tree
      - draw
      - draw_control
      - charset_ascii
      - charset_utf8
      - contexts
      - context_number
      - depth
      - coef.ctxtree_vlmc
      - print.ctxtree_tree
      - plot.ctxtree_tree
      - as.data.frame.ctxtree_tree
      - as.dendrogram.ctxtree_tree
  - title: Walk among its nodes
    contents:
      - find_sequence
      - parent
      - children
      - counts
      - positions
      - as_sequence
      - is_context
      - is_reversed
  - title: Ask what a chain will do
    contents:
      - forecast_probs
      - reach_probs
      - likeliest_route
      - stationary
      - entropy_rate
      - impute
      - simulate.ctxtree_vlmc
  - title: Add covariates
    contents:
      - covlmc
      - tune_covlmc
      - covlmc_control
      - as_covlmc
      - is_covlmc
      - covariate_depth
      - covariate_memory
      - model
      - is_merged
      - merged_with
      - ends_with(".ctxtree_covlmc")
  - title: Average over trees, and find changes
    contents:
      - bayes_vlmc
      - evidence
      - top_trees
      - sample_vlmc
      - changepoints
      - summary.ctxtree_bayes
      - ends_with(".ctxtree_changepoints")
  - title: Compare, cluster and test
    contents:
      - vlmc_mixture
      - divergence
      - groups_test
      - order_test
      - ends_with(".ctxtree_mixture")
      - plot.ctxtree_groups_test
  - title: Index texts
    contents:
      - suffix_tree
      - suffix_trie
      - extend
      - as_explicit
      - as_suffix_trie
      - has_suffix
      - occurrences
      - count_substrings
      - substrings
      - longest_repeat
      - longest_common
      - follow
      - active_point
      - final_nodes
      - suffix_link
      - ends_with(".ctxtree_suffix_index")

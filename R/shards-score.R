# Shards as new data for a model.

#' Apply `task` to each shard that has values, and add up the results in the order of the shards
#' @param model A model that has been opened.
#' @param task A function of `model` and a `ctxtree_dts` in its codes. It travels to the workers
#'   with its environment.
#' @param add A function of two results.
#' @noRd
sum_over_shards <- function(shards, model, task, add = add_elements) {
  shards <- prepare_shards(shards, "newdata")
  tree <- model_facts(model)$tree
  coding <- list(states = tree$states, roles = tree$roles)
  scoring <- list(step = score_shard, model = model, coding = coding, score = task, add = add)
  add_batches <- function(sum, more) add_scores(sum, more, add)
  sum <- fold_shards(shards, "Scoring shards", scoring, add_batches, one_by_one = TRUE)
  judge_notes(sum$notes, shards, coding$states)
  sum$score
}

add_elements <- function(sum, more) {
  Map(`+`, sum, more)
}

score_shard <- function(sum, shard, task) {
  reading <- read_with_notes(shard, function(x) as_new_data(x, task$coding, "newdata"))
  score <- if (!is.null(reading$data)) task$score(task$model, reading$data)
  add_scores(sum, list(score = score, notes = reading$notes), task$add)
}

add_scores <- function(sum, more, add) {
  scores <- Filter(Negate(is.null), list(sum$score, more$score))
  list(score = Reduce(add, scores), notes = add_notes(sum$notes, more$notes))
}

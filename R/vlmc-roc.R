# ROC curves and their area, from local counts. `cells` is a list of `node`, `state` and `count`.

#' The mean, over ordered pairs of states, of the chance that a value in the first state gets a
#' higher probability of that state than a value in the second does
#' @noRd
hand_till_auc <- function(model, cells) {
  size <- length(model$states)
  class_size <- sum_by(cells$count, cells$state, size)
  classes <- sum(class_size > 0)
  if (classes < 2) {
    return(NA_real_)
  }
  # With each class scaled to a weight of 1, all the rivals of a state can be ranked together.
  share <- cells$count / class_size[cells$state]
  node_share <- node_sums(model, share)
  total <- model$nodes$total + size * model$pseudo_count
  score <- (model$cells$count + model$pseudo_count) / total[cells$node]
  unseen_score <- model$pseudo_count / total

  # Rank against every node as if it had never seen the state, then correct those that have.
  as_if_unseen <- weight_below(score, 1L, unseen_score, 1L, node_share)
  correction <- weight_below(
    score,
    cells$state,
    c(unseen_score[cells$node], score),
    rep(cells$state, 2),
    c(-node_share[cells$node], node_share[cells$node] - share)
  )
  sum(share * (as_if_unseen + correction)) / (classes * (classes - 1))
}

#' The same within each of `size` groups, for values that each have their own probabilities
#' @param scores A matrix with a row for each value and a column for each state.
#' @param state,weight,group Vectors by value.
#' @param least A number: a group in which fewer states occur gets `NA`.
#' @noRd
grouped_auc <- function(scores, state, weight, group, size, least) {
  class <- group + size * (state - 1)
  class_size <- sum_by(weight, class, size * ncol(scores))
  classes <- rowSums(matrix(class_size > 0, size))
  share <- weight / class_size[class]
  wins <- numeric(length(state))
  for (code in unique(state)) {
    own <- state == code
    score <- scores[, code]
    wins[own] <- weight_below(score[own], group[own], score[!own], group[!own], share[!own])
  }
  # The running sums cross groups, so a constant prediction would miss 0.5 by a rounding error.
  auc <- round(sum_by(share * wins, group, size) / (classes * (classes - 1)), 10)
  replace(auc, classes < least, NA)
}

#' For each score: the weight of the rivals in its group that score less, and half that of equals
#' @noRd
weight_below <- function(score, group, rival_score, rival_group, rival_weight) {
  group <- c(rep_len(group, length(score)), rep_len(rival_group, length(rival_score)))
  all_scores <- c(score, rival_score)
  sorted <- order(group, all_scores)
  weight <- c(numeric(length(score)), rival_weight)[sorted]
  new_group <- starts_run(group[sorted])
  new_score <- new_group | starts_run(all_scores[sorted])
  running <- cumsum(weight)
  before <- running - weight
  middle <- (before[new_score] + running[c(new_score[-1], TRUE)]) / 2
  below <- middle[cumsum(new_score)] - before[new_group][cumsum(new_group)]
  replace(below, sorted, below)[seq_along(score)]
}

roc_curves <- function(model, cells) {
  everything <- node_sums(model, cells$count)
  used <- which(everything > 0)
  roc_table(
    model$states,
    occurring = unique(cells$state[cells$count > 0]),
    scores = probability_matrix(model, used, "model"),
    counts = count_matrix(model, used, cells$count)
  )
}

#' @param occurring An integer vector: the codes of the states that occur.
#' @param scores,counts Matrices with a column for each state, which are made only if needed.
#' @noRd
roc_table <- function(states, occurring, scores, counts) {
  if (length(states) > 32 || length(occurring) < 2) {
    return(NULL)
  }
  everything <- rowSums(counts)
  curves <- lapply(if (length(states) == 2) 2L else sort(occurring), function(state) {
    roc_curve(state, scores[, state], counts[, state], everything - counts[, state])
  })
  columns <- do.call(Map, c(c, curves))
  columns$state <- decode(columns$state, states)
  structure(new_table(columns), class = c("ctxtree_roc", "data.frame"))
}

roc_curve <- function(state, score, cases, controls) {
  sorted <- order(score)
  last_of_score <- c(starts_run(score[sorted])[-1], TRUE)
  distinct <- unname(score[sorted][last_of_score])
  share_up_to <- function(counts) c(0, cumsum(counts[sorted])[last_of_score] / sum(counts))
  list(
    state = rep(state, length(distinct) + 1),
    thresholds = c(-Inf, (distinct[-1] + distinct[-length(distinct)]) / 2, Inf),
    sensitivities = 1 - share_up_to(cases),
    specificities = share_up_to(controls)
  )
}

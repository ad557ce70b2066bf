# Tuning a smoothed model by cross-validation. On the logit or log scale, each of its three settings
# is a term for the depth of a context plus a term for its kind.

context_kinds <- c("seen once", "one state", "two states", "more states")

#' The least depth of each group that has a term, as in the core
#' @noRd
depth_groups <- c(0:8, 10, 12, 16, 24, 32)

#' @param tree A list from `read_order()`.
#' @param data The `ctxtree_dts` of that tree.
#' @return A list of the model's fields `tuning` and `validation`.
#' @noRd
tune_smooth <- function(tree, data, max_depth) {
  folds <- deal_folds(data)
  size <- 60000
  sample <- call_core(ffi_smooth_hold_out, tree$handle, data, folds$segments, size, arg = "x")
  on.exit(ffi_release(sample$handle))
  tuning <- best_tuning(sample)
  sums <- call_core(ffi_smooth_loss_by_depth, sample$handle, tuning, arg = "x")
  sums <- matrix(sums, max_depth + 1)
  scores <- lapply(which(sample$weights > 0), function(fold) {
    list(loss = sums[, fold] / sample$weights[fold], weight = sample$weights[fold])
  })
  sizes <- list(values = sum(data$segments$length), scored = sample$size, fold_unit = folds$unit)
  list(tuning = tuning, validation = c(pool_folds(scores), sizes))
}

#' Five folds as `cv_vlmc()` deals them, but blocks also where one fold of series would have most of
#' the values, and so be predicted from far less data than the model has
#' @return A list of the `segments` of each fold, and the `unit`.
#' @noRd
deal_folds <- function(data) {
  deal <- function(dealer) {
    dealt <- dealer(data, 5L)
    lapply(1:5, function(fold) take_rows(dealt, dealt$fold == fold))
  }
  segments <- deal(deal_series)
  sizes <- vapply(segments, function(fold) sum(fold$length), 0)
  if (min(sizes) > 0 && max(sizes) <= sum(sizes) / 2) {
    list(segments = segments, unit = "series")
  } else {
    list(segments = deal(deal_blocks), unit = "blocks")
  }
}

#' Minimise the penalised loss by L-BFGS. Each round rescales the terms so that the curvature is
#' about 1 in every direction, which saves most of the steps.
#' @param sample A list from `ffi_smooth_hold_out`.
#' @noRd
best_tuning <- function(sample) {
  judge <- tuning_judge(sample)
  terms <- numeric(ncol(tuning_design))
  for (steps in c(5, 10, 20)) {
    root <- chol(judge(terms, with_curvature = TRUE)$curvature)
    moved <- function(move) terms + backsolve(root, move)
    found <- stats::optim(
      numeric(length(terms)),
      function(move) judge(moved(move))$value,
      function(move) backsolve(root, judge(moved(move))$slopes, transpose = TRUE),
      method = "L-BFGS-B",
      # With such slopes, the whole sample has less than 0.1 nats left to gain.
      control = list(maxit = steps, lmm = steps, pgtol = 0.05)
    )
    terms <- moved(found$par)
    if (found$convergence == 0) {
      break
    }
  }
  as_tuning(terms)
}

#' @return A function of the terms. It gives a list of the penalised loss, `value`, its `slopes` and
#'   perhaps its `curvature`, and keeps the latest, since `optim()` asks for the first two in turn.
#' @noRd
tuning_judge <- function(sample) {
  # The penalty is set against a number of values, whatever they weigh.
  scale <- sample$size / sum(sample$weights)
  latest <- NULL
  function(terms, with_curvature = FALSE) {
    if (with_curvature || !identical(terms, latest$terms)) {
      tuning <- as_tuning(terms)
      loss <- call_core(ffi_smooth_loss, sample$handle, tuning, with_curvature, arg = "x")
      by_term <- tuning_design * link_slopes(tuning)
      pull <- drop(tuning_penalty %*% terms)
      latest <<- list(
        terms = terms,
        value = scale * loss$value + sum(terms * pull),
        slopes = scale * drop(crossprod(by_term, loss$slopes)) + 2 * pull,
        curvature = if (with_curvature) {
          information <- matrix(loss$information, nrow(by_term))
          scale * crossprod(by_term, information %*% by_term) + 2 * tuning_penalty
        }
      )
    }
    latest
  }
}

#' A row for each setting within kind within depth group, and a column for each term
#' @noRd
tuning_design <- local({
  groups <- diag(length(depth_groups))
  kinds <- diag(length(context_kinds))
  cbind(groups %x% rep(1, nrow(kinds)), rep(1, nrow(groups)) %x% kinds) %x% diag(3)
})

#' A quadratic form in nats. It keeps neighbouring depths alike and the kinds near each other, and
#' far more weakly keeps the terms near 0, which settles what tiny data leave open.
#' @noRd
tuning_penalty <- local({
  terms <- diag(length(depth_groups) + length(context_kinds))
  depths <- terms[seq_along(depth_groups), ]
  contrasts <- rbind(diff(depths), terms[-seq_along(depth_groups), ])
  (0.5 * log(2) * crossprod(contrasts) + 0.01 * crossprod(depths) / nrow(depths)) %x% diag(3)
})

#' Terms of 0 give a discount of 0.62, a blend of 0.5 and a strength of 2.7
#' @noRd
as_tuning <- function(terms) {
  # Beyond these bounds a fraction would round to 1.
  linear <- matrix(pmin.int(pmax.int(tuning_design %*% terms + c(0.5, 0, 1), -30), 30), 3)
  labels <- list(kind = context_kinds, depth = depth_groups)
  shape <- function(values) matrix(values, length(context_kinds), dimnames = labels)
  list(
    discount = shape(stats::plogis(linear[1, ])),
    blend = shape(stats::plogis(linear[2, ])),
    strength = shape(exp(linear[3, ]))
  )
}

#' By row of `tuning_design`: the slope of that setting in its terms
#' @noRd
link_slopes <- function(tuning) {
  logistic <- function(p) c(p * (1 - p))
  c(rbind(logistic(tuning$discount), logistic(tuning$blend), c(tuning$strength)))
}

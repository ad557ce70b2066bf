test_that("accuracy, confusion and AUC equal those of the predictions", {
  for_seeds(25, function() {
    case <- random_case(c(2, 3, 6), most = 100)
    model <- vlmc(case$data, cutoff = 0.5, pseudo_count = sample(0:1, 1))
    truth <- unlist(case$codes)
    weight <- rep(case$weights, lengths(case$codes))
    scores <- do.call(rbind, predict(model, case$codes, "probs", final_pred = FALSE))
    states <- seq_len(case$k)
    confusion <- xtabs(weight ~ factor(max.col(scores, "first"), states) + factor(truth, states))
    separation <- function(i, j) {
      wins <- (sign(outer(scores[truth == i, i], scores[truth == j, i], `-`)) + 1) / 2
      weighted.mean(wins, outer(weight[truth == i], weight[truth == j]))
    }
    pairs <- expand.grid(i = unique(truth), j = unique(truth))
    pairs <- pairs[pairs$i != pairs$j, ]
    found <- metrics(model)
    expect_equal(c(found$conf_mat), c(confusion))
    expect_equal(found$accuracy, sum(diag(confusion)) / sum(weight))
    expect_equal(
      found$auc,
      if (nrow(pairs) > 0) mean(mapply(separation, pairs$i, pairs$j)) else NA_real_
    )
  })
})

test_that("a value whose past reaches no context is judged by the node that predicts it", {
  found <- metrics(vlmc(tiny, min_size = 1, max_depth = 2, alpha = 0.5))
  expect_identical(colSums(found$conf_mat), c("0" = 5, "1" = 5))
  x <- c(0, 1, 0, 1, 0, 0, 1, 0, 0)
  expect_identical(metrics(vlmc(x, cutoff = 0.1, min_size = 1))$accuracy, 8 / 9)
})

test_that("the area under the ROC curve is the AUC", {
  found <- metrics(vlmc(sunspots))
  heights <- (found$roc$sensitivities[-1] + utils::head(found$roc$sensitivities, -1)) / 2
  expect_equal(sum(diff(found$roc$specificities) * heights), found$auc)
})

test_that("only a context has metrics of its own", {
  model <- vlmc(activity, alpha = 0.01)
  expect_refusal(metrics(find_sequence(model, "mid")), "not a context")
  expect_identical(
    metrics(find_sequence(model, "high"))[c("accuracy", "auc")],
    list(accuracy = 43 / 62, auc = NA_real_)
  )
})

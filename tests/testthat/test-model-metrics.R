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

test_that("held-out metrics are those of the predictions, for every model", {
  new <- activity[201:289]
  for (ask in every_model()) {
    found <- ask(metrics, new)
    predicted <- factor(ask(predict, new, type = "top", final_pred = FALSE)[, 1], levels(new))
    expect_equal(c(found$conf_mat), c(table(predicted, new)))
    expect_equal(found$accuracy, mean(predicted == new))
    expect_equal(found$log_loss, mean(ask(surprisal, new)))
    expect_equal(found$perplexity, exp(found$log_loss))
  }
})

test_that("the training data as new data give the model's own figures, by their weights", {
  figures <- c("accuracy", "conf_mat", "log_loss", "perplexity")
  for_seeds(10, function() {
    case <- random_case()
    model <- vlmc(case$data, cutoff = 0.5)
    expect_equal(metrics(model, case$data)[figures], metrics(model)[figures])
  })
})

test_that("a series of weight 0 does not count, even if it is impossible", {
  model <- vlmc(rep(1:2, 20))
  data <- dts(list(c(1, 2), c(2, 2)), weights = 1:0)
  expect_identical(metrics(model, data)[-5], metrics(model, c(1, 2))[-5])
  expect_refusal(metrics(model, integer()), "no value to score", "series")
})

test_that("with many states the confusion lists the pairs that occur", {
  model <- vlmc(dts(rep(1:3, 200), vals = 1:3000), cutoff = 1)
  expect_identical(
    metrics(model, c(1, 2, 3, 2))$conf_mat,
    data.frame(predicted = c(1L, 1L, 2L, 3L), true = c(1L, 2L, 2L, 3L), count = 1L)
  )
})

test_that("an impossible value prints the way out", {
  model <- vlmc(rep(1:2, 20))
  expect_output(print(metrics(model, c(1, 1))), "smooth_vlmc()", fixed = TRUE)
  expect_output(print(loglikelihood(model, c(1, 1))), "smooth_vlmc()", fixed = TRUE)
  expect_length(capture.output(loglikelihood(model, c(1, 2))), 1)
})

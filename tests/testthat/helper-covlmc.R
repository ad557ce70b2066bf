# Covariate models by their definition: recursive, slow, and for one series of codes.

#' A chain with `k` states that a number, and perhaps a logical or a factor, drive
covariate_case <- function(n = 400, k = sample(2:4, 1), kind = sample(4, 1)) {
  extra <- switch(
    kind,
    list(),
    list(day = runif(n) < 0.8),
    list(f = factor(sample(c("A", "B", "C"), n, TRUE, c(0.06, 0.47, 0.47)))),
    list(slow = seq_len(n) %/% 150 %% 2)
  )
  z <- data.frame(c(list(u = rnorm(n)), extra))
  pull <- matrix(rnorm(k * k, sd = 0.6), k)
  x <- c(seq_len(k), integer(n - k))
  for (t in seq(k + 1, n)) {
    logits <- pull[x[t - 1], ] + (x[t - 1] == 1) * (pull[x[t - 2], ] + seq_len(k) * z$u[t - 1] / 2)
    x[t] <- sample(k, 1, prob = exp(logits))
  }
  list(x = x, z = z, k = k)
}

without_separation <- function(code) {
  suppressWarnings(code, classes = "ctxtree_warning_separated")
}

quiet_covlmc <- function(...) {
  without_separation(covlmc(...))
}

#' Evaluate a fit under strict rules, which may lose a lag or the whole tree
strictly <- function(code) {
  suppressWarnings(code, classes = paste0("ctxtree_warning_", c("separated", "strict", "root")))
}

strict_covlmc <- function(...) {
  strictly(covlmc(..., rules = "strict"))
}

#' @param levels By lag and column: the levels that get a term; by default as `times` have them.
slow_design <- function(z, times, h, levels = NULL) {
  design <- matrix(1, length(times), 1)
  found <- list()
  for (lag in seq_len(h)) {
    for (name in names(z)) {
      values <- z[[name]][times - lag]
      if (!is.numeric(values)) {
        key <- paste(name, lag)
        found[[key]] <- levels[[key]] %||% levels(factor(values))[-1]
        values <- outer(as.character(values), found[[key]], `==`)
      }
      design <- cbind(design, values)
    }
  }
  structure(design, levels = found)
}

slow_softmax <- function(design, beta) {
  logits <- cbind(0, design %*% beta)
  odds <- exp(logits - logits[cbind(seq_len(nrow(logits)), max.col(logits, "first"))])
  odds / rowSums(odds)
}

slow_newton <- function(design, y) {
  m <- ncol(y) - 1
  beta <- matrix(0, ncol(design), m)
  loglik <- function(beta) sum(log(slow_softmax(design, beta)[y]))
  for (step in 1:100) {
    p <- slow_softmax(design, beta)[, -1, drop = FALSE]
    block <- function(a, b) crossprod(design, design * p[, a] * ((a == b) - p[, b]))
    information <- do.call(rbind, lapply(1:m, function(a) do.call(cbind, lapply(1:m, block, a))))
    gradient <- as.vector(crossprod(design, y[, -1] - p))
    move <- solve(information + diag(1e-11, length(beta)), gradient, tol = 0)
    while (!isTRUE(loglik(beta + move) >= loglik(beta) - 1e-12)) {
      move <- move / 2
    }
    beta <- beta + move
    if (sum(move * gradient) < 1e-9) break
  }
  list(beta = beta, information = information)
}

#' @return A list with `predict(times, z)`, or `NULL` if the fit is deficient.
slow_fit <- function(case, times, h) {
  y <- case$x[times]
  seen <- sort(unique(y))
  design <- slow_design(case$z, times, h)
  levels <- attr(design, "levels")
  if ((length(seen) == 1 && h > 0) || any(lengths(levels) == 0) || qr(design)$rank < ncol(design)) {
    return(NULL)
  }
  fit <- if (length(seen) > 1) slow_newton(design, outer(y, seen, `==`))
  predict <- function(at, z = case$z) {
    smoothed <- (tabulate(y, case$k) + 1) / (length(y) + case$k)
    out <- matrix(smoothed * (length(seen) == 1), length(at), case$k, byrow = TRUE)
    if (length(seen) > 1) {
      out[, seen] <- slow_softmax(slow_design(z, at, h, levels), fit$beta)
    }
    out
  }
  score <- function(at) sum(log(predict(at)[cbind(seq_along(at), case$x[at])]))
  df <- case$k - 1 + (length(seen) - 1) * (ncol(design) - 1)
  c(fit, list(h = h, times = times, l = score(times), df = df, predict = predict, score = score))
}

#' The tests of a case: a list of functions that share a cache of fits
slow_tests <- function(case) {
  p <- sum(vapply(case$z, function(column) max(nlevels(column) - 1, 1), 0))
  g <- p * (case$k - 1)
  cache <- new.env()
  usable <- function(times, h) {
    key <- rlang::hash(list(sort(times), as.double(h)))
    assign(key, cache[[key]] %||% slow_fit(case, times, h) %||% usable(times, h - 1), cache)
  }
  chance <- function(gain, df) pchisq(2 * gain, df, lower.tail = FALSE)
  choose <- function(times, h, alpha) {
    big <- usable(times, h)
    if (h == 0 || big$h < h) {
      return(c(big, pv = NA, open = TRUE))
    }
    small <- usable(times, h - 1)
    pv <- chance(big$l - small$l, (h - small$h) * g)
    c(if (pv > alpha) small else big, pv = pv, open = pv > alpha)
  }
  shorten <- function(model, alpha) {
    while (model$h > 0) {
      model <- choose(model$times, model$h, alpha)
      if (!model$open) break
    }
    model
  }
  pool <- function(model, siblings) {
    total <- function(f) sum(vapply(siblings, f, 0))
    gain <- total(function(v) v$model$l - model$score(v$times))
    df <- total(function(v) case$k - 1 + v$model$h * g) - (case$k - 1 + model$h * g)
    if (df < 0) pchisq(-2 * gain, -df) else chance(gain, df)
  }
  list(p = p, choose = choose, shorten = shorten, pool = pool)
}

slow_grow <- function(case, least, word = integer(), times = seq_along(case$x)) {
  d <- length(word)
  longer <- times[times > d + 1]
  rows <- lapply(seq_len(case$k), function(a) longer[case$x[longer - d - 1] == a])
  node <- list(word = word, times = times, merged = FALSE)
  if (all(lengths(rows) >= least(d + 1))) {
    node$children <- Map(
      function(a, t) slow_grow(case, least, c(a, word), t),
      seq_along(rows),
      rows
    )
  }
  node
}

slow_sweep <- function(node, tests, alpha, first) {
  d <- length(node$word)
  if (is.null(node$children)) {
    if (first || node$merged || (node$model$h == d && isTRUE(node$model$pv > alpha))) {
      node$model <- tests$choose(node$times, d, alpha)
    }
    return(replace(node, "merged", FALSE))
  }
  node$children <- lapply(node$children, slow_sweep, tests, alpha, first)
  is_candidate <- function(v) is.null(v$children) && if (first) v$model$open else v$model$h <= d
  s <- which(vapply(node$children, is_candidate, NA))
  slow_pool(node, s, tests, alpha)
}

slow_pool <- function(node, s, tests, alpha) {
  members <- node$children[s]
  h <- max(0, vapply(members, function(v) v$model$h, 0))
  record <- if (identical(node$record$s, s)) node$record
  node$record <- NULL
  is_whole <- length(s) == length(node$children)
  pv <- 0
  if (length(s) >= 2) {
    times <- if (is_whole) node$times else unlist(lapply(members, `[[`, "times"))
    model <- tests$choose(times, record$h %||% h, alpha)
    pv <- (if (is_whole) record$pv) %||% tests$pool(model, members)
    node$record <- if (pv <= alpha) list(s = s, h = record$h %||% h, pv = pv)
  }
  if (pv > alpha && is_whole) {
    return(list(word = node$word, times = node$times, merged = FALSE, model = model))
  }
  node$children[s] <- lapply(members, function(v) {
    own <- if (pv > alpha) model else v$model
    v$model <- if (pv <= alpha || own$open) tests$shorten(own, alpha) else own
    replace(v, "merged", pv > alpha)
  })
  node$model <- tests$choose(node$times, if (is_whole) node$record$h else h, alpha)
  node
}

slow_covlmc <- function(case, alpha, min_size, tests = slow_tests(case)) {
  least <- function(depth) min_size * (case$k - 1) * (1 + tests$p * depth)
  slow_sweep(slow_grow(case, least), tests, alpha, first = TRUE)
}

#' Every node, with merged children last
slow_nodes <- function(node) {
  merged <- vapply(node$children, `[[`, NA, "merged")
  c(list(node), unlist(lapply(node$children[order(merged)], slow_nodes), recursive = FALSE))
}

slow_leaves <- function(root) {
  Filter(function(node) is.null(node$children), slow_nodes(root))
}

slow_levels <- function(root) {
  shown <- Filter(function(leaf) leaf$merged || leaf$model$h > 0, slow_leaves(root))
  levels <- c(
    lapply(shown, function(v) v$model$pv),
    lapply(slow_nodes(root), function(v) v$record$pv)
  )
  levels <- sort(as.double(unlist(levels)), decreasing = TRUE)
  levels[-diff(c(Inf, levels)) >= sqrt(.Machine$double.eps)]
}

#' The probabilities of the value at time `t`
slow_predict <- function(node, x, z, t) {
  while (!is.null(node$children) && length(node$word) < t - 1) {
    node <- node$children[[x[t - 1 - length(node$word)]]]
  }
  as.vector(node$model$predict(t, z))
}

expect_same_model <- function(model, root) {
  leaves <- slow_leaves(root)
  listed <- contexts(model, hsize = TRUE, merging = TRUE)
  testthat::expect_identical(unclass(listed$context), lapply(leaves, `[[`, "word"))
  testthat::expect_equal(listed$hsize, vapply(leaves, function(leaf) leaf$model$h, 0))
  testthat::expect_identical(listed$merged, vapply(leaves, `[[`, NA, "merged"))
  levels <- as.double(cutoff(model, raw = TRUE))
  testthat::expect_equal(log(levels), log(slow_levels(root)), tolerance = 1e-5)
}

# A small model with merged contexts, a refused test, and contexts with and without covariates.
weather <- withr::with_seed(97, covariate_case(900, k = 3, kind = 2))
weather$x <- factor(weather$x, 1:3, c("dry", "rain", "snow"))

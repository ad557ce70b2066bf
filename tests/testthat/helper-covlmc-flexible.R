# The flexible rules by their definition, for one series of codes and a depth of at most 3.

#' A case in which the last state is too rare for a context, and a column is 0 after the first
rare_case <- function(n) {
  case <- covariate_case(n, sample(2:3, 1))
  case$k <- case$k + 1L
  case$x[sample(seq(10, n), sample(2:4, 1))] <- case$k
  case$z$dose <- runif(n) * (case$x != 1)
  case
}

#' @return A list of `h`, `l`, `df` and the number of states `seen`.
slow_flexible_fit <- function(case, times, h) {
  y <- case$x[times]
  seen <- sort(unique(y))
  if (length(seen) == 1) {
    l <- length(y) * log((length(y) + 1) / (length(y) + case$k))
    return(list(h = 0, l = l, df = 0, seen = 1))
  }
  ends <- vapply(0:h, function(lag) ncol(slow_design(case$z, times, lag)), 0)
  design <- slow_design(case$z, times, h)
  kept <- sort(qr(design)$pivot[seq_len(qr(design)$rank)])
  design <- design[, kept, drop = FALSE]
  y <- outer(y, seen, `==`)
  l <- sum(log(slow_softmax(design, slow_newton(design, y)$beta)[y]))
  df <- length(kept) * (length(seen) - 1)
  list(h = sum(max(kept) > ends), l = l, df = df, seen = length(seen))
}

slow_flexible_tests <- function(case, min_size) {
  p <- sum(vapply(case$z, function(column) max(nlevels(column) - 1, 1), 0))
  cache <- new.env()
  fit <- function(times, h) {
    key <- rlang::hash(list(sort(times), as.double(h)))
    assign(key, cache[[key]] %||% slow_flexible_fit(case, times, h), cache)
  }
  select <- function(times, h, alpha) {
    big <- fit(times, h)
    if (big$h == 0) {
      return(big)
    }
    small <- fit(times, big$h - 1)
    pv <- pchisq(2 * (big$l - small$l), big$df - small$df, lower.tail = FALSE)
    if (pv > alpha) select(times, small$h, alpha) else big
  }
  afforded <- function(times) floor((length(times) / (min_size * (case$k - 1)) - 1) / p + 1e-9)
  list(fit = fit, select = select, afforded = afforded)
}

slow_flexible_grow <- function(case, tests, most, word = integer(), times = seq_along(case$x)) {
  d <- length(word)
  longer <- times[times > d + 1]
  children <- lapply(seq_len(case$k), function(a) {
    rows <- longer[case$x[longer - d - 1] == a]
    if (d < most && tests$afforded(rows) > d && length(unique(case$x[times])) > 1) {
      slow_flexible_grow(case, tests, most, c(a, word), rows)
    }
  })
  list(word = word, times = times, children = Filter(Negate(is.null), children))
}

slow_other_rows <- function(node) {
  setdiff(node$times, unlist(lapply(node$children, `[[`, "times")))
}

#' @param sets A list of vectors of times, of which the first `count` are those of children.
#' @return The numbers of the children to drop.
slow_drop <- function(sets, count, d, tests, alpha) {
  ids <- seq_along(sets)
  while (length(ids) >= 2) {
    longest <- pmin(d, vapply(sets[ids], tests$afforded, 0))
    own <- Map(tests$select, sets[ids], longest + (ids <= count), alpha)
    all <- unlist(sets[ids])
    h <- max(vapply(own, `[[`, 0, "h"), tests$select(all, d, alpha)$h)
    apart <- Map(tests$fit, sets[ids], pmin(h, longest))
    pooled <- tests$fit(all, h)
    total <- function(name) sum(vapply(apart, `[[`, 0, name)) - pooled[[name]]
    df <- max(total("df"), (length(ids) - 1) * (pooled$seen - 1), 1)
    if (pchisq(2 * total("l"), df, lower.tail = FALSE) > alpha) {
      return(ids[ids <= count])
    }
    split <- function(id) tests$fit(sets[[id]], h)$l + tests$fit(setdiff(all, sets[[id]]), h)$l
    ids <- if (length(ids) > 2) ids[-which.max(vapply(ids[ids <= count], split, 0))]
  }
  integer()
}

slow_flexible_sweep <- function(node, tests, alpha) {
  d <- length(node$word)
  node$children <- lapply(node$children, slow_flexible_sweep, tests, alpha)
  repeat {
    s <- which(vapply(node$children, function(v) !length(v$children) && v$model$h <= d, NA))
    other <- slow_other_rows(node)
    sets <- c(lapply(node$children[s], `[[`, "times"), if (tests$afforded(other) >= 0) list(other))
    is_alone <- length(sets) == 1 && length(node$children) == 1
    dropped <- if (is_alone) s else s[slow_drop(sets, length(s), d, tests, alpha)]
    if (length(dropped) == 0) break
    node$children <- node$children[-dropped]
  }
  h <- min(d, tests$afforded(other))
  node$model <- if (h < 0) tests$fit(node$times, 0) else tests$select(other, h, alpha)
  node
}

slow_preorder <- function(node) {
  c(list(node), unlist(lapply(node$children, slow_preorder), recursive = FALSE))
}

#' People seen 8 times. Those who are "ill" can die, and `z` has a slope of 1 for being "well".
#' @return A data frame of `id`, `t`, the state `s`, `z` and `sex`.
ill_panel <- function(people = 250) {
  d <- data.frame(id = rep(seq_len(people), each = 8), t = 1:8, s = "ill", z = rnorm(8 * people))
  d$s[d$t == 1] <- sample(c("ill", "well"), people, TRUE)
  for (t in 2:8) {
    before <- d[d$t == t - 1, ]
    is_well <- runif(people) < plogis(2 * (before$s == "well") - 1 + before$z)
    dies <- before$s == "dead" | before$s == "ill" & runif(people) < 0.08
    d$s[d$t == t] <- ifelse(dies, "dead", ifelse(is_well, "well", "ill"))
  }
  d$sex <- c("f", "m")[d$id %% 2 + 1]
  `row.names<-`(d[d$s != "dead" | !duplicated(d[c("id", "s")]), ], NULL)
}

patients <- withr::with_seed(1, ill_panel())

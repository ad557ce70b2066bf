# Slow, obvious versions of the definitions. A tree is a list of count vectors, named by the values
# of each node, oldest first, after a colon.

node_name <- function(values) paste(c(":", values), collapse = " ")
node_values <- function(name) as.integer(strsplit(name, " ")[[1]][-1])
parent_name <- function(name) node_name(node_values(name)[-1])

#' Each value of a case with its `past`, `series` and `weight`
oracle_observations <- function(case) {
  unlist(
    recursive = FALSE,
    lapply(seq_along(case$codes), function(series) {
      x <- case$codes[[series]]
      lapply(seq_along(x), function(i) {
        list(past = x[seq_len(i - 1)], value = x[i], series = series, weight = case$weights[series])
      })
    })
  )
}

oracle_tree <- function(case, min_size = 2, max_depth = 100) {
  counts <- new.env()
  for (seen in oracle_observations(case)) {
    for (length in 0:min(length(seen$past), max_depth)) {
      name <- node_name(utils::tail(seen$past, length))
      counts[[name]] <- (counts[[name]] %||% 0) + seen$weight * (seq_len(case$k) == seen$value)
    }
  }
  tree <- as.list(counts, all.names = TRUE)
  tree[names(tree) == ":" | vapply(tree, sum, 0) >= min_size]
}

oracle_statistics <- function(tree) {
  vapply(
    names(tree),
    function(name) {
      own <- tree[[name]]
      sum((own * log(prop.table(own) / prop.table(tree[[parent_name(name)]])))[own > 0])
    },
    0
  )
}

oracle_prune <- function(tree, cutoff) {
  significant <- names(tree)[oracle_statistics(tree) >= cutoff]
  with_ancestors <- lapply(significant, function(name) {
    values <- node_values(name)
    vapply(seq_along(values), function(length) node_name(utils::tail(values, length)), "")
  })
  tree[unique(c(":", unlist(with_ancestors)))]
}

oracle_contexts <- function(tree) {
  parents <- vapply(setdiff(names(tree), ":"), parent_name, "")
  by_name(tree[table(factor(parents, names(tree))) < length(tree[[1]])])
}

oracle_probabilities <- function(tree, past, pseudo_count = 0) {
  while (is.null(tree[[node_name(past)]])) {
    past <- past[-1]
  }
  prop.table(tree[[node_name(past)]] + pseudo_count)
}

oracle_loglik <- function(tree, case, skipped = 0, pseudo_count = 0) {
  scored <- Filter(function(seen) length(seen$past) >= skipped, oracle_observations(case))
  sum(vapply(
    scored,
    function(seen) {
      seen$weight * log(oracle_probabilities(tree, seen$past, pseudo_count)[seen$value])
    },
    0
  ))
}

#' Every set of nodes that has `name` and is closed under taking parents
all_subtrees <- function(tree, name = ":") {
  children <- intersect(
    vapply(seq_along(tree[[1]]), function(state) node_name(c(state, node_values(name))), ""),
    names(tree)
  )
  sets <- list(name)
  for (child in children) {
    options <- c(list(NULL), all_subtrees(tree, child))
    sets <- unlist(lapply(sets, function(set) lapply(options, c, set)), recursive = FALSE)
  }
  sets
}

by_name <- function(x) x[order(names(x), method = "radix")]

#' The package's contexts in the form of `oracle_contexts()`
listed_counts <- function(tree, ...) {
  table <- contexts(tree, frequency = "detailed", ...)
  counts <- unname(as.matrix(table[-(1:2)])) + 0
  rows <- lapply(seq_len(nrow(counts)), function(row) counts[row, ])
  by_name(stats::setNames(rows, vapply(table$context, node_name, "")))
}

# The tables of `groups_test()`.

#' @param weights A double vector by series.
#' @return A matrix with a row for each cell of the pool's tree, and a column for each group.
#' @noRd
group_counts <- function(pool, groups, weights) {
  count <- function(group) {
    call_core(ffi_pool_count, pool, weights * (groups == group), Inf, 0, arg = "x")$counts
  }
  do.call(cbind, lapply(stats::setNames(nm = levels(groups)), count))
}

#' @param found A list of columns by context, with its `node`.
#' @param counts A matrix from `group_counts()`.
#' @return A list of the data frames `contexts` and `probabilities`.
#' @noRd
group_tables <- function(tree, found, counts) {
  groups <- colnames(counts)
  cells <- cells_of(tree, found$node)
  states <- decode(tree$cells$state[cells$cell], tree$states)
  counts <- unname(counts[cells$cell, , drop = FALSE])
  totals <- unname(rowsum(counts, cells$row))
  exposure <- totals[cells$row, , drop = FALSE]
  probabilities <- counts / replace(exposure, exposure == 0, NA)
  pooled <- rowSums(counts) / rowSums(exposure)
  spread <- rowSums(exposure * (probabilities - pooled)^2, na.rm = TRUE) / rowSums(exposure)
  telling <- largest_by_row(spread, cells$row)

  named <- name_contexts(tree, found$node)
  before <- c(named, list(freq = as_count(rowSums(totals)), state = states[telling]))
  after <- found[names(found) != "node"]
  seen <- which(counts > 0, arr.ind = TRUE)
  seen <- seen[order(cells$row[seen[, "row"]], seen[, "col"]), , drop = FALSE]
  list(
    contexts = table_with_states(before, probabilities[telling, , drop = FALSE], groups, after),
    probabilities = new_table(list(
      context = named$context[cells$row[seen[, "row"]]],
      group = factor(groups[seen[, "col"]], groups),
      state = states[seen[, "row"]],
      count = as_count(counts[seen]),
      probability = probabilities[seen]
    ))
  )
}

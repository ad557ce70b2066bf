# The size of a search for change points, known before it starts.

#' The weights of the pieces between so many candidates take 200 MB
#' @noRd
most_candidates <- 5000L

#' @param grid The user's argument.
#' @return A list: each `number` that fits; the `count` of candidates to begin with; how many
#'   `values` will be learnt; and how many `terms` will be added up.
#' @noRd
plan_search <- function(data, max_depth, number, grid) {
  size <- weight_beyond(NULL, data, max_depth)
  if (number[1] >= size) {
    abort_argument(number, "number", paste("a number below", size, "(the values scored)"))
  }
  number <- number[number < size]
  most <- max(number)
  count <- min(grid %||% if (size <= 2000) size else max(100, 4 * most), size - 1, most_candidates)
  plan <- list(number = number, count = count, values = 2 * size, terms = 0)
  if (most > 1) {
    # Refining typically adds a few hundred candidates, in about ten rounds.
    added <- min(200, size - 1 - count)
    plan$values <- size * (count / 2 + added)
    plan$terms <- most * (count + added)^2 * if (added > 0) 10 else 2
  }
  # Paths are at least about this long, so most refusals need not wait for the tree.
  check_search_time(plan, min(max_depth, log(size, length(data$states))) + 1)
  plan
}

#' @param path A number: how many nodes it takes to learn a value.
#' @noRd
check_search_time <- function(plan, path) {
  most <- getOption("ctxtree.changepoints_steps", 2e10)
  most <- check_positive(most, infinite = TRUE, arg = "options(ctxtree.changepoints_steps)")
  steps <- signif(plan$values * path + plan$terms / 4, 2)
  remedy <- paste(
    "That could take hours. Look for one change with `number = 0:1`, search a part at a time,",
    "or raise `options(ctxtree.changepoints_steps)`."
  )
  check_limit(steps, most, "steps", "x", remedy)
}

#' Each value is counted in every node of its path
#' @noRd
mean_path_length <- function(series) {
  sum(series$posterior$tree$nodes$total) / series$length
}

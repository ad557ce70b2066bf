# The first pass over the shards, which finds what they must agree on.

#' @return The shards, with the `states`, `roles` and `weights` of a `dts`, and `segments` that have
#'   its total weight and are several if its are. What is `known` of each shard with values is its
#'   `index`, `size` and `fingerprint`, and the number of codes `before` it.
#' @noRd
survey_shards <- function(shards) {
  survey <- fold_shards(shards, "Reading shards", list(step = survey_shard), add_surveys)
  facts <- survey$facts
  check_no_min_count(facts$has_min_count, shards)
  united <- if (!is.null(facts)) order_numbers(survey$united, all(facts$has_numbers))
  judge_notes(survey$notes, shards, united$states)
  if (length(united$states) > max(facts$states)) {
    warn_of_twins(united$states, "x", "states")
  }
  known <- survey$notes$known
  shards$known <- c(known, list(before = cumsum(known$size) - known$size))
  shards$roles <- united$roles
  shards$states <- united$states

  total <- sum(facts$weight)
  if (any(facts$is_weighted)) {
    shards$weights <- round_weights(facts$weight, total)
    shards$total_weight <- total
  }
  # The grid of fractional weights is known only now.
  if (any(facts$is_fractional)) {
    task <- list(step = weigh_shard, whole = whole_of(shards))
    total <- fold_shards(shards, "Weighing shards", task, sum)
  }
  count <- min(sum(facts$segments), 2)
  shards$segments <- list(weight = rep(1, count), length = rep(total / count, count))
  check_growable(shards)
}

#' What a worker needs to know of all the data
#' @noRd
whole_of <- function(shards) {
  list(states = shards$states, total_weight = shards$total_weight)
}

survey_shard <- function(survey, shard, task) {
  reading <- read_with_notes(shard)
  data <- reading$data
  more <- list(notes = reading$notes)
  if (!is.null(data)) {
    weight <- exact_weights(data)
    more$united <- list(states = data$states, roles = data$roles, codes = 1L)
    more$facts <- list(
      states = length(data$states),
      weight = sum(weight * data$segments$length),
      segments = sum(ceiling(weight)),
      is_weighted = !is.null(data$weights),
      is_fractional = any(weight != trunc(weight)),
      has_numbers = has_numbers(data),
      has_min_count = !is.null(data$min_count)
    )
  }
  add_surveys(survey, more)
}

add_surveys <- function(survey, more) {
  groups <- Filter(Negate(is.null), list(survey$united, more$united))
  list(
    notes = add_notes(survey$notes, more$notes),
    facts = bind_present(survey$facts, more$facts),
    united = if (length(groups) > 0) replace(unite_states(groups), "codes", 1L)
  )
}

weigh_shard <- function(total, shard, task) {
  segments <- read_again(shard, task$whole)$segments
  sum(total, segments$weight * segments$length)
}

#' Whether the states are increasing numbers that a role, such as `end = "exit"`, has made text
#' @noRd
has_numbers <- function(data) {
  if (!is.character(data$states) || is.null(data$roles)) {
    return(FALSE)
  }
  labels <- data$states[-unlist(data$roles)]
  numbers <- suppressWarnings(as.double(labels))
  !anyNA(numbers) && !is.unsorted(numbers)
}

#' Such states were united as text, which puts 10 before 2
#' @param united A list of `states` and `roles`.
#' @noRd
order_numbers <- function(united, are_numbers) {
  if (are_numbers) {
    plain <- seq_along(united$states)[-unlist(united$roles)]
    united$states[plain] <- united$states[plain][order(as.double(united$states[plain]))]
  }
  united
}

check_no_min_count <- function(has_min_count, shards) {
  if (any(has_min_count) && length(shards$x) > 1) {
    abort_ctxtree(
      "{.arg min_count} would judge each shard by its own counts, not by those of all the data.",
      "In {.arg read}, list the common states instead: `dts(x, vals = , other = )`."
    )
  }
}

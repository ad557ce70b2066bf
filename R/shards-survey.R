# The first reading of the shards, which finds what they must agree on.

#' @return The shards, with the `states`, `weights` and `segments` of a `dts`, though segments of
#'   one weight are lumped together; and with what is `known` of each shard: its `fingerprint`, and
#'   the number of codes `before` it.
#' @noRd
survey_shards <- function(shards) {
  append <- function(surveys, survey) c(surveys, list(survey))
  surveys <- fold_shards(shards, "Reading shards", survey_shard, NULL, append)
  field <- function(name) lapply(surveys, `[[`, name)
  sizes <- as.double(field("size"))
  shards$known <- list(fingerprint = unlist(field("fingerprint")), before = cumsum(sizes) - sizes)
  united <- unite_states(field("seen"))
  shards$states <- united$states
  shards$roles <- united$roles
  warn_of_twins(shards$states, "x", "states")

  segments <- bind_rows(field("segments"))
  if (any(unlist(field("is_weighted")))) {
    shards$weights <- segments$weight
    shards$total_weight <- sum(segments$weight * segments$length)
    segments$weight <- round_weights(segments$weight, shards$total_weight)
  }
  shards$segments <- segments
  check_growable(shards)
}

survey_shard <- function(data, known, job) {
  weight <- exact_weights(data)
  # The first segment stays apart, so that one segment can still be told from several.
  lump <- match(weight, weight) + (seq_along(weight) > 1) * length(weight)
  first <- !duplicated(lump)
  list(
    size = length(data$codes),
    fingerprint = fingerprint(data),
    seen = list(
      states = data$states,
      codes = data$codes[utils::head(data$segments$start, 1)],
      roles = data$roles
    ),
    is_weighted = !is.null(data$weights),
    segments = list(
      weight = weight[first],
      length = sum_by(as.double(data$segments$length), match(lump, lump[first]), sum(first))
    )
  )
}

#' By segment: its weight before rounding
#' @noRd
exact_weights <- function(data) {
  data$weights[data$segments$series] %||% data$segments$weight
}

#' A shard in the states of all the data, and with its weights on their grid
#' @param whole A list of `states`, and of the `total_weight` if there are weights.
#' @noRd
as_share <- function(data, whole) {
  data <- use_states(data, whole$states, "x", "")
  if (!is.null(whole$total_weight)) {
    data$segments$weight <- round_weights(exact_weights(data), whole$total_weight)
  }
  drop_weightless(data)
}

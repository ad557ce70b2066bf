# Signs that shards are not what their owner thinks. One shard cannot be judged alone, so its first
# reading only takes *notes*. Those add up, and are judged once.

#' Beyond this many ids, only the first in their sorted order are compared, and those at the edges
#' @noRd
most_ids <- 2^15

#' @inheritParams read_shard
#' @return A list of the `data`, or `NULL` if there are none, and the `notes`.
#' @noRd
read_with_notes <- function(shard, as_data = as_shard_data) {
  notes <- list(warnings = list())
  data <- withCallingHandlers(
    read_shard(shard, as_data),
    ctxtree_na_values = function(note) {
      notes$na_values <<- union(notes$na_values, state_labels(note$values))
      notes$matched <<- union(notes$matched, state_labels(note$values)[note$is_matched])
    },
    ctxtree_warning = function(warning) {
      notes$warnings[[class(warning)[1]]] <<- list(lines = warning$lines, index = shard$index)
      invokeRestart("muffleWarning")
    }
  )
  if (!is.null(data)) {
    size <- as.double(length(data$codes))
    notes$known <- list(index = shard$index, size = size, fingerprint = fingerprint(data))
    notes$unanimous <- as.character(names(notes$warnings))
    notes$ids <- note_ids(data, shard$index)
  }
  list(data = data, notes = notes)
}

#' @param notes,more Lists from `read_with_notes()`, or sums of them. `notes` may be `NULL`.
#' @noRd
add_notes <- function(notes, more) {
  join <- function(name) bind_present(notes[[name]], more[[name]])
  warnings <- c(notes$warnings, more$warnings)
  ids <- join("ids")
  list(
    warnings = warnings[!duplicated(names(warnings))],
    unanimous = Reduce(intersect, Filter(Negate(is.null), list(notes$unanimous, more$unanimous))),
    na_values = union(notes$na_values, more$na_values),
    matched = union(notes$matched, more$matched),
    known = join("known"),
    split_id = notes$split_id %||% more$split_id %||% find_split_id(ids),
    ids = if (!is.null(ids)) thin_ids(ids)
  )
}

#' Join two lists of columns, either of which may be `NULL`
#' @noRd
bind_present <- function(first, second) {
  if (is.null(first) || is.null(second)) first %||% second else bind_rows(list(first, second))
}

#' @return A list of columns: each `id`, the `index` of its shard, and whether it `is_edge`.
#' @noRd
note_ids <- function(data, index) {
  ids <- data$names
  is_numbering <- is_table_shape(data$shape) && identical(ids, as.character(seq_along(ids)))
  if (is.null(ids) || is_numbering) {
    return(NULL)
  }
  # A table that was cut by its rows is cut within the ids of its first and last ones.
  rows <- data$shape$rows
  outer <- findInterval(c(which.min(rows), which.max(rows)), series_starts(data$lengths))
  edges <- ids[c(1, length(ids), outer)]
  ids <- unique(ids[!is.na(ids) & nzchar(ids)])
  list(id = enc2utf8(ids), index = rep(index, length(ids)), is_edge = ids %in% edges)
}

thin_ids <- function(ids) {
  first <- utils::head(order(ids$id, method = "radix"), most_ids)
  take_rows(ids, sort(union(first, which(ids$is_edge))))
}

find_split_id <- function(ids) {
  second <- match(TRUE, duplicated(ids$id))
  if (!is.na(second)) {
    list(id = ids$id[second], indices = ids$index[c(match(ids$id[second], ids$id), second)])
  }
}

#' @param states A vector: those of all the shards.
#' @noRd
judge_notes <- function(notes, shards, states) {
  if (is.null(notes$known)) {
    abort_ctxtree(
      "{.arg {shards$arg}} is empty: no shard has a value.",
      "Check what {.arg read} returns for one of the shards.",
      c("empty", "series")
    )
  }
  warn_of_repeated_shard(notes$known, shards) %||% warn_of_split_id(notes$split_id, shards)
  if (length(notes$na_values) > 0) {
    warn_of_idle_na_values(notes$na_values, notes$na_values %in% notes$matched, states)
  }
  # A short shard may well have few values for its states, or none that follows another.
  about_all <- paste0("ctxtree_warning_", c("continuous", "no_transitions", "na_values"))
  if (about_all[1] %in% notes$unanimous) {
    warn_of_continuous(list(states = states, codes = seq_len(sum(notes$known$size))))
  }
  kinds <- c(setdiff(names(notes$warnings), about_all), intersect(about_all[2], notes$unanimous))
  for (kind in kinds) {
    noted <- notes$warnings[[kind]]
    label <- shard_label(shards, noted$index)
    lines <- c(noted$lines, i = paste0("This was first seen in shard ", label, "."))
    rlang::warn(lines, class = c(kind, "ctxtree_warning"), lines = lines)
  }
}

#' Short shards can hold the same values by chance, so those must also have the same source
#' @noRd
warn_of_repeated_shard <- function(known, shards) {
  known <- take_rows(known, known$fingerprint %in% known$fingerprint[duplicated(known$fingerprint)])
  source <- function(index) {
    item <- shards$x[[index]]
    rlang::hash(if (rlang::is_string(item) && file.exists(item)) normalizePath(item) else item)
  }
  keys <- known$fingerprint
  is_short <- known$size < 1000
  keys[is_short] <- paste(keys[is_short], vapply(known$index[is_short], source, ""))
  second <- match(TRUE, duplicated(keys))
  if (!is.na(second)) {
    warn_ctxtree(
      paste(
        "{.arg {shards$arg}} has the same data twice, so that they count twice:",
        "in {name_shards(shards, known$index[keys == keys[second]][1:2])}."
      ),
      "List each shard once, and check that {.arg read} uses its argument.",
      "repeated_shard"
    )
  }
}

warn_of_split_id <- function(split, shards) {
  if (!is.null(split)) {
    warn_ctxtree(
      paste(
        "The id {quote_labels(split$id)} is in {name_shards(shards, split$indices)} of",
        "{.arg {shards$arg}}, and is read as two series."
      ),
      "Cut the data between ids. If these are different series, give them different ids or none.",
      "split_id"
    )
  }
}

#' Two shards, by their places if their labels do not tell them apart
#' @noRd
name_shards <- function(shards, indices) {
  labels <- vapply(indices, shard_label, "", shards = shards)
  if (labels[1] == labels[2]) {
    return(paste0("shards ", indices[1], " and ", indices[2], " (", labels[1], ")"))
  }
  paste("shards", labels[1], "and", labels[2])
}

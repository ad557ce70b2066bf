# Compares two outputs of the core's `agree` example. Lines that are marked "exact" must be the
# same, and those marked "close" must agree within rounding.

tolerance <- 1e-9

read_results <- function(path) {
  fields <- strsplit(readLines(path), "\t", fixed = TRUE)
  column <- function(index) vapply(fields, `[`, "", index)
  list(label = paste(column(1), column(2)), values = strsplit(column(3), " ", fixed = TRUE))
}

#' The largest difference, as a fraction of the number, or of 1 for a smaller one
difference <- function(ours, theirs, is_exact) {
  if (identical(ours, theirs)) {
    return(0)
  }
  if (is_exact || length(ours) != length(theirs)) {
    return(Inf)
  }
  differs <- ours != theirs
  ours <- as.double(ours[differs])
  gaps <- abs(ours - as.double(theirs[differs])) / pmax(abs(ours), 1)
  if (anyNA(gaps)) Inf else max(gaps)
}

results <- lapply(commandArgs(trailingOnly = TRUE), read_results)
labels <- results[[1]]$label
if (length(labels) == 0 || !identical(labels, results[[2]]$label)) {
  stop("The two programs did not report the same things.")
}
gaps <- mapply(difference, results[[1]]$values, results[[2]]$values, startsWith(labels, "exact"))
if (any(gaps > tolerance)) {
  stop("These results differ: ", toString(labels[gaps > tolerance]))
}
cat(sprintf(
  "%d results of %d values agree; %d differ by rounding, by at most %.1e.\n",
  length(gaps),
  sum(lengths(results[[1]]$values)),
  sum(gaps > 0),
  max(gaps)
))

# The cost of the checks of the input, beside vlmc() on a million values of each shape, and the cost
# of reading a short vector. Run it from the root of the repository.
library(ctxtree)
source("tools/bench/common.R")
internal <- asNamespace("ctxtree")

#' The CPU seconds of `code`, on average over enough runs to fill `least` seconds
cpu_seconds <- function(code, least = 0.3) {
  run <- compiler::cmpfun(rlang::new_function(NULL, substitute(code), parent.frame()))
  run()
  times <- 1
  repeat {
    spent <- sum(system.time(
      for (i in seq_len(times)) {
        run()
      }
    )[1:2])
    if (spent >= least) {
      return(spent / times)
    }
    times <- times * min(ceiling(1.2 * least / max(spent, 0.001)), 100)
  }
}

#' `dts(x, ...)` is timed with `vlmc()`, and its checks by themselves
report_checks <- function(shape, x, sep = NULL, id = NULL, time = NULL) {
  parts <- internal$read_series(x, "x", sep, id, internal$check_timing(time, "error", NULL))
  data <- dts(x, sep = sep, id = id, time = time)
  checks <- cpu_seconds({
    internal$drop_blanks(parts)
    internal$warn_of_misreading(parts, data)
    if (!is.null(id)) internal$warn_of_odd_ids(parts$names)
  })
  whole <- cpu_seconds(vlmc(dts(x, sep = sep, id = id, time = time)))
  share <- 100 * checks / (whole - checks)
  cat(sprintf("%-30s %7.2f ms of %5.0f ms %5.1f%%\n", shape, 1e3 * checks, 1e3 * whole, share))
}

states <- ar_series(1e6)
text <- as.character(states)
by_ten <- rep(seq_len(1e5), each = 10)
report_checks("factor", states)
report_checks("integer", as.integer(states))
report_checks("double", as.integer(states) / 2)
report_checks("character", text)
report_checks("50,000 words", paste0("Word", sample(5e4, 1e6, replace = TRUE)))
report_checks("one string", paste(letters[states], collapse = ""), sep = "")
report_checks("1e5 strings", vapply(split(text, by_ten), paste, "", collapse = ","), sep = ",")
report_checks("list of 1e5", split(text, by_ten))
for (rows in c(10, 1e3, 1e5)) {
  table <- matrix(text, rows, byrow = TRUE)
  size <- paste(dim(table), collapse = " x ")
  report_checks(paste("matrix", size), table)
  report_checks(paste("data frame", size), as.data.frame(table))
}
report_checks("long, 1e5 ids", text, id = paste0("User", by_ten), time = rep(1:10, 1e5))

short <- states[1:100]
for (x in list(short, as.integer(short), short == "s1", as.character(short))) {
  model <- vlmc(x)
  cat(sprintf(
    "100 values, %-10s as training data %4.1f us, as new data %4.1f us\n",
    class(x),
    1e6 * cpu_seconds(internal$as_training_data(x), 0.1),
    1e6 * cpu_seconds(internal$as_new_data(x, model, "newdata"), 0.1)
  ))
}

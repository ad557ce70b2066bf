# What it costs to fit data as people hold them. From the top of the checkout:
#   Rscript tools/bench/input.R [shapes] [checks] [short]

source("tools/bench/common.R")
section <- own_section(c("shapes", "checks", "short"))
library(ctxtree)
options(ctxtree.progress_after = Inf)
internal <- asNamespace("ctxtree")

states <- ar_series(1e6)
text <- letters[states]
by_ten <- rep(seq_len(1e5), each = 10)
series <- unname(split(text, by_ten))
strings <- do.call(paste, c(split(text, 1:10), sep = ">"))
weights <- stats::runif(1e5, 0.5, 1.5)
long <- data.frame(
  state = text,
  id = sprintf("user%06d", sample(1e5))[by_ten],
  time = as.POSIXct("2024-01-01", tz = "UTC") + 60 * seq_len(1e6)
)[sample(1e6), ]

if (section == "shapes") {
  fits <- list(
    "list of 1e5 series of 10" = function() vlmc(series),
    "the same, with weights" = function() vlmc(dts(series, weights = weights)),
    "1e5 strings" = function() vlmc(dts(strings, sep = ">")),
    "shuffled long table" = function() vlmc(dts(long$state, id = long$id, time = long$time))
  )
  for (shape in names(fits)) {
    in_turns(shape, fits[[shape]], "one factor", \() vlmc(states))
  }
}

#' The checks of `dts(x, ...)` by themselves, as a share of the whole fit
report_checks <- function(shape, x, sep = NULL, id = NULL, time = NULL) {
  parts <- internal$read_series(x, "x", sep, id, internal$check_timing(time, "error", NULL))
  data <- dts(x, sep = sep, id = id, time = time)
  check <- function() {
    internal$drop_blanks(parts)
    internal$warn_of_misreading(parts, data)
    if (!is.null(id)) internal$warn_of_odd_ids(parts$names)
  }
  in_turns(shape, check, "the fit", \() vlmc(dts(x, sep = sep, id = id, time = time)), 5)
}

if (section == "checks") {
  report_checks("factor", states)
  report_checks("integer", as.integer(states))
  report_checks("double", as.integer(states) / 2)
  report_checks("character", text)
  report_checks("50,000 words", paste0("Word", sample(5e4, 1e6, replace = TRUE)))
  report_checks("one string", paste(text, collapse = ""), sep = "")
  report_checks("1e5 strings", strings, sep = ">")
  report_checks("list of 1e5", series)
  for (rows in c(10, 1e3, 1e5)) {
    table <- matrix(text, rows, byrow = TRUE)
    size <- paste(dim(table), collapse = " x ")
    report_checks(paste("matrix", size), table)
    report_checks(paste("data frame", size), as.data.frame(table))
  }
  report_checks("long, 1e5 ids", long$state, id = long$id, time = long$time)
}

if (section == "short") {
  short <- states[1:100]
  for (x in list(short, as.integer(short), short == "s1", as.character(short))) {
    model <- vlmc(x)
    read_training <- \() internal$as_training_data(x)
    read_new <- \() internal$as_new_data(x, model, "newdata")
    in_turns(paste("100 training values,", class(x)), read_training, calls = 1000)
    in_turns(paste("100 new values,", class(x)), read_new, calls = 1000)
  }
}

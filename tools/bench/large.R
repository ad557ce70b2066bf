# Times large fits against each other. From the top of the checkout, with 4 GB to spare:
#   Rscript tools/bench/large.R [length] [series] [serial]
# `serial` needs two idle cores. For memory, see scaling.R.

source("tools/bench/common.R")
section <- own_section(c("length", "series", "serial"))
library(ctxtree)
options(ctxtree.progress_after = Inf)

pieces <- lapply(1:8, function(seed) ar_series(1e7, seed = seed))
whole <- `attributes<-`(unlist(lapply(pieces, as.integer)), attributes(pieces[[1]]))

if (section == "length") {
  for (name in c("optimal_vlmc", "vlmc")) {
    fit <- match.fun(name)
    short <- \() fit(pieces[[1]])
    in_turns(paste0(name, ", 8e7"), \() fit(whole), "1e7, by value", short, 5, scale = 1 / 8)
  }
}

if (section == "series") {
  as_one <- \() optimal_vlmc(whole)
  in_turns("optimal_vlmc, 8 series of 1e7", \() optimal_vlmc(pieces), "one series", as_one, 5)
}

#' The fraction of the work of `call` that keeps only one of two threads busy
serial_share <- function(call) {
  used <- system.time(call())
  work <- used[["user.self"]] + used[["sys.self"]]
  (2 * used[["elapsed"]] - work) / work
}

if (section == "serial") {
  binary <- structure(c(1L, 1L, 2L, 2L)[whole], levels = c("low", "high"), class = "factor")
  fits <- list(
    "optimal_vlmc, 8e7" = \() optimal_vlmc(whole),
    "vlmc, 8e7" = \() vlmc(whole),
    "vlmc, 8e7, 2 states" = \() vlmc(binary)
  )
  for (name in names(fits)) {
    shares <- replicate(3, serial_share(fits[[name]]))
    cat(sprintf("%-48s %s%% serial\n", name, with_spread(100 * shares)))
  }
}

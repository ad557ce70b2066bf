# Runs lintr on all R code. From the top of the checkout, with the package installed.

# lintr 3.0 knows a generic only within its own file, and takes its methods for dotted names.
registered <- getNamespaceInfo("ctxtree", "S3methods")[, 3]
names_a_method <- function(lint) {
  lint$linter %in%
    c("object_name_linter", "object_length_linter") &&
    sub(" <- .*", "", lint$line) %in% registered
}

in_package <- lintr::lint_dir("R")
# The tests and benchmarks may also use their helpers.
library(testthat)
helpers <- new.env(parent = asNamespace("ctxtree"))
for (file in c(Sys.glob("tests/testthat/helper-*.R"), "tools/bench/common.R")) {
  sys.source(file, helpers)
}
attach(helpers, warn.conflicts = FALSE)
lints <- c(in_package, lintr::lint_dir(exclusions = list("R")))
lints <- lints[!vapply(lints, names_a_method, NA)]
invisible(lapply(lints, print))
quit(status = length(lints) > 0)

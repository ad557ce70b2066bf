library(testthat)
library(ctxtree)

# Each process has two threads, and CRAN allows two cores in all.
if (!identical(Sys.getenv("NOT_CRAN"), "true")) {
  Sys.setenv(TESTTHAT_PARALLEL = "false")
}

test_check("ctxtree")

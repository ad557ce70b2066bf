library(testthat)
library(ctxtree)

test_check("ctxtree")

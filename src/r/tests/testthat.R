library(testthat)
library(mtlsi)

test_check("mtlsi")

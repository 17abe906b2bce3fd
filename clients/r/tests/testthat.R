library(testthat)
library(svarkit)

test_check("svarkit")

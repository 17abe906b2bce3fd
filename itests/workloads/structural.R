# Times the bootstrap of two structural models in R vars: Rscript structural.R DATA_FOLDER WORKLOAD DRAWS
suppressMessages(library(vars))
arguments <- commandArgs(trailingOnly = TRUE)
workload <- arguments[2]
draws <- as.integer(arguments[3])
series <- function(file, names) as.matrix(read.csv(file.path(arguments[1], file))[, names])
set.seed(1)
started <- proc.time()[["elapsed"]]

if (workload == "svar-ab-overidentified") {
  a <- rbind(c(1, 0, 0), c(0, 1, -2.08), c(NA, NA, 1))
  b <- diag(NA_real_, 3)
  reduced <- VAR(series("r-fiscal.csv", c("Gov", "Tax", "GDP")), p = 4, type = "both")
  fit <- SVAR(reduced, estmethod = "scoring", Amat = a, Bmat = b, max.iter = 1000)
} else {
  impact <- matrix(NA, 4, 4)
  impact[4, 2] <- 0
  long_run <- matrix(NA, 4, 4)
  long_run[1, 2:4] <- 0
  long_run[, 4] <- 0
  reduced <- ca.jo(series("r-canada.csv", c("prod", "e", "U", "rw")), ecdet = "trend", K = 3, spec = "transitory")
  fit <- SVEC(reduced, LR = long_run, SR = impact, r = 1, lrtest = FALSE)
}
bands <- irf(fit, n.ahead = 20, boot = TRUE, runs = draws, ci = 0.9)

cat(workload, "vars", draws, proc.time()[["elapsed"]] - started, "\n")

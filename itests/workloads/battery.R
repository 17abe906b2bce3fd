# The peer of the workload "battery": Rscript battery.R DATA.csv REPEATS. Prints the seconds of all repeats last.
suppressMessages(library(vars))
arguments <- commandArgs(trailingOnly = TRUE)
data <- read.csv(arguments[1])[, -1]
repeats <- as.integer(arguments[2])
seconds <- system.time(for (run in seq_len(repeats)) {
  model <- VAR(data, p = 12)
  roots(model)
  serial.test(model, lags.pt = 20, type = "PT.adjusted")
  serial.test(model, lags.bg = 4, type = "ES")
  normality.test(model)
  # vars always runs the system's ARCH test, for which these data allow no more than two lags.
  arch.test(model, lags.single = 4, lags.multi = 1, multivariate.only = FALSE)
  stability(model, type = "OLS-CUSUM")
})[["elapsed"]]
cat("battery vars", repeats, seconds, "\n")

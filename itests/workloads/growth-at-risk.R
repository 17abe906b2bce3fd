# The peer of the workload "growth-at-risk": Rscript growth-at-risk.R DATA.csv REPEATS. Prints the seconds of all repeats last.
suppressMessages(library(quantreg))
arguments <- commandArgs(trailingOnly = TRUE)
data <- na.omit(read.csv(arguments[1])[c("growth", "nfci")])
repeats <- as.integer(arguments[2])
regressions <- function() {
  for (horizon in 1:4) {
    origins <- data[seq_len(nrow(data) - horizon), ]
    origins$ahead <- rowMeans(embed(data$growth[-1], horizon))
    summary(rq(ahead ~ growth + nfci, tau = 1:19 / 20, data = origins), se = "ker")
  }
}
regressions()
seconds <- system.time(for (run in seq_len(repeats)) regressions())[["elapsed"]]
cat("growth-at-risk quantreg", repeats, seconds, "\n")

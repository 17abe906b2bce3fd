# The peers of the workloads "mixing-…": Rscript mixing.R PEER DATA.csv FILE SWEEPS.
# Writes one chain to FILE as big-endian doubles, quantity by quantity, and prints the seconds of its sweeps last.
arguments <- commandArgs(trailingOnly = TRUE)
peer <- arguments[1]
series <- as.matrix(read.csv(arguments[2])[c("inf", "une", "tbi")])
sweeps <- as.integer(arguments[4])
burn_in <- 1000
suppressMessages(library(peer, character.only = TRUE))
set.seed(1)
processor_seconds <- function(work) system.time(work)[["user.self"]]

run_bvarsv <- function() {
  # It keeps the paths, but not the covariances of their steps, which mix more slowly still.
  seconds <- processor_seconds(
    fit <- bvar.sv.tvp(series, p = 2, nf = 1, nrep = sweeps, nburn = burn_in, thinfac = 5, itprint = 10 * sweeps,
                       k_W = 0.02, k_sig = 4)
  )
  list(seconds = seconds * sweeps / (sweeps + burn_in), draws = matrix(fit$logs2.draws, ncol = sweeps / 5))
}

run_bsvars <- function() {
  model <- suppressMessages(specify_bsvar_sv$new(series, p = 2, B = matrix(TRUE, 3, 3)))
  # Tight hyperpriors hold the prior variances at 10 for B0 and at 1 for the slopes, as in our analysis.
  for (name in c("nu_B", "a_B", "nu_BB", "nu_A", "a_A", "nu_AA")) model$prior[[paste0("hyper_", name)]] <- 1e6
  model$prior$hyper_s_BB <- 1e7
  model$prior$hyper_s_AA <- 1e6
  model$prior$A_V_inv <- diag(7)
  model$prior$B_nu <- 0
  start <- estimate(model, burn_in, show_progress = FALSE)
  seconds <- processor_seconds(fit <- estimate(start, sweeps, show_progress = FALSE)$posterior)
  # Equations are ordered by their weight on each variable and signed by it, so that no change of labels counts as slow mixing.
  draws <- sapply(seq(5, sweeps, 5), function(draw) {
    equations <- fit$B[, , draw]
    orders <- rbind(1:3, c(1, 3, 2), c(2, 1, 3), c(2, 3, 1), c(3, 1, 2), c(3, 2, 1))
    rows <- orders[which.max(apply(orders, 1, function(order) abs(prod(diag(equations[order, ]))))), ]
    equations <- equations[rows, ] * sign(diag(equations[rows, ]))
    c(t(fit$A[, , draw]), t(equations), abs(fit$omega[rows, draw]), fit$rho[rows, draw], t(log(fit$sigma[rows, , draw])))
  })
  list(seconds = seconds, draws = draws)
}

chain <- if (peer == "bvarsv") run_bvarsv() else run_bsvars()
writeBin(as.vector(t(chain$draws)), arguments[3], endian = "big")
cat("mixing", peer, sweeps, chain$seconds, "\n")

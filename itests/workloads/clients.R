# Times SvarKit from R on the jobs of clients.py:  Rscript clients.R warm|loop DATA_FOLDER
arguments <- commandArgs(TRUE)
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1]))

job <- function(series, lags, horizon, draws = 0, threads = NULL) {
  inference <- if (draws > 0) list(method = "residual-bootstrap", draws = draws, initial = "sample", rescale = FALSE)
  results <- svarkit::svar_run(series, list(method = "var", lags = lags), "recursive", inference,
                               list(method = "responses", horizon = horizon), reuse = FALSE, threads = threads)
  as.data.frame(results, array = "responses")
}

report <- function(name, work, warm_up, measured) {
  seconds <- replicate(warm_up + measured, {
    start <- as.numeric(Sys.time())
    suppressWarnings(work())
    as.numeric(Sys.time()) - start
  })
  cat(name, median(tail(seconds, measured)), "\n")
}

oil <- ts(read.csv(file.path(arguments[2], "kilian-2009.csv"))[-1], start = c(1973, 2), frequency = 12)
raw <- read.csv(file.path(here, "..", "..", "distribution", "examples", "us-macro.csv"))
macro <- ts(cbind(400 * diff(log(as.matrix(raw[c("realgdp", "cpi")]))), rate = raw$tbilrate[-1]), start = c(1959, 2),
            frequency = 4)

if (arguments[1] == "loop") {
  for (first in 1959.25 + 0:4) {
    for (lags in 1:4) {
      job(window(macro, first), lags, 20, 200)
    }
  }
} else {
  report("W1", function() job(oil, 24, 18, 2000, threads = 1), 30, 11)
  report("W1-all-threads", function() job(oil, 24, 18, 2000), 2, 11)
  report("point-small", function() job(macro, 4, 20), 600, 101)
  report("point-W1", function() job(oil, 24, 18), 100, 51)
}

# Each process is brief, so the optimising compiler would only cost time.
Sys.setenv(SVARKIT_HOME = tempfile("home"), JAVA_OPTS = "-XX:TieredStopAtLevel=1")

raw <- read.csv(file.path(svar_installation(), "examples", "us-macro.csv"))
macro <- window(ts(cbind(growth = c(NA, 100 * diff(log(raw$realgdp))), inflation = c(NA, 400 * diff(log(raw$cpi))),
                         rate = raw$tbilrate), start = 1959, frequency = 4), 1965, c(2007, 4))
keys <- list(model = model_var(lags = 2), identification = "recursive",
             inference = inference_residual_bootstrap(draws = 101),
             outputs = c("responses", "variance-decomposition", "historical-decomposition", "forecast"))
results <- do.call(svar_run, c(list(macro), keys))

skip_on_os("windows")

endless <- function(...) {
  svarkit::svar_run(log(datasets::EuStockMarkets), list(method = "var", lags = 4), "recursive", threads = 1,
                    list(method = "residual-bootstrap", draws = 1e6), list(method = "responses", horizon = 1), ...)
}

wait_until <- function(condition) {
  end <- Sys.time() + 60
  while (!condition()) {
    stopifnot(Sys.time() < end)
    Sys.sleep(0.05)
  }
  TRUE
}

test_that("Ctrl-C stops the run and keeps the process", {
  before <- connect()
  press <- function(...) tools::pskill(Sys.getpid(), tools::SIGINT)
  stopped <- tryCatch(endless(progress = press), interrupt = identity)
  expect_s3_class(stopped, "interrupt")
  expect_true(wait_until(function() call_service("status")$running == 0))
  expect_identical(connect(), before)
})

test_that("a bar shows progress until the timeout", {
  shown <- capture.output(refusal <- expect_error(endless(timeout = 1, progress = TRUE)), type = "message")
  expect_equal(refusal$key, "timeout")
  expect_match(paste(shown, collapse = ""), "bootstrap [", fixed = TRUE)
})

test_that("after a crash it starts again with its schemes, and leaves the user's random numbers alone", {
  svar_register(function(model) t(chol(model$covariance)), "survivor")
  doomed <- connect()$process
  expect_error(endless(progress = function(...) {
    Sys.sleep(0.3)
    doomed$kill(close_connections = FALSE)
  }), "has ended", class = "svar_service_error")
  set.seed(1)
  seed <- .Random.seed
  expect_equal(svar_run(macro, model_var(lags = 2), "survivor")$identification$impact, results$identification$impact)
  expect_identical(.Random.seed, seed)
  svar_unregister("survivor")
})

test_that("a forked child has a process of its own, which dies with it", {
  before <- connect()$process$get_pid()
  job <- parallel::mcparallel(list(coef(svar_run(macro, model_var(lags = 2))), connect()$process$get_pid()))
  child <- parallel::mccollect(job)[[1]]
  expect_identical(child[[1]], coef(results))
  expect_false(child[[2]] == before)
  expect_identical(coef(svar_run(macro, model_var(lags = 2))), coef(results))
  expect_equal(connect()$process$get_pid(), before)
  state <- function() suppressWarnings(system2("ps", c("-o", "state=", "-p", child[[2]]), stdout = TRUE))
  expect_true(wait_until(function() all(state() == "Z")))
})

test_that("a missing Java gets one sentence", {
  before <- Sys.getenv("JAVA_HOME")
  on.exit(Sys.setenv(JAVA_HOME = before))
  Sys.setenv(JAVA_HOME = tempdir())
  expect_error(launch(list()), "^SvarKit needs Java 17 or later: [^.]*\\.$")
})

cholesky <- function(model) t(chol(model$covariance))

test_that("a function gets the bootstrap, all outputs and the report", {
  keys$identification <- svar_register(cholesky, "mine", summary = "My own ordering.")
  mine <- do.call(svar_run, c(list(macro), keys))
  for (name in keys$outputs) {
    expect_equal(as.data.frame(mine, array = name), as.data.frame(results, array = name), tolerance = 1e-10)
  }
  expect_equal(mine$identification$assumptions, "My own ordering.")
})

test_that("a long-run scheme gets the posterior and its failed draws", {
  svar_register(function(model) {
    total <- model$long_run
    if (!is.null(total)) solve(total, t(chol(total %*% model$covariance %*% t(total))))
  }, "mine")
  run <- function(scheme) {
    suppressWarnings(svar_run(window(macro, 1995), model_bvar(lags = 2, prior = "flat"), scheme,
                              inference_posterior(draws = 300), "responses"))
  }
  mine <- run("mine")
  expect_equal(as.data.frame(mine), as.data.frame(run("long-run")), tolerance = 1e-9)
  expect_gt(mine$inference$failed, 0)
})

test_that("it sees the model and its arguments, and may itself call SvarKit", {
  seen <- NULL
  svar_register(function(model, weights) {
    seen <<- model
    svar_describe("var")
    cbind(policy = c(cholesky(model) %*% weights))
  }, "mine", needs = "higher-moments")
  mine <- svar_run(macro, model_var(lags = 2), list(method = "mine", arguments = list(weights = c(0, 0, 1))),
                   outputs = "responses")
  expect_identical(c(seen$residuals), c(residuals(mine)))
  expect_equal(c(apply(svar_reduced_responses(seen, 20), 3, `%*%`, cholesky(seen)[, 3])),
               c(svar_array(mine)[, "policy", ]))
})

test_that("its error comes back from a draw, and nonsense is refused", {
  calls <- 0
  svar_register(function(model) {
    if ((calls <<- calls + 1) > 40) stop(errorCondition("Mine.", detail = 7, class = "my_error")) else cholesky(model)
  }, "mine")
  keys$identification <- "mine"
  expect_equal(expect_error(do.call(svar_run, c(list(macro), keys)), class = "my_error")$detail, 7)
  svar_register(function(model) chol(model$covariance), "mine")
  expect_error(svar_run(macro, model_var(lags = 2), "mine"), "transposed", class = "svar_method_error")
  svar_unregister("mine")
  expect_error(svar_run(macro, model_var(lags = 2), "mine"), "no identification 'mine'")
})

test_that("coefficients, residuals, responses and forecasts are those of least squares", {
  lagged <- embed(macro, 3)
  fit <- lm(lagged[, 1:3] ~ lagged[, 4:9])
  expect_equal(unname(coef(results)), unname(coef(fit)[c(2:7, 1), ]), tolerance = 1e-10)
  expect_equal(rownames(coef(results))[c(1, 6, 7)], c("growth.l1", "rate.l2", "constant"))
  expect_equal(c(residuals(results)), c(residuals(fit)), tolerance = 1e-10)
  expect_equal(tsp(residuals(results)), c(1965.5, 2007.75, 4))
  impact <- t(chol(crossprod(residuals(fit)) / (170 - 7)))
  expect_equal(c(svar_array(results, "responses")[, , "1"]), c(t(coef(fit)[2:4, ]) %*% impact), tolerance = 1e-10)
  ahead <- predict(results, n.ahead = 2)
  expect_equal(ahead$value[ahead$date == "2008Q1"], c(c(1, macro[172, ], macro[171, ]) %*% coef(fit)),
               tolerance = 1e-10)
  expect_equal(nrow(ahead), 6)
  expect_equal(results$model$observations, 170)
})

test_that("data frames are the CSV files", {
  folder <- tempfile()
  expect_true(file.path(folder, "report.html") %in% svar_export(results, folder))
  for (name in c("responses", "forecast", "historical-decomposition")) {
    expect_equal(as.data.frame(results, array = name), read.csv(file.path(folder, paste0(name, ".estimate.csv"))),
                 tolerance = 1e-15)
  }
  expect_identical(as.data.frame(svar_load(folder)), as.data.frame(results))
})

test_that("draws are those behind the bands", {
  draws <- svar_draws(results, "responses")
  expect_named(dimnames(draws), c("draw", "variable", "shock", "horizon"))
  expect_equal(c(aperm(apply(draws, 2:4, function(cell) sort(cell)[6]))), as.data.frame(results)$lower_90)
  expect_identical(svar_draws(do.call(svar_run, c(list(macro, keep_draws = "responses"), keys))), draws)
})

test_that("a sweep has a column for each key", {
  schemes <- list(first = identification_recursive(order = c("rate", "growth", "inflation"), keep = "rate"),
                  last = identification_recursive(keep = "rate"))
  swept <- svar_run(macro, model_var(lags = 1), outputs = "responses",
                    sweep = list(model.lags = 1:3, identification = schemes))
  frame <- as.data.frame(swept, array = "responses")
  one <- svar_run(macro, model_var(lags = 2), schemes$last, outputs = "responses")
  expect_identical(frame$value[frame$model.lags == 2 & frame$identification == "last"], as.data.frame(one)$value)
  expect_length(unique(ggplot2::layer_data(plot(swept), 2)$colour), 6)
})

test_that("plots hold the numbers", {
  chart <- plot(results, "responses", shock = "rate", variable = "growth") + ggplot2::ggtitle("Mine")
  shown <- subset(as.data.frame(results), shock == "rate" & variable == "growth")
  expect_equal(ggplot2::layer_data(chart, 1)$ymin, shown$lower_90)
  expect_equal(ggplot2::layer_data(chart, 4)$y, shown$value)
  parts <- plot(results, "historical-decomposition", variable = "rate")
  expect_equal(unname(c(tapply(parts$data$value, parts$data$date, sum))), ggplot2::layer_data(parts, 2)$y)
  expect_error(plot(results, "responses", shock = "oil"), "no shock 'oil'", class = "svar_input_error")
})

test_that("results show themselves, and names stay text", {
  expect_output(print(results), "var, lags 2, observations 170")
  odd <- macro[, "rate", drop = FALSE]
  colnames(odd) <- "a \"\u00e9\" \\ `b`"
  shown <- svar_run(odd, model_var(lags = 1), outputs = "forecast", title = "<script>")
  expect_equal(colnames(coef(shown)), colnames(odd))
  expect_match(notebook_html(shown), "&lt;script&gt;.*data:image/png")
})

test_that("saved results outlast the service", {
  copy <- unserialize(serialize(results, NULL))
  assign("id", "dropped", state_of(copy))
  expect_identical(summary(copy), summary(results))
  file <- svar_save_figure(copy, "responses", tempfile(fileext = ".svg"), shocks = "rate", title = "Mine")
  expect_match(paste(readLines(file, warn = FALSE), collapse = ""), "<svg.*Mine")
})

test_that("any double comes back exactly, as data and as an option", {
  set.seed(1)
  values <- matrix(readBin(as.raw(sample(0:255, 8 * 60000, TRUE)), "double", 60000), ncol = 3)
  values[!is.finite(values)] <- NA
  expect_identical(unname(svar_read_data(values)), values)
  levels <- runif(20)
  expect_identical(unlist(svar_check(macro, model = model_var(lags = 1),
                                     inference = inference_delta(levels = levels))$inference$levels), levels)
})

test_that("ts, zoo, xts and data frames give their dates", {
  skip_if_not_installed("xts")
  quarterly <- ts(cbind(x = c(1, NA, 3)), start = c(2000, 2), frequency = 4)
  days <- as.Date(c("2000-06-30", "2000-09-30", "2000-12-31"))
  midnights <- as.POSIXct(c("2000-04-01", "2000-07-01", "2000-10-01"), tz = "Asia/Tokyo")
  x <- c(1, NA, 3)
  for (data in list(quarterly, zoo::as.zoo(quarterly), xts::as.xts(quarterly), zoo::zoo(cbind(x), days),
                    xts::xts(cbind(x), midnights), data.frame(x, when = days)[3:1, ],
                    data.frame(period = c("2000Q2", "2000Q4"), x = c(1, 3)),
                    data.frame(x, row.names = c("2000Q2", "2000Q3", "2000Q4")))) {
    expect_equal(svar_read_data(data), quarterly, ignore_attr = "class")
  }
  expect_equal(tsp(svar_read_data(mdeaths)), tsp(mdeaths))
  expect_equal(tsp(svar_read_data(Nile)), tsp(Nile))
  expect_equal(rownames(svar_read_data(data.frame(date = days[1] + c(0, 3, 4), x))), format(days[1] + c(0, 3, 4)))
})

test_that("bad data are refused", {
  refused <- function(data, words) expect_error(svar_read_data(data), words, class = "svar_input_error")
  refused(data.frame(x = 1:2, country = c("a", "b")), "column 'country'")
  refused(na.omit(data.frame(x = c(1, NA, 2))), "numbers skip")
  refused(na.omit(cbind(x = c(1, NA, 2))), "left a gap")
  expect_equal(c(svar_read_data(na.omit(cbind(x = c(NA, 1, 2, NA))))), c(1, 2))
  refused(data.frame(x = c(1, Inf)), "'x' is infinite")
  refused(data.frame(date = c("2000Q1", NA), x = 1:2), "row 2 has no date")
  refused(data.frame(x = numeric()), "no rows")
})

test_that("refusals are errors and doubts are warnings", {
  refusal <- expect_error(svar_run(macro, list(method = "var", lgas = 2)), "Did you mean 'lags'")
  expect_equal(refusal$key, "model.lgas")
  doubt <- expect_warning(svar_run(macro, model_var(lags = 2), inference = "delta", outputs = list()),
                          class = "svar_warning")
  expect_equal(doubt$code, "no-effect")
  expect_error(svar_run(macro, list(method = "var", lags = 1, lags = 2)), "name of its own")
})

test_that("R's values are options, and one value is a list of one", {
  checked <- svar_check(macro, model = model_var(lags = 2L, exogenous = "inflation"),
                        identification = identification_ab(a = diag(2), b = rbind(c(NA, 0), c(NA, NA))),
                        sample = c("1966Q1", "2000Q4"), outputs = output_responses(cumulate = "growth", name = "mine"))
  expect_equal(checked$model$variables, list("growth", "rate"))
  expect_equal(checked$identification$b, list(list(NULL, 0), list(NULL, NULL)))
  expect_equal(checked$outputs[[1]][c("name", "cumulate")], list(name = "mine", cumulate = list("growth")))
  changed <- svar_run(analysis = file.path(svar_installation(), "examples", "monetary.json"), outputs = "responses",
                      set = list(inference.draws = 200, model.lags = 3))
  expect_equal(c(changed$inference$draws, changed$model$lags), c(200, 3))
})

test_that("every method has a function, and transforms are formulas", {
  methods <- subset(svar_methods(), kind != "draw-executor")
  names <- paste0(prefixes[methods$kind], "_", gsub("-", "_", methods$method))
  expect_equal(setdiff(names, getNamespaceExports("svarkit")), character())
  expect_equal(svar_method("minnesota")(lambda = 0.1), list(method = "minnesota", lambda = 0.1))
  expect_error(svar_method("futures-set"), "kind")
  data <- svar_read_data(macro, series = list(mean = transform_moving_mean(~ 2 * rate, 4), twice = ~ 2 * rate,
                                              later = transform_step("1965Q3")))
  expect_equal(data[, "mean"], stats::filter(data[, "twice"], rep(0.25, 4), sides = 1))
  expect_equal(data[1:4, "later"], c(0, 0, 1, 1))
})

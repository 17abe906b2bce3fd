# The name and the source of each method's function. The build reads this file too, so it uses no other.

prefixes <- c(
  estimator = "model", "factor-estimator" = "model", "nonlinear-estimator" = "model", "direct-estimator" = "model",
  prior = "prior", identification = "identification", inference = "inference", output = "output",
  exporter = "export", "data-reader" = "reader", transform = "transform"
)

function_name <- function(method) {
  paste0(prefixes[[method$kind]], "_", gsub("-", "_", method$method, fixed = TRUE))
}

symbols_of <- function(method) {
  vapply(method$options, function(option) deparse(as.name(option$key), backtick = TRUE), "")
}

# `variables` default to the data's columns.
parameters_of <- function(method) {
  required <- vapply(method$options, function(option) option$required && option$key != "variables", NA)
  c(paste0(symbols_of(method), ifelse(required, "", " = NULL")), if (method$kind == "output") "...")
}

function_source <- function(method) {
  symbols <- symbols_of(method)
  options <- paste(c(sprintf("%s = %s", symbols, symbols), if (method$kind == "output") "..."), collapse = ", ")
  body <- if (method$kind == "transform") {
    bare <- vapply(method$options, function(option) option$type %in% c("a series", "a date"), NA)
    sprintf("formula_of(%s, list(%s), c(%s))", deparse(method$method), options, paste(bare, collapse = ", "))
  } else {
    sprintf("step_of(%s, list(%s))", deparse(method$method), options)
  }
  sprintf("function(%s) {\n  %s\n}", paste(parameters_of(method), collapse = ", "), body)
}

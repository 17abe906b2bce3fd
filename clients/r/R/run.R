# The functions that take an analysis.

data_keys <- c("series", "sample", "labels", "start", "frequency", "aggregate", "reader")

settings_of <- function(keys) {
  keys <- pruned(keys)
  if (length(keys) > 0 && (is.null(names(keys)) || !all(nzchar(names(keys))))) {
    refuse("Name each key of the analysis, as in model = \"var\".")
  }
  paths <- c(without_null(list(model.variables = keys[["variables"]])), as.list(keys[["set"]]))
  keys[c("variables", "set")] <- NULL
  names(keys) <- ifelse(names(keys) %in% data_keys, paste0("data.", names(keys)), names(keys))
  c(keys, paths)
}

request_of <- function(data, analysis, keys) {
  request <- if (is.character(analysis)) list(file = absolute(analysis)) else
    list(analysis = pruned(analysis), folder = getwd())
  settings <- settings_of(keys)
  if (is.character(data) && !is.matrix(data)) {
    settings <- c(list(data.file = absolute(unname(data))), settings)
  } else if (is.list(data) && !is.data.frame(data) && "file" %in% names(data)) {
    settings <- c(list(data = pruned(data)), settings)
  } else if (!is.null(data)) {
    request$data <- table_of(data)
  }
  c(request, list(shorthand = TRUE, set = if (length(settings) > 0) settings))
}

# The bar is wiped at the end.
run_request <- function(request, progress = interactive()) {
  longest <- 0
  bar <- function(task, done, total) {
    text <- sprintf("%s [%-30s] %.0f/%.0f", task, strrep("#", 30 * min(done / max(total, 1), 1)), done, total)
    longest <<- max(longest, nchar(text))
    cat("\r", format(text, width = longest), sep = "", file = stderr())
  }
  on.exit(if (longest > 0) cat("\r", strrep(" ", longest), "\r", sep = "", file = stderr()))
  # The service cannot see that a function, or what it refers to, has changed.
  request$cache <- !isFALSE(request$cache) && length(session$schemes) == 0
  request$binary <- TRUE
  call_service("run", without_null(request), if (is.function(progress)) progress else if (isTRUE(progress)) bar)
}

svar_run <- function(data = NULL, model = NULL, identification = NULL, inference = NULL, outputs = NULL, ...,
                     seed = NULL, analysis = NULL, keep_draws = NULL, progress = interactive(), reuse = TRUE,
                     threads = NULL, timeout = NULL) {
  keys <- list(model = model, identification = identification, inference = inference, outputs = outputs, seed = seed)
  request <- c(request_of(data, analysis, c(keys, list(...))),
               list(cache = reuse, threads = threads, timeout = timeout))
  answer <- run_request(c(request, list(draws = as.list(unname(keep_draws)))), progress)
  warn_as_told(answer$results$warnings)
  results_of(answer, request)
}

svar_check <- function(data = NULL, ..., analysis = NULL) {
  call_service("check", request_of(data, analysis, list(...)))$analysis
}

svar_read_data <- function(data = NULL, ..., analysis = NULL) {
  answer <- call_service("data", c(request_of(data, analysis, list(...)), binary = TRUE))
  warn_as_told(answer$warnings)
  dates <- unlist(answer$dates)
  values <- do.call(cbind, lapply(answer$series, function(series) c(decode(series$values, length(dates)))))
  colnames(values) <- vapply(answer$series, `[[`, "", "name")
  ends <- if (is.null(answer$sample)) c(1, length(dates)) else match(unlist(answer$sample), dates)
  as_series(values[ends[1]:ends[2], , drop = FALSE], dates[ends[1]:ends[2]])
}

svar_load <- function(folder) {
  results_of(call_service("load", list(folder = absolute(folder), binary = TRUE)), NULL)
}

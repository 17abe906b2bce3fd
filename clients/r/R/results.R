# The results of a run, and what can be done with them.

head_keys <- c("format", "analysis", "provenance", "warnings")

findings_of <- function(sent) {
  sent[setdiff(names(sent), head_keys)]
}

results_of <- function(answer, request) {
  sent <- answer$results
  state <- list2env(list(id = answer$id, sent = sent, request = request, arrays = arrays_in(findings_of(sent))),
                    parent = emptyenv())
  if (!is.null(answer$sweep_keys)) {
    state$cell_keys <- list2DF(lapply(answer$sweep_keys, unlist))
    rownames(state$cell_keys) <- axes_of(sent$sweep$cells)$cell
  }
  # Each part is made when it is first used: a loop that reads one array should not pay for all.
  results <- list2env(sent[c("analysis", "provenance")], parent = emptyenv())
  lapply(names(findings_of(sent)), function(key) delayedAssign(key, native(sent[[key]]), assign.env = results))
  delayedAssign("warnings", table_of_keys(sent$warnings, c("code", "message")), assign.env = results)
  lockEnvironment(results, bindings = TRUE)
  structure(results, state = state, class = "svar_results")
}

state_of <- function(results) {
  if (!inherits(results, "svar_results")) {
    refuse("Give the results of svar_run().")
  }
  attr(results, "state")
}

# Hands the results back to a service that has dropped them, or has started anew.
call_on <- function(results, method, params = list()) {
  state <- state_of(results)
  tryCatch(call_service(method, c(list(id = state$id), params)), svar_results_gone = function(gone) {
    state$id <- call_service("load", list(results = state$sent, arrays = list()))$id
    call_service(method, c(list(id = state$id), params))
  })
}

as.data.frame.svar_results <- function(x, row.names = NULL, optional = FALSE, ..., # nolint: object_name_linter.
                                       array = NULL) {
  if (!is.null(row.names)) {
    refuse("Name the argument, as in as.data.frame(results, array = \"responses\").")
  }
  frame_of(sent_array(x, array), state_of(x)$cell_keys)
}

svar_array <- function(results, array = NULL) {
  values_of(sent_array(results, array))
}

coef.svar_results <- function(object, ...) {
  lags <- svar_array(object, "model/lag_coefficients")
  if (length(dim(lags)) != 3) {
    refuse("This model has more than one set of coefficients. See results$model.")
  }
  names <- dimnames(lags)
  regressors <- sprintf("%s.l%s", names[[3]], rep(names[[1]], each = dim(lags)[3]))
  slopes <- matrix(aperm(lags, c(3, 1, 2)), ncol = dim(lags)[2], dimnames = list(regressors, names[[2]]))
  rbind(slopes, if (is.matrix(object$model$other_coefficients)) t(object$model$other_coefficients))
}

residuals.svar_results <- function(object, ...) {
  sent <- sent_array(object, "model/residuals")
  as_series(t(values_of(sent)), axes_of(sent)$date)
}

# A second run must not pass for the first if a file, a plugin or a scheme has changed in between.
run_again <- function(results, request, paths) {
  answer <- run_request(request)
  if (!identical(arrays_in(findings_of(answer$results))[paths], state_of(results)$arrays[paths])) {
    refuse("A second run of this analysis gave other results. Has a file, a plugin or a scheme changed? Run it anew.")
  }
  answer
}

predict.svar_results <- function(object, n.ahead = 8, ...) { # nolint: object_name_linter.
  state <- state_of(object)
  analysis <- state$sent$analysis
  analysis[c("figures", "tables", "exports")] <- NULL
  analysis$outputs <- list(utils::modifyList(list(method = "forecast", horizon = n.ahead), pruned(list(...))))
  request <- list(analysis = analysis, data = state$request[["data"]], shorthand = TRUE)
  answer <- run_again(object, request, intersect("model/data", names(state$arrays)))
  warn_as_told(answer$results$warnings)
  as.data.frame(results_of(answer, NULL), array = "forecast")
}

svar_draws <- function(results, array = NULL) {
  state <- state_of(results)
  path <- path_of(results, array)
  rerun <- function(not_kept) {
    if (is.null(state$request)) {
      refuse("Results from a folder hold no draws. Run their analysis again.")
    }
    stored_draws(run_again(results, c(state$request, list(draws = list(path))), names(state$arrays))$id, path)
  }
  draws <- tryCatch(stored_draws(state$id, path), svar_input_error = identity, svar_results_gone = identity)
  if (inherits(draws, "condition")) rerun(draws) else draws
}

stored_draws <- function(id, path) {
  pages <- list()
  count <- 0
  repeat {
    answer <- call_service("draws", list(id = id, array = path, skip = count, binary = TRUE))
    axes <- axes_of(answer$array)
    pages <- c(pages, list(matrix(values_of(answer$array, axes), length(axes$draw))))
    count <- count + length(axes$draw)
    if (count >= answer$total) {
      axes$draw <- seq_len(count)
      return(array(do.call(rbind, pages), unname(lengths(axes)), axes))
    }
  }
}

svar_export <- function(results, folder, ...) {
  keys <- pruned(list(...))
  answer <- call_on(results, "export", list(folder = absolute(folder), set = if (length(keys) > 0) keys,
                                            shorthand = TRUE))
  invisible(file.path(folder, vapply(answer$files, `[[`, "", "name")))
}

svar_save_figure <- function(results, array, file, ...) {
  figure <- c(list(array = path_of(results, array), formats = tolower(sub(".*\\.", "", file))), pruned(list(...)))
  answer <- call_on(results, "figure", list(figure = figure, shorthand = TRUE))
  writeBin(jsonlite::base64_dec(answer$files[[1]]$content), file)
  invisible(file)
}

# The user's functions as identification methods.

svar_register <- function(scheme, name, shocks = NULL, summary = NULL,
                          needs = c("covariance", "higher-moments", "volatility-clusters"), fits_covariance = TRUE) {
  scheme <- match.fun(scheme)
  registration <- list(name = name, shocks = as.list(unname(shocks)), summary = summary, needs = match.arg(needs),
                       fits_covariance = fits_covariance)
  call_service("register", registration)
  session$schemes[[name]] <- list(scheme = scheme, registration = registration)
  invisible(name)
}

svar_unregister <- function(name) {
  if (!name %in% names(session$schemes)) {
    refuse(sprintf("no scheme '%s' is registered.", name), "name")
  }
  session$schemes[[name]] <- NULL
  call_service("unregister", list(name = name))
  invisible()
}

# Phi_h = A_1 Phi_(h-1) + ... + A_p Phi_(h-p), with Phi_0 = I.
svar_reduced_responses <- function(model, horizon) {
  size <- length(model$variables)
  phi <- array(0, c(size, size, horizon + 1), list(model$variables, model$variables, 0:horizon))
  phi[, , 1] <- diag(size)
  for (h in seq_len(horizon)) {
    for (lag in seq_len(min(h, dim(model$lag_coefficients)[1]))) {
      phi[, , h + 1] <- phi[, , h + 1] + matrix(model$lag_coefficients[lag, , ], size) %*% phi[, , h + 1 - lag]
    }
  }
  phi
}

# A function of i that gives the part of model i.
stacked <- function(text, count, shape, names) {
  values <- matrix(decode(text, c(count, shape)), count)
  function(i) array(values[i, ], shape, names)
}

models_of <- function(request) {
  variables <- unlist(request$variables)
  square <- rep(length(variables), 2)
  names <- list(variables, variables)
  covariance <- stacked(request$covariance, request$count, square, names)
  long_run <- stacked(request$long_run, request$count, square, names)
  lags <- stacked(request$lag_coefficients, request$count, c(request$lags, square), c(list(NULL), names))
  errors <- function(i) NULL
  if (!is.null(request$residuals)) {
    errors <- stacked(request$residuals, request$count, c(request$observations, square[1]), list(NULL, variables))
  }
  lapply(seq_len(request$count), function(i) {
    total <- long_run(i)
    list(variables = variables, observations = request$observations, covariance = covariance(i),
         lag_coefficients = lags(i), long_run = if (!anyNA(total)) total, residuals = errors(i))
  })
}

as_impact <- function(found, variables, name) {
  impact <- if (is.atomic(found) || is.data.frame(found)) as.matrix(found)
  if (!is.numeric(impact) || nrow(impact) != length(variables)) {
    fail(sprintf("The scheme '%s' must return real numbers with a row for each of the %d variables.", name,
                 length(variables)), "svar_method_error")
  }
  if (setequal(rownames(impact), variables)) impact[variables, , drop = FALSE] else impact
}

identify_batch <- function(scheme, request) {
  arguments <- simplified(request$arguments)
  found <- lapply(models_of(request), function(model) do.call(scheme, c(list(model), arguments)))
  failed <- vapply(found, is.null, NA)
  impacts <- lapply(found[!failed], as_impact, unlist(request$variables), request$name)
  shocks <- unique(lapply(impacts, function(impact) list(ncol(impact), colnames(impact))))
  if (length(shocks) > 1) {
    fail(sprintf("The scheme '%s' must return the same shocks for every model.", request$name), "svar_method_error")
  }
  names <- if (length(shocks) > 0) shocks[[1]][[2]]
  list(impacts = encode(unlist(lapply(impacts, t))), shocks = if (!is.null(names)) I(names),
       failures = lapply(which(failed), function(i) list(model = i - 1, message = "its function returned NULL.")))
}

# Lists of values become vectors, and lists of rows matrices.
simplified <- function(tree) {
  if (length(tree) == 0) list() else jsonlite::parse_json(to_json(tree), TRUE, simplifyDataFrame = FALSE)
}

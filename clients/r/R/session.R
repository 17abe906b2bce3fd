# JSON-RPC with the one service of this R process, which is told of the user's schemes each time that it starts.

protocol <- 1

session <- new.env()
session$settings <- list()
session$schemes <- list()

send <- function(service, message) {
  write_line(service, to_json(c(list(jsonrpc = "2.0"), message)))
}

# A scheme may itself call the service, so an answer may arrive while an inner call waits.
next_message <- function(service, id) {
  repeat {
    if (is.list(service$waiting[[id]])) {
      return(service$waiting[[id]])
    }
    line <- read_line(service)
    if (!startsWith(line, "{\"jsonrpc\"")) {
      service$ignored <- c(utils::head(service$ignored, 5), line)
      next
    }
    message <- jsonlite::parse_json(line)
    if (!is.null(message[["method"]])) {
      return(message)
    }
    # An error without an id is about this request, or about one that Ctrl-C cut off.
    if (is.null(message$id) && (service$unfinished <- service$unfinished - 1) < 0) {
      service$unfinished <- 0
      fail_as_told(message$error)
    }
    if (isTRUE(message$id %in% names(service$waiting))) {
      service$waiting[[message$id]] <- message
    }
  }
}

exchange <- function(service, method, params, progress = NULL) {
  id <- sprintf("call-%.0f", service$count <- service$count + 1)
  service$waiting[[id]] <- FALSE
  on.exit({
    if (!is.list(service$waiting[[id]])) {
      send(service, list(method = "$/cancelRequest", params = list(id = id)))
    }
    service$waiting[[id]] <- NULL
    if (length(service$waiting) == 0) {
      service$raised <- NULL
    }
  })
  send(service, list(id = id, method = method, params = params))
  while (!is.null((message <- next_message(service, id))[["method"]])) {
    if (message$method == "identify") {
      serve_scheme(service, message)
    } else if (is.function(progress) && identical(message$params$id, id)) {
      progress(message$params$task, message$params$done, message$params$total)
    }
  }
  result_of(service, message)
}

result_of <- function(service, message) {
  request <- message$error$data$cause$request
  if (!is.null(request) && !is.null(service$raised[[request]])) {
    stop(service$raised[[request]])
  } else if (!is.null(message$error)) {
    fail_as_told(message$error)
  }
  message$result
}

# The function's error is kept for the call that the service then fails.
serve_scheme <- function(service, request) {
  error <- list(code = 3, message = "it was interrupted.", data = list(request = request$id))
  result <- NULL
  on.exit(send(service, c(list(id = request$id), if (is.null(result)) list(error = error) else list(result = result))))
  result <- tryCatch(
    identify_batch(session$schemes[[request$params$name]]$scheme, request$params),
    error = function(raised) {
      service$raised <- c(service$raised, stats::setNames(list(raised), request$id))
      error$message <<- paste(conditionMessage(raised), collapse = " ")
      NULL
    }
  )
}

is_ours <- function(service) {
  !is.null(service) && service$owner == Sys.getpid()
}

connect <- function() {
  if (is_ours(session$service) && session$service$is_open) {
    return(session$service)
  }
  service <- launch(session$settings)
  on.exit(if (!identical(session$service, service)) end_process(service))
  if (exchange(service, "version", NULL)$protocol != protocol) {
    fail("This package and its SvarKit differ in version: install it again.", "svar_service_error")
  }
  for (registered in session$schemes) {
    exchange(service, "register", registered$registration)
  }
  session$service <- service
  service
}

call_service <- function(method, params = NULL, progress = NULL) {
  service <- connect()
  sent <- proc.time()[["elapsed"]]
  tryCatch(exchange(service, method, params, progress), svar_ended = function(ended) {
    # A process that had ended before the call is no reason to fail it.
    if (proc.time()[["elapsed"]] - sent > 0.25) stop(ended) else
      exchange(connect(), method, params, progress)
  })
}

svar_start <- function(plugins = character(), java_options = "", threads = NULL) {
  svar_stop()
  earlier <- session$settings
  on.exit(if (is.null(session$service)) session$settings <- earlier)
  session$settings <- list(plugins = absolute(plugins), java_options = paste(java_options, collapse = " "),
                           threads = threads)
  invisible(connect()$process$get_pid())
}

svar_stop <- function() {
  if (is_ours(session$service)) {
    end_process(session$service)
  }
  session$service <- NULL
  invisible()
}

# Also for a file that does not exist yet.
absolute <- function(paths) {
  paths <- path.expand(paths)
  ifelse(grepl("^([/\\\\]|[A-Za-z]:)", paths), paths, file.path(getwd(), paths))
}

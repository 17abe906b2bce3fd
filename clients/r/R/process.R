# Finds SvarKit and Java, starts the service's process, and passes lines to and from it.

no_java <- "SvarKit needs Java 17 or later: install it, or set JAVA_HOME to its folder."

# Without this, processx keeps the package parallel from seeing its children end. It is read when processx loads.
.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  if (!nzchar(Sys.getenv("PROCESSX_NOTIFY_OLD_SIGCHLD"))) {
    Sys.setenv(PROCESSX_NOTIFY_OLD_SIGCHLD = "true")
  }
}

svar_installation <- function() {
  named <- Sys.getenv("SVARKIT_INSTALLATION")
  if (nzchar(named)) named else system.file("product", package = "svarkit")
}

launcher <- function() {
  is_windows <- .Platform$OS.type == "windows"
  home <- Sys.getenv("JAVA_HOME")
  java <- if (nzchar(home)) file.path(home, "bin", if (is_windows) "java.exe" else "java") else Sys.which("java")
  if (!file.exists(java)) {
    fail(no_java, "svar_service_error")
  }
  script <- file.path(svar_installation(), "bin", if (is_windows) "svar.cmd" else "svar")
  if (!file.exists(script)) {
    fail(sprintf("There is no SvarKit in '%s': install the package again.", svar_installation()), "svar_service_error")
  }
  if (is_windows) c("cmd.exe", "/c", "call", normalizePath(script)) else c("/bin/sh", script)
}

launch <- function(settings) {
  command <- c(launcher(), "serve", "--stdio", "--parent", Sys.getpid(), sprintf("--plugins=%s", settings$plugins),
               sprintf("--threads=%s", settings$threads))
  # processx draws random numbers, which must not move the user's.
  seed <- globalenv()$.Random.seed
  on.exit(if (is.null(seed)) suppressWarnings(rm(".Random.seed", envir = globalenv())) else
    list2env(list(.Random.seed = seed), globalenv()))
  service <- new.env()
  service$log <- tempfile("svarkit", tempdir(check = TRUE))
  # It ends with its input. A finaliser would also run in the child of a fork.
  service$process <- processx::process$new(
    command[1], command[-1], stdin = "|", stdout = "|", stderr = service$log, encoding = "UTF-8", cleanup = FALSE,
    env = c("current", JAVA_OPTS = paste(Sys.getenv("JAVA_OPTS"), settings$java_options)), windows_hide_window = TRUE
  )
  list2env(list(
    input = service$process$get_input_connection(), output = service$process$get_output_connection(),
    owner = Sys.getpid(), count = 0, unfinished = 0, pieces = character(), lines = character(), waiting = list(),
    is_open = TRUE
  ), service)
}

end_process <- function(service) {
  if (service$is_open) {
    service$is_open <- FALSE
    close(service$input)
    service$process$wait(5000)
    service$process$kill()
  }
}

report_end <- function(service) {
  end_process(service)
  said <- c(utils::head(service$ignored, 5), if (file.exists(service$log)) readLines(service$log, warn = FALSE))
  too_old <- any(grepl("UnsupportedClassVersionError|main class @|Unable to locate a Java Runtime", said))
  ended <- c(if (service$count > 1) "SvarKit's process has ended, and the next call starts another." else
    "SvarKit could not start.", utils::tail(said, 20))
  fail(if (too_old) no_java else paste(ended, collapse = "\n"), c("svar_ended", "svar_service_error"))
}

# A line begins with a line break too, in case Ctrl-C cut off the one before.
write_line <- function(service, line) {
  rest <- charToRaw(paste0("\n", line, "\n"))
  service$unfinished <- service$unfinished + 1
  # A process that has ended is reported by the next read.
  tryCatch(
    while (length(rest <- processx::conn_write(service$input, rest)) > 0) {
      Sys.sleep(0.001)
    },
    error = function(ended) NULL
  )
  service$unfinished <- service$unfinished - 1
}

# processx would search a long line for its end again with each piece that arrives.
read_line <- function(service) {
  while (length(service$lines) == 0) {
    processx::poll(list(service$output), 1000L)
    suspendInterrupts(take_piece(service, processx::conn_read_chars(service$output)))
  }
  line <- service$lines[1]
  service$lines <- service$lines[-1]
  line
}

take_piece <- function(service, piece) {
  if (!nzchar(piece) && !processx::conn_is_incomplete(service$output)) {
    report_end(service)
  }
  service$pieces <- c(service$pieces, piece)
  end <- regexpr("\n", piece, fixed = TRUE, useBytes = TRUE)
  if (length(service$pieces) == 1 && end > 1 && end == nchar(piece, "bytes")) {
    # The usual case, one whole line, needs no copy.
    service$lines <- piece
    service$pieces <- character()
  } else if (end > 0) {
    lines <- strsplit(paste(service$pieces, collapse = ""), "\n", fixed = TRUE, useBytes = TRUE)[[1]]
    Encoding(lines) <- "UTF-8"
    whole <- seq_len(length(lines) - !endsWith(piece, "\n"))
    service$lines <- lines[whole]
    service$pieces <- lines[-whole]
  }
}

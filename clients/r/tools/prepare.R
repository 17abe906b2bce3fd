# Puts the product into the package, and writes a function and a help page for each of its methods.
# A source package has them already. In a clone, or from a git URL, the product is built first.

must_run <- function(command, arguments, ...) {
  if (system2(command, shQuote(arguments), ...) != 0) {
    stop("this failed: ", command, " ", paste(arguments, collapse = " "), call. = FALSE)
  }
}

# The package remotes builds from a copy of this folder alone, and notes where it came from.
cloned <- function() {
  origin <- read.dcf("DESCRIPTION", c("RemoteUrl", "RemoteSha"))
  if (anyNA(origin)) {
    stop("this copy of svarkit lacks the product. Make a source package with clients/package, ",
         "or install from a clone or a git URL.", call. = FALSE)
  }
  clone <- tempfile("svarkit")
  must_run("git", c("clone", "--quiet", "--no-checkout", "--", origin[1], clone))
  must_run("git", c("-C", clone, "checkout", "--quiet", origin[2]))
  clone
}

built <- function(checkout) {
  if (!nzchar(Sys.which("mvn"))) {
    stop("building svarkit needs a JDK 17 and Maven; its source package needs only Java.", call. = FALSE)
  }
  if (.Platform$OS.type == "windows") {
    must_run("mvn", c("-B", "-q", "-Dquick", "-Dmaven.test.skip", "-f", checkout, "-pl", "distribution", "-am",
                      "package"))
  } else {
    must_run("sh", c(file.path(checkout, "svar"), "--version"))
  }
  file.path(checkout, "distribution", "target", "quick", "svarkit")
}

copy_product <- function(product) {
  files <- grep("^(lib/cache|cluster)/", list.files(product, recursive = TRUE), value = TRUE, invert = TRUE)
  copies <- file.path("inst", "product", files)
  unlink(file.path("inst", "product"), recursive = TRUE)
  lapply(unique(dirname(copies)), dir.create, recursive = TRUE, showWarnings = FALSE)
  stopifnot(length(files) > 0, file.copy(file.path(product, files), copies))
}

# Without any plugin of the user who builds.
shipped_methods <- function(product) {
  Sys.setenv(SVARKIT_HOME = tempfile("home"))
  answer <- tempfile()
  launcher <- file.path(product, "bin", if (.Platform$OS.type == "windows") "svar.cmd" else "svar")
  must_run(launcher, c("serve", "--stdio"), input = '{"jsonrpc": "2.0", "id": 1, "method": "methods"}', stdout = answer)
  jsonlite::read_json(answer)$result$methods
}

write_utf8 <- function(lines, file) {
  writeLines(enc2utf8(lines), file, useBytes = TRUE)
}

generate <- function(methods) {
  code <- new.env()
  sys.source(file.path("R", "signatures.R"), code)
  sys.source(file.path("tools", "help.R"), code)
  methods <- Filter(function(method) method$kind %in% names(code$prefixes), methods)
  names <- vapply(methods, code$function_name, "")
  write_utf8(c("# Written by tools/prepare.R.", paste(names, "<-", vapply(methods, code$function_source, ""))),
             file.path("R", "generated.R"))
  unlink(Sys.glob(file.path("man", "generated-*.Rd")))
  Map(write_utf8, lapply(methods, code$help_page), file.path("man", paste0("generated-", names, ".Rd")))
}

in_clone <- file.exists(file.path("..", "..", "distribution", "pom.xml"))
if (in_clone || !dir.exists(file.path("inst", "product"))) {
  product <- Sys.getenv("SVARKIT_INSTALLATION")
  if (!nzchar(product)) {
    product <- built(if (in_clone) normalizePath(file.path("..", "..")) else cloned())
  }
  copy_product(product)
  invisible(generate(shipped_methods(product)))
}

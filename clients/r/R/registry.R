# The installed methods, and what their functions return.

without_null <- function(values) {
  values[!vapply(values, is.null, NA)]
}

step_of <- function(method, options) {
  c(list(method = method), without_null(options))
}

# Series and dates stand bare in a formula, and other text in quotes.
formula_of <- function(method, options, bare) {
  texts <- without_null(Map(function(value, is_bare) {
    if (is.null(value)) {
      NULL
    } else if (is.numeric(plain(value)) || is.logical(value)) {
      to_json(value)
    } else {
      sprintf(if (is_bare) "%s" else "'%s'", plain(value))
    }
  }, options, bare))
  sprintf("%s(%s)", gsub("-", "_", method, fixed = TRUE), paste(names(texts), "=", texts, collapse = ", "))
}

table_of_keys <- function(rows, keys) {
  list2DF(lapply(stats::setNames(keys, keys), function(key) vapply(rows, `[[`, "", key)))
}

svar_methods <- function() {
  table_of_keys(call_service("methods")$methods, c("method", "kind", "provider", "summary"))
}

svar_describe <- function(method) {
  structure(call_service("describe", list(method = method))$text, class = "svar_text")
}

svar_method <- function(method, kind = NULL) {
  svar_describe(method) # It refuses an unknown name, and suggests the nearest.
  found <- Filter(function(known) {
    known$method == gsub("_", "-", method, fixed = TRUE) && known$kind %in% names(prefixes) &&
      (is.null(kind) || kind %in% c(known$kind, prefixes[[known$kind]]))
  }, call_service("methods")$methods)
  if (length(found) != 1) {
    refuse(sprintf("%d methods are called '%s'. Give a `kind` that svar_methods() lists.", length(found), method))
  }
  eval(str2lang(function_source(found[[1]])), topenv())
}

print.svar_text <- function(x, ...) {
  writeLines(x)
  invisible(x)
}

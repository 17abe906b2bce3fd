# R's values as the service's JSON, and numbers in its binary form. jsonlite's writer would round numbers, and take
# longer than a small analysis does.

written <- function(json) {
  class(json) <- "json"
  json
}

encode <- function(values) {
  lines <- jsonlite::base64_enc(writeBin(as.double(values), raw(), endian = "little"))
  written(paste0("\"", gsub("\n", "", lines, fixed = TRUE, useBytes = TRUE), "\""))
}

# The service's last axis runs fastest, and R's first.
decode <- function(text, shape) {
  bytes <- if (nzchar(text)) jsonlite::base64_dec(charToRaw(text)) else raw()
  values <- readBin(bytes, "double", prod(shape), endian = "little")
  if (anyNA(values)) {
    values[is.na(values)] <- NA
  }
  dim(values) <- shape[length(shape) + 1 - seq_along(shape)]
  if (length(shape) == 1) values else aperm(values)
}

period_text <- function(time, frequency) {
  count <- round(unclass(time) * frequency)
  pattern <- c("2" = "%dH%d", "4" = "%dQ%d", "12" = "%d-%02d")[[as.character(frequency)]]
  ifelse(is.na(count), NA, sprintf(pattern, count %/% frequency, count %% frequency + 1))
}

# Dates, factors and formulas become text, and a table a matrix.
plain <- function(value) {
  if (!is.object(value)) {
    value
  } else if (inherits(value, c("Date", "POSIXt"))) {
    format(value, "%Y-%m-%d")
  } else if (inherits(value, c("yearqtr", "yearmon"))) {
    period_text(value, if (inherits(value, "yearqtr")) 4 else 12)
  } else if (inherits(value, "formula")) {
    chartr("`", "'", deparse1(value[[length(value)]], backtick = TRUE))
  } else if (is.data.frame(value)) {
    as.matrix(value)
  } else if (is.factor(value)) {
    as.character(value)
  } else {
    value
  }
}

quoted <- function(text) {
  if (!any(grepl("[^ !#-[\\]-~]", text, perl = TRUE, useBytes = TRUE))) {
    return(sprintf("\"%s\"", text))
  }
  # In the C locale, R does not know that a script's text is UTF-8.
  Encoding(text) <- ifelse(Encoding(text) == "unknown" & validUTF8(text), "UTF-8", Encoding(text))
  text <- enc2utf8(text)
  special <- grepl("[\\x00-\\x1f\"\\\\]", text, perl = TRUE)
  json <- paste0("\"", text, "\"")
  json[special] <- vapply(text[special], jsonlite::toJSON, "", auto_unbox = TRUE)
  json
}

atoms <- function(values) {
  if (is.numeric(values) && any(is.infinite(values))) {
    refuse("An analysis cannot hold an infinite number. Give a large one.")
  }
  json <- switch(
    typeof(values),
    character = quoted(values),
    logical = c("false", "true")[values + 1],
    integer = ,
    double = sprintf("%.17g", values),
    refuse(sprintf("An analysis cannot hold a %s. Use numbers, text and lists; for a function, see svar_register().",
                   class(values)[1]))
  )
  json[is.na(values)] <- "null"
  json
}

# Names make an object. One value is bare, unless it is in I() or a list. NA is null, and so is NULL.
# Text of the class "json" is written already.
to_json <- function(value, depth = 0) {
  if (depth > 60) {
    refuse("The analysis is nested more than 60 deep.")
  }
  if (inherits(value, "json")) {
    return(unclass(value))
  }
  value <- plain(value)
  if (length(dim(value)) > 1) {
    value <- unname(asplit(unname(value), 1))
    value <- lapply(value, I)
  }
  if (is.null(value)) {
    return("null")
  }
  items <- if (is.list(value)) vapply(value, to_json, "", depth + 1) else atoms(value)
  enclosed(items, names(value), is.list(value) || inherits(value, "AsIs"))
}

enclosed <- function(items, keys, is_list) {
  if (is.null(keys)) {
    return(if (length(items) == 1 && !is_list) items else paste0("[", paste(items, collapse = ","), "]"))
  }
  if (!all(nzchar(keys)) || anyDuplicated.default(keys)) {
    refuse(sprintf("Give each entry a name of its own, or none a name: list(%s).", toString(paste(keys, "= ..."))))
  }
  paste0("{", paste(quoted(keys), items, sep = ":", collapse = ","), "}")
}

# A key whose value is NULL is left out.
pruned <- function(value) {
  if (!is.list(value) || is.object(value)) {
    return(value)
  }
  lapply(if (is.null(names(value))) value else without_null(value), pruned)
}

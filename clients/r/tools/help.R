# A method's help page, from what the registry says of it. It is read after R/signatures.R.

rd_text <- function(text) {
  gsub("([\\\\%{}])", "\\\\\\1", gsub(" (\\[\u2026\\]|\\{\u2026\\})", "", text))
}

rd_option <- function(option) {
  default <- if (is.null(option$by_default)) "" else paste0("; default ", option$by_default)
  parts <- vapply(option$parts, rd_option, "")
  sprintf("\\item{%s}{%s (%s)%s}", option$key, rd_text(option$description), rd_text(paste0(option$type, default)),
          if (length(parts) > 0) paste(c("\\describe{", parts, "}"), collapse = "\n") else "")
}

help_page <- function(method) {
  name <- function_name(method) # nolint: object_usage_linter.
  parameters <- parameters_of(method) # nolint: object_usage_linter.
  arguments <- c(vapply(method$options, rd_option, ""), if (method$kind == "output") paste(
    "\\item{\\dots}{The keys of every output: its \\code{name} in the results, and what it shows:",
    "\\code{variables}, \\code{from}, \\code{to}, \\code{frequency}, \\code{aggregate}, \\code{groups}.}"
  ))
  c(sprintf("\\name{%s}\n\\alias{%s}\n\\title{The %s '%s'}", name, name, gsub("-", " ", method$kind), method$method),
    sprintf("\\description{%s}", rd_text(method$summary)),
    sprintf("\\usage{%s(%s)}", name, paste(sprintf("\n  %s", parameters), collapse = ",")),
    if (length(arguments) > 0) c("\\arguments{", arguments, "}"),
    sprintf("\\details{In an analysis file:\n\\preformatted{%s}}", gsub("([\\\\%{}])", "\\\\\\1", method$example)),
    sprintf("\\value{%s of \\code{\\link{svar_run}}.}",
            if (method$kind == "transform") "A formula for the argument \\code{series}" else "A step, as a list,"),
    if (nzchar(method$source)) sprintf("\\references{%s}", rd_text(method$source)))
}

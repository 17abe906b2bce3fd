# How results show themselves at the prompt and in a notebook.

step_line <- function(results, key, counts) {
  step <- results$analysis[[key]]
  known <- unlist(Filter(function(count) is.numeric(count) && length(count) == 1, results[[key]][counts]))
  if ("units" %in% names(known)) names(known) <- sub("observations", "dates", names(known), fixed = TRUE)
  if (!is.null(step)) toString(c(if (is.list(step)) step$method else step, paste(names(known), known)))
}

overview <- function(results) {
  model <- results[["model"]]
  verdicts <- lapply(c(results[["outputs"]], list(sweep = results[["sweep"]])), function(part) part[["verdict"]])
  c(model = step_line(results, "model", c("lags", "units", "observations")),
    identification = step_line(results, "identification", character()),
    inference = step_line(results, "inference", "draws"),
    fitted = if (!is.null(model$first_fitted_date)) paste(model$first_fitted_date, "to", model$last_fitted_date),
    outputs = if (length(results[["outputs"]]) > 0) toString(names(results[["outputs"]])) else "none",
    unlist(verdicts),
    stats::setNames(results$warnings$message, rep("warning", nrow(results$warnings))))
}

title_of <- function(results) {
  c(results$analysis$title, "SvarKit results")[1]
}

print.svar_results <- function(x, ...) {
  rows <- overview(x)
  writeLines(c(title_of(x), strwrap(paste0(names(rows), ": ", rows), indent = 2, exdent = 4)))
  invisible(x)
}

summary.svar_results <- function(object, ...) {
  structure(call_on(object, "summary")$text, class = "svar_text")
}

escaped <- function(text) {
  gsub(">", "&gt;", gsub("<", "&lt;", gsub("&", "&amp;", text, fixed = TRUE), fixed = TRUE), fixed = TRUE)
}

# For Jupyter. The chart is left out where there is none, or it is too large.
notebook_html <- function(obj, ...) {
  rows <- overview(obj)
  cells <- sprintf("<tr><th style='text-align: left'>%s</th><td style='text-align: left'>%s</td></tr>",
                   escaped(names(rows)), escaped(rows))
  chart <- tryCatch(plot(obj), svar_input_error = function(none) NULL)
  paste(c("<h4>", escaped(title_of(obj)), "</h4><table>", cells, "</table>", if (!is.null(chart)) picture_html(chart)),
        collapse = "")
}

picture_html <- function(chart) {
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  grDevices::png(file, 800, 560, res = 90)
  tryCatch(print(chart), finally = grDevices::dev.off())
  sprintf("<img alt='The first output' src='data:image/png;base64,%s'>",
          gsub("\n", "", jsonlite::base64_enc(readBin(file, "raw", file.size(file))), fixed = TRUE))
}

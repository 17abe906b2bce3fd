# SvarKit's refusals and doubts, as R's conditions.

error_classes <- c(
  input = "svar_input_error", "bad-parameters" = "svar_input_error", "no-solution" = "svar_no_solution",
  method = "svar_method_error", scheme = "svar_method_error", "results-gone" = "svar_results_gone"
)

fail <- function(message, class, key = "") {
  stop(errorCondition(message, key = key, class = c(class, "svar_error")))
}

refuse <- function(message, key = "") {
  fail(if (nzchar(key)) paste0(key, ": ", message) else message, "svar_input_error", key)
}

fail_as_told <- function(error) {
  class <- unname(error_classes[error$data$kind])
  fail(error$message, if (is.na(class)) "svar_service_error" else class, error$data$key)
}

warn_as_told <- function(warnings) {
  for (each in warnings) {
    warning(warningCondition(each$message, code = each$code, class = "svar_warning"))
  }
}

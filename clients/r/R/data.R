# Turns R's time series and tables into the service's data, and its dates into R's own.

table_of <- function(data) {
  table <- if (inherits(data, "zoo")) from_zoo(data) else if (stats::is.ts(data)) from_ts(data) else from_frame(data)
  if (is.null(table$dates) && is.null(table$start)) {
    require_no_omitted_gap(data)
  }
  columns <- table$columns
  if (length(columns) == 0 || length(columns[[1]]) == 0) {
    refuse("the table has no rows, or no series.", "data")
  }
  if (anyNA(table$dates)) {
    refuse(sprintf("row %d has no date.", which(is.na(table$dates))[1]), "data")
  }
  without_null(list(series = unname(Map(series_of, names(columns), columns)), start = table$start,
                    dates = if (!is.null(table$dates)) I(unname(table$dates))))
}

# A matrix or a tibble has no row numbers to show what na.omit() took out, but keeps a note of it.
require_no_omitted_gap <- function(data) {
  omitted <- attr(data, "na.action")
  kept <- setdiff(seq_len(NROW(data) + length(omitted)), omitted)
  if (!identical(class(data), "data.frame") && any(diff(kept) != 1)) {
    refuse(paste("the rows have no dates, and na.omit() has left a gap between them. Give them dates; or, if they do",
                 "follow one another, set their attribute \"na.action\" to NULL."), "data")
  }
}

series_of <- function(name, values) {
  if (!(is.numeric(values) || is.logical(values)) || NCOL(values) != 1) {
    refuse(sprintf("the column '%s' holds %s, not numbers. Convert it, or leave it out.", name, class(values)[1]),
           "data")
  }
  written(paste0("{\"name\":", quoted(name), ",\"values\":", encode(values), "}"))
}

columns_of <- function(values) {
  names <- if (is.null(colnames(values))) paste0("y", seq_len(NCOL(values))) else colnames(values)
  values <- matrix(unclass(values), NROW(values), NCOL(values))
  stats::setNames(lapply(seq_along(names), function(j) values[, j]), names)
}

are_years <- function(numbers) {
  is.numeric(numbers) && isTRUE(all(numbers >= 1000 & numbers < 2500 & numbers %% 1 == 0))
}

# A series with another frequency, or with no year, is undated.
from_ts <- function(data) {
  times <- stats::tsp(data)
  start <- if (are_years(floor(times[1])) && times[3] %in% c(1, 2, 4, 12)) {
    if (times[3] == 1) floor(times[1]) else period_text(times[1], times[3])
  }
  list(columns = columns_of(data), start = start)
}

from_zoo <- function(data) {
  # An object from a file has not loaded the package whose methods it needs.
  loadNamespace(if (inherits(data, "xts")) "xts" else "zoo")
  index <- zoo::index(data)
  if (is.numeric(index) && !is.object(index)) {
    return(from_ts(stats::as.ts(data)))
  }
  list(columns = columns_of(zoo::coredata(data)), dates = plain(index))
}

date_column <- function(data) {
  is_date <- vapply(data, inherits, NA, c("Date", "POSIXt", "yearqtr", "yearmon")) | tolower(names(data)) == "date"
  is_first <- length(data) > 0 && (is.character(plain(data[[1]])) || tolower(names(data)[1]) == "year")
  c(which(is_date), if (is_first) 1, NA)[1]
}

from_frame <- function(data) {
  if (is.atomic(data)) {
    return(list(columns = columns_of(data), dates = row_dates(rownames(data))))
  }
  data <- as.data.frame(data, check.names = FALSE)
  dates <- date_column(data)
  if (is.na(dates)) {
    return(list(columns = as.list(data), dates = row_dates(rownames(data))))
  }
  list(columns = as.list(data)[-dates], dates = plain(data[[dates]]))
}

row_dates <- function(names) {
  numbers <- suppressWarnings(as.numeric(names))
  if (anyNA(numbers) || are_years(numbers)) {
    return(names)
  }
  if (any(diff(numbers) != 1)) {
    refuse(paste("the rows have no dates, and their numbers skip or go back, as after na.omit(). Give them dates;",
                 "or, if they do follow one another, set their rownames to NULL."), "data")
  }
  NULL
}

# The frequency of dates such as "1979Q3"; NA for days and row numbers.
frequency_of <- function(labels) {
  patterns <- c("1" = "^\\d{4}$", "2" = "^\\d{4}H\\d$", "4" = "^\\d{4}Q\\d$", "12" = "^\\d{4}-\\d\\d$")
  fits <- vapply(patterns, function(pattern) is.character(labels) && all(grepl(pattern, labels)), NA)
  as.numeric(names(patterns)[fits][1])
}

season_of <- function(labels) {
  ifelse(nchar(labels) > 4, as.numeric(substring(labels, 6)), 1)
}

# The first day of each period. Other labels stay as they are.
as_dates <- function(labels) {
  frequency <- frequency_of(labels)
  if (!is.na(frequency)) {
    return(as.Date(sprintf("%s-%d-01", substr(labels, 1, 4), (season_of(labels) - 1) * 12 / frequency + 1)))
  }
  if (all(grepl("^\\d{4}-\\d\\d-\\d\\d$", labels))) as.Date(labels) else labels
}

# A matrix [date, series] as a ts, where it can be one.
as_series <- function(values, labels) {
  frequency <- frequency_of(labels)
  if (is.na(frequency)) {
    rownames(values) <- labels
    return(values)
  }
  rownames(values) <- NULL
  stats::ts(values, start = c(as.numeric(substr(labels[1], 1, 4)), season_of(labels[1])), frequency = frequency)
}

# The labelled arrays of the results, as the service sent them.

is_array <- function(node) {
  is.list(node) && is.list(node[["axes"]]) && is.null(names(node[["axes"]]))
}

# All arrays in a tree, by path.
arrays_in <- function(tree, prefix = "") {
  found <- list()
  for (key in names(tree)) {
    if (is_array(tree[[key]])) {
      found[[paste0(prefix, key)]] <- tree[[key]]
    } else if (is.list(tree[[key]])) {
      found <- c(found, arrays_in(tree[[key]], paste0(prefix, key, "/")))
    }
  }
  found
}

axes_of <- function(sent) {
  labels <- lapply(sent$axes, function(axis) if (length(axis$labels) > 0) unlist(axis$labels) else character())
  names <- vapply(sent$axes, `[[`, "", "name")
  names(labels) <- make.unique(c("value", names), "_")[-1]
  labels
}

values_of <- function(sent, axes = axes_of(sent)) {
  values <- decode(sent$values, unname(lengths(axes)))
  dimnames(values) <- axes
  values
}

# A tree with each array as one of R's.
native <- function(node) {
  if (is_array(node)) {
    values_of(node)
  } else if (is.list(node)) {
    lapply(node, native)
  } else if (is.null(node)) {
    NA_real_
  } else if (identical(node, "Infinity") || identical(node, "-Infinity")) {
    as.numeric(node)
  } else {
    node
  }
}

percent <- function(band) {
  sprintf("%.10g", 100 * band$level)
}

# `cell_keys` has a row for each cell of a sweep, named by its label.
frame_of <- function(sent, cell_keys = NULL) {
  axes <- axes_of(sent)
  size <- prod(lengths(axes))
  repeats <- rev(cumprod(c(1, rev(lengths(axes))[-length(axes)])))
  columns <- Map(function(labels, each) rep_len(rep(labels, each = each), size), axes, repeats)
  if (!is.null(cell_keys) && "cell" %in% names(axes)) {
    cells <- match(columns[["cell"]], rownames(cell_keys))
    columns <- append(columns, lapply(cell_keys, `[`, cells), match("cell", names(axes)))
  }
  columns[["value"]] <- c(decode(sent$values, size))
  for (band in sent$bands) {
    columns[[paste0("lower_", percent(band))]] <- c(decode(band$lower, size))
    columns[[paste0("upper_", percent(band))]] <- c(decode(band$upper, size))
  }
  list2DF(columns)
}

# In a sweep, an output's name stands for all cells.
path_of <- function(results, name) {
  arrays <- state_of(results)$arrays
  paths <- as.character(names(arrays))
  charts <- vapply(arrays, `[[`, "", "chart")
  if (is.null(name)) {
    is_output <- startsWith(paths, if (is.null(state_of(results)$cell_keys)) "outputs/" else "sweep/outputs/")
    name <- c(paths[is_output & !charts %in% c("table", "none")], "outputs")[1]
  }
  for (stem in paste0(c("", "sweep/outputs/", "outputs/"), name)) {
    inside <- paths[startsWith(paths, paste0(stem, "/")) & charts != "none"]
    found <- intersect(c(stem, paste0(stem, "/estimate"), inside), paths)
    if (length(found) > 0) {
      return(found[1])
    }
  }
  refuse(sprintf("There is no array '%s'. Choose from: %s.", name, toString(gsub("^outputs/|/estimate$", "", paths))))
}

sent_array <- function(results, name) {
  state_of(results)$arrays[[path_of(results, name)]]
}

# Draws an array with ggplot2, as its hint says: a panel for each label of the leading axes.

utils::globalVariables(".data")

most_panels <- 100
stacked_charts <- c("stacked-shares", "stacked-bars")
several_lines <- c("compared-lines", "shotgun", "over-time")

plot.svar_results <- function(x, y = NULL, ..., array = y) {
  path <- path_of(x, array)
  sent <- state_of(x)$arrays[[path]]
  axes <- axes_of(sent)
  along <- names(axes)[length(axes)]
  parts <- if (sent$chart %in% c(stacked_charts, several_lines)) names(axes)[length(axes) - 1]
  panels <- setdiff(names(axes), c(along, parts))
  tables <- tables_of(x, path, parts)
  chosen <- chosen_labels(axes, list(...))
  if (prod(lengths(chosen[panels])) > most_panels) {
    refuse(sprintf("This chart would have more than %d panels. Choose some, by %s.", most_panels, toString(panels)))
  }
  frame <- for_chart(tables$main, chosen, along)
  overlay <- if (!is.null(tables$overlay)) for_chart(tables$overlay, chosen[setdiff(names(chosen), along)], along)
  ggplot2::ggplot(frame, ggplot2::aes(.data[[along]], .data$value)) +
    band_layers(frame, sent, along, parts) +
    main_layers(sent$chart, along, parts, length(chosen[[along]])) +
    (if (!is.null(overlay)) ggplot2::geom_line(ggplot2::aes(group = 1), overlay, na.rm = TRUE)) +
    facets(panels, x$analysis$data$labels, along == "date" && prod(lengths(chosen[panels])) <= 4) +
    ggplot2::labs(title = sent$title, y = NULL) +
    ggplot2::theme_minimal() +
    # Otherwise ggsave() writes black lines and text on a transparent ground.
    ggplot2::theme(plot.background = ggplot2::element_rect(fill = "white", colour = NA))
}

# Under an overlay the last part of stacked bars is the baseline: the others add up to the data without it.
tables_of <- function(results, path, parts) {
  arrays <- state_of(results)$arrays
  main <- frame_of(arrays[[path]], state_of(results)$cell_keys)
  other <- arrays[[paste(c(dirname(path), arrays[[path]]$overlay, "")[1:2], collapse = "/")]]
  fits <- !is.null(other) && all(names(axes_of(other)) %in% names(main))
  overlay <- if (fits) frame_of(other)
  if (fits && arrays[[path]]$chart == "stacked-bars") {
    is_baseline <- main[[parts]] == main[[parts]][nrow(main)]
    overlay$value <- overlay$value - main$value[is_baseline]
    main <- main[!is_baseline, ]
  }
  list(main = main, overlay = overlay)
}

chosen_labels <- function(axes, chosen) {
  for (i in seq_along(chosen)) {
    axis <- c(names(chosen)[i], "")[1]
    if (!axis %in% names(axes)) {
      refuse(sprintf("There is no axis '%s'. Choose from: %s.", axis, toString(names(axes))))
    }
    places <- match(plain(chosen[[i]]), axes[[axis]])
    if (anyNA(places)) {
      refuse(sprintf("There is no %s '%s'. Choose from: %s.", axis, chosen[[i]][is.na(places)][1],
                     toString(axes[[axis]])))
    }
    axes[[axis]] <- axes[[axis]][places]
  }
  axes
}

# Labels become factors in their order, and the dates along the chart become days.
for_chart <- function(frame, chosen, along) {
  for (axis in intersect(names(chosen), names(frame))) {
    frame <- frame[frame[[axis]] %in% chosen[[axis]], ]
    if (axis != along) {
      frame[[axis]] <- factor(frame[[axis]], chosen[[axis]])
    }
  }
  if (along == "date") {
    frame[[along]] <- as_dates(frame[[along]])
  }
  if (is.character(frame[[along]])) {
    frame[[along]] <- factor(frame[[along]], unique(frame[[along]]))
  }
  frame
}

main_layers <- function(chart, along, parts, points) {
  blue <- "#1f5fa8"
  by_part <- ggplot2::aes(colour = .data[[parts]], group = .data[[parts]])
  list(
    if (along == "horizon") ggplot2::geom_hline(yintercept = 0, colour = "grey50"),
    switch(
      if (points == 1 && is.null(parts)) "table" else chart,
      "stacked-shares" = ,
      "stacked-bars" = ggplot2::geom_col(ggplot2::aes(fill = .data[[parts]]), na.rm = TRUE),
      "compared-lines" = ggplot2::geom_line(by_part, na.rm = TRUE),
      "over-time" = list(ggplot2::geom_line(by_part, na.rm = TRUE), ggplot2::scale_colour_viridis_d(
        breaks = function(dates) dates[unique(round(seq(1, length(dates), length.out = 5)))]
      )),
      shotgun = ggplot2::geom_line(ggplot2::aes(group = .data[[parts]]), colour = blue, alpha = 0.15, na.rm = TRUE),
      probabilities = list(ggplot2::geom_area(fill = blue, alpha = 0.6), ggplot2::expand_limits(y = 0:1)),
      table = ggplot2::geom_point(colour = blue, na.rm = TRUE),
      ggplot2::geom_line(ggplot2::aes(group = 1), colour = blue, na.rm = TRUE)
    )
  )
}

band_layers <- function(frame, sent, along, parts) {
  bands <- sent$bands[order(-vapply(sent$bands, `[[`, 0, "level"))]
  if (!is.null(parts)) {
    bands <- if (sent$chart == "compared-lines") utils::head(bands, 1)
  }
  are_points <- sent$chart == "table" || length(unique(frame[[along]])) == 1
  layers <- lapply(bands, function(band) lapply(pieces_of(frame, band), band_layer, parts, are_points))
  levels <- toString(paste0(vapply(bands, percent, ""), "%"))
  c(unlist(layers), if (length(bands) > 0) list(ggplot2::labs(caption = paste("Bands:", levels))))
}

# A lower end above the upper one stands for two rays.
pieces_of <- function(frame, band) {
  lower <- frame[[paste0("lower_", percent(band))]]
  upper <- frame[[paste0("upper_", percent(band))]]
  rays <- (lower > upper) %in% TRUE
  c(list(cbind(frame, .lower = ifelse(rays, -Inf, lower), .upper = upper)),
    if (any(rays)) list(cbind(frame, .lower = ifelse(rays, lower, NA), .upper = Inf)))
}

band_layer <- function(piece, parts, are_points) {
  ends <- ggplot2::aes(ymin = .data$.lower, ymax = .data$.upper)
  if (are_points) {
    ggplot2::geom_linerange(ends, piece, colour = "#1f5fa8", alpha = 0.4, na.rm = TRUE)
  } else if (is.null(parts)) {
    ggplot2::geom_ribbon(ends, piece, fill = "#1f5fa8", alpha = 0.18, group = 1)
  } else {
    ends <- ggplot2::aes(ymin = .data$.lower, ymax = .data$.upper, fill = .data[[parts]], group = .data[[parts]])
    ggplot2::geom_ribbon(ends, piece, alpha = 0.12)
  }
}

facets <- function(panels, titles, are_wide) {
  titled <- function(labels) {
    Map(function(axis, names) {
      names <- as.character(names)
      if (axis != panels[1]) paste(axis, names) else vapply(names, function(name) c(titles[[name]], name)[1], "")
    }, names(labels), labels)
  }
  symbols <- lapply(panels, as.name)
  if (length(panels) == 1) {
    ggplot2::facet_wrap(do.call(ggplot2::vars, symbols), ncol = if (are_wide) 1, scales = "free_y", labeller = titled)
  } else if (length(panels) > 1) {
    ggplot2::facet_grid(do.call(ggplot2::vars, symbols[1]), do.call(ggplot2::vars, symbols[-1]), scales = "free_y",
                        labeller = titled)
  }
}

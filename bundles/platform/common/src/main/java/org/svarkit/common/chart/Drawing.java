package org.svarkit.common.chart;

import java.util.List;

/**
 * A finished figure, which each format paints as it is.
 *
 * @param width in the units of the marks
 * @param scale pixels, of 1/96 inch, in one unit
 */
public record Drawing(String title, double width, double height, double scale, Theme theme, List<Mark> marks) {}

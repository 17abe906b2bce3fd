package org.svarkit.factors.panel;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.method.Option;

/** The options of every method that takes a panel of series. */
public record PanelOptions(
        @Option(value = "The series of the panel: names, or patterns with * and ?.", byDefault = "[\"*\"]")
        List<String> series,

        @Option(value = "Names or patterns to leave out.", byDefault = "[]")
        List<String> except,

        @Option(
                value =
                        "Takes a value for missing if it lies more than this many interquartile ranges from the median; 10 is usual. Default: keeps all.",
                min = 1)
        Optional<Double> outliers,

        @Option(
                value = "Leaves out a series that lacks more than this share of the sample.",
                byDefault = "0.25",
                min = 0,
                max = 0.9)
        double mostMissing,

        @Option(
                value =
                        "standard: to mean 0 and variance 1. changes: centred, and divided by the standard deviation of its changes, for series in levels. centre: only centred. none: as it is.",
                byDefault = "standard")
        Scaling scaling) {
    public enum Scaling {
        STANDARD,
        CHANGES,
        CENTRE,
        NONE
    }
}

package org.svarkit.common.chart;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Option;
import org.svarkit.common.excerpt.ArraySelection;
import org.svarkit.common.excerpt.Captions;
import org.svarkit.common.excerpt.PeriodWindow;

/** An entry of {@code figures}. */
public record FigureOptions(
        @Option("Names the figure's files.") String name,

        @Option("An output's name, or a path in the results such as model/residuals.")
        String array,

        @Option(value = "The files to write.", byDefault = "[\"svg\"]", common = true)
        List<Format> formats,

        @Option(value = "What to show.", inline = true) ArraySelection selection,

        @Option(value = "The words around it.", inline = true)
        Captions captions,

        @Option("What the legend calls the main line.") Optional<String> label,

        @Option(value = "Other arrays to draw as lines in the same panels.", byDefault = "[]")
        List<Overlay> overlays,

        @Option(value = "Periods to shade, such as recessions.", byDefault = "[]", common = true)
        List<Shade> shade,

        @Option("The ends of every vertical axis.") Optional<List<Double>> range,

        @Option(value = "The ends of the vertical axis for each variable.", byDefault = "{}")
        Map<String, List<Double>> ranges,

        @Option(value = "Whether an axis leaves out a few extreme dates, and says so.", byDefault = "true")
        boolean cutOutliers,

        @Option(value = "The number of panels in a row.", min = 1, max = 12)
        Optional<Integer> columns,

        @Option(
                value = "The width in centimetres. Default: 16, and more where the lettering or the panels need it.",
                min = 4,
                max = 120,
                common = true)
        Optional<Double> width,

        @Option(value = "The height in centimetres. Default: to suit the panels.", min = 3, max = 120, common = true)
        Optional<Double> height,

        @Option(value = "The resolution of a PNG file, in dots per inch.", byDefault = "300", min = 30, max = 1200)
        int dpi,

        @Option("A theme for this figure, in place of the analysis's.")
        Optional<Object> theme) {
    /** A kind of file, which the exporter of that name writes. */
    public enum Format {
        SVG,
        PDF,
        PNG
    }

    /** Another array in a figure's panels. */
    public record Overlay(
            @Option("An output's name, or a path in the results. Default: the figure's.")
            Optional<String> array,

            @Option("The folder of another run that holds the array.")
            Optional<String> results,

            @Option("What the legend calls it.") Optional<String> label,

            @Option(
                    value = "The one label to take on some of its axes, such as {\"shock\": \"policy\"}.",
                    byDefault = "{}")
            Map<String, Object> select,

            @Option(value = "Whether to draw its widest band.", byDefault = "false")
            boolean bands,

            @Option("Its colour, such as #d55e00.") Optional<String> colour) {
        public Overlay {
            colour.ifPresent(given -> Theme.requireColours("colour", List.of(given)));
            if (array.isEmpty() && results.isEmpty()) {
                throw new InputException("give the 'array' to draw, or the folder of other 'results'.");
            }
        }

        /** Where the results keep their copy of an array of another run. */
        public String copy(String figureArray) {
            return "overlays/"
                    + Integer.toHexString((results.orElse("") + "\n" + array.orElse(figureArray)).hashCode());
        }
    }

    /** A shaded period. */
    public record Shade(
            @Option("Its first date.") Period from,
            @Option("Its last date.") Period to,
            @Option("What the legend calls it.") Optional<String> label) {
        public Shade {
            new PeriodWindow(Optional.of(from), Optional.of(to)).requireOrder();
        }
    }

    public FigureOptions {
        Captions.requireFileName(name);
        range.ifPresent(ends -> requireEnds("range", ends));
        ranges.forEach((variable, ends) -> requireEnds("ranges." + variable, ends));
    }

    /** An array as the report draws it unasked. */
    static FigureOptions plain(String path, ArraySelection selection, List<Overlay> overlays) {
        return new FigureOptions(
                "chart",
                path,
                List.of(),
                selection,
                Captions.NONE,
                Optional.empty(),
                overlays,
                List.of(),
                Optional.empty(),
                Map.of(),
                true,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                200,
                Optional.empty());
    }

    private static void requireEnds(String key, List<Double> ends) {
        if (ends.size() != 2 || ends.get(0) >= ends.get(1)) {
            throw new InputException(key, "give the lower end and then the upper, as in [-2, 6].");
        }
    }
}

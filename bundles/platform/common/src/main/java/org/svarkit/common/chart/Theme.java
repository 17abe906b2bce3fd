package org.svarkit.common.chart;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;

/** The colours and font of figures. */
public record Theme(
        @Option("The name of the font, for the report.") String font,

        @Option("A TrueType file, which SVG, PDF and PNG figures use in place of Liberation Sans.")
        Optional<Path> fontFile,

        @Option(
                value = "The size of the axes' lettering, in points. Titles, lines and margins grow with it.",
                min = 4,
                max = 40)
        double fontSize,

        @Option("The colour behind a figure.") String background,
        @Option("The colour of titles and of the data.") String text,
        @Option("The colour of axes and notes.") String muted,
        @Option("The colour of grid lines.") String grid,
        @Option("The colour of shaded periods.") String shade,
        @Option("The colour of an estimate or forecast.") String line,

        @Option("The colours of bands, from the widest to the narrowest.")
        List<String> bands,

        @Option("The colours of shocks, components and compared lines.")
        List<String> colours,

        @Option("The colours of lines that are in order, from first to last.")
        List<String> ramp) {
    /** The size of lettering, in points, at which one unit of a drawing is one pixel. */
    static final double PLAIN_SIZE = 8.25;

    /** Readers with colour blindness can tell these apart: Okabe and Ito's colours, four of Paul Tol's, and viridis. */
    public static final Theme SCREEN = new Theme(
            "Helvetica",
            Optional.empty(),
            PLAIN_SIZE,
            "#ffffff",
            "#1c2430",
            "#525d6b",
            "#e6e9ee",
            "#e3e0da",
            "#0b4f8a",
            List.of("#d3e4f3", "#99c2e2"),
            List.of(
                    "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#332288", "#882255",
                    "#999933", "#117733"),
            List.of("#440154", "#414487", "#2a788e", "#22a884", "#7ad151", "#d8e219"));

    private static final Theme JOURNAL = new Theme(
            "Helvetica",
            Optional.empty(),
            7.5,
            "#ffffff",
            "#000000",
            "#333333",
            "#eeeeee",
            "#f0f0f0",
            "#000000",
            List.of("#dadada", "#b0b0b0"),
            List.of("#3a3a3a", "#b4b4b4", "#787878", "#dcdcdc", "#585858", "#969696"),
            List.of("#000000", "#bbbbbb"));

    private static final Theme SLIDES = new Theme(
            "Helvetica",
            Optional.empty(),
            14,
            "#ffffff",
            "#111111",
            "#3d4754",
            "#e6e9ee",
            "#e3e0da",
            "#003f7d",
            List.of("#c5dcf0", "#7fb2dc"),
            SCREEN.colours,
            SCREEN.ramp);

    public static final List<String> SHIPPED = List.of("screen", "journal", "slides");

    public Theme {
        if (font.isBlank()
                || !font.chars().allMatch(letter -> Character.isLetterOrDigit(letter) || " _-".indexOf(letter) >= 0)) {
            throw new InputException("font", "give the name of one font, in letters, digits, spaces and hyphens.");
        }
        requireColours("background", List.of(background));
        requireColours("text", List.of(text));
        requireColours("muted", List.of(muted));
        requireColours("grid", List.of(grid));
        requireColours("shade", List.of(shade));
        requireColours("line", List.of(line));
        requireColours("bands", bands);
        requireColours("colours", colours);
        requireColours("ramp", ramp);
    }

    public static Theme shipped(String name) {
        return List.of(SCREEN, JOURNAL, SLIDES).get(Names.indexOf("", "theme", name, SHIPPED));
    }

    /** Colours are written into markup, so nothing else may pass for one. */
    static void requireColours(String key, List<String> colours) {
        if (colours.isEmpty()) {
            throw new InputException(key, "give at least one colour.");
        }
        for (String colour : colours) {
            if (colour.length() != 7
                    || colour.charAt(0) != '#'
                    || !colour.chars().skip(1).allMatch(HexFormat::isHexDigit)) {
                throw new InputException(key, "'" + colour + "' is not a colour. Write colours as #0b4f8a.");
            }
        }
    }

    String band(int index, int count) {
        return along(bands, count == 1 ? 0.25 : index / (count - 1.0));
    }

    String colour(int index) {
        return colours.get(index % colours.size());
    }

    /** The ramp's colour, from 0 to 1. */
    String ordered(double share) {
        return along(ramp, share);
    }

    /** For axes and for the sum of small parts. */
    String faint() {
        return along(List.of(muted, background), 0.6);
    }

    private static String along(List<String> stops, double share) {
        double position = share * (stops.size() - 1);
        int from = Integer.parseInt(stops.get((int) position).substring(1), 16);
        int to = Integer.parseInt(stops.get((int) Math.ceil(position)).substring(1), 16);
        double part = position % 1;
        int rgb = 1;
        for (int shift = 16; shift >= 0; shift -= 8) {
            rgb = rgb << 8 | (int) Math.round((from >> shift & 255) * (1 - part) + (to >> shift & 255) * part);
        }
        return "#" + Integer.toHexString(rgb).substring(1);
    }
}

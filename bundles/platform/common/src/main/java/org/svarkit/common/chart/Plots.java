package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.excerpt.Excerpt;
import org.svarkit.common.text.Wording;

/** Chooses the plot for an excerpt by its display hint, and adds the lines that belong with it. */
final class Plots {
    private final Excerpt excerpt;
    private final LabelledArray array;
    private final Wording wording;
    private final Theme theme;
    private final Optional<LabelledArray> companion;
    private int overlays;

    Plots(Excerpt excerpt, Wording wording, Theme theme) {
        this.excerpt = excerpt;
        this.array = excerpt.array();
        this.wording = wording;
        this.theme = theme;
        this.companion = array.display().overlay().flatMap(excerpt::beside);
    }

    /** A companion whose axes do not fit is not drawn. */
    Plot plot(FigureOptions options) {
        Chart chart = array.display().chart();
        return switch (array.axes().size() == 1 && chart != Chart.PROBABILITIES ? Chart.LINES : chart) {
            case STACKED_SHARES, STACKED_BARS -> stack();
            case COMPARED_LINES, SHOTGUN, OVER_TIME -> {
                Plot lines = new ManyLines(array, excerpt.history(), wording, theme);
                yield lineOfPanels()
                        .map(line -> with(
                                lines,
                                line.withBands(List.of()),
                                Map.of(),
                                new LegendKey("estimate", Pen.line(theme.text(), 2.2))))
                        .orElse(lines);
            }
            case PROBABILITIES -> new Probabilities(array, theme);
            case FAN, LINES, TABLE, NONE -> line(options);
        };
    }

    private Plot line(FigureOptions options) {
        boolean isMedian = array.display()
                .overlay()
                .filter(key -> key.endsWith("median_target"))
                .isPresent();
        Optional<LabelledArray> rival = companion.filter(
                other -> other.axes().equals(excerpt.source().axes()) && (!isMedian || wording.isSetIdentified()));
        String name = excerpt.baseline().isPresent() && excerpt.history().isPresent()
                ? "scenario"
                : excerpt.history().isPresent()
                        ? "forecast"
                        : isMedian
                                ? "pointwise median"
                                : array.bands().isEmpty()
                                                && rival.isEmpty()
                                                && options.overlays().isEmpty()
                                        ? ""
                                        : "estimate";
        Plot plot = new BandedLine(array, excerpt.history(), options.label().orElse(name), theme);
        for (LabelledArray other : Stream.concat(excerpt.baseline().stream(), rival.stream())
                .distinct()
                .toList()) {
            String label = excerpt.baseline().equals(Optional.of(other))
                    ? "baseline"
                    : other.display().title();
            plot = with(plot, other.withBands(List.of()), Map.of(), new LegendKey(label, nextPen(Optional.empty())));
        }
        return plot;
    }

    /** With the data as its companion, the last part would dwarf the others, and is taken off both. */
    private Plot stack() {
        Axis all = Plot.fromEnd(excerpt.source(), 1);
        String last = all.label(all.size() - 1);
        List<Axis> axes = new ArrayList<>(array.axes());
        List<?> parts = Plot.fromEnd(array, 1).labels().stream()
                .filter(part -> !part.toString().equals(last))
                .toList();
        if (lineOfPanels().isEmpty() || parts.isEmpty()) {
            return new StackedBars(array, wording, theme);
        }
        LabelledArray data = lineOfPanels().orElseThrow();
        LabelledArray baseline = Alignment.onto(excerpt.source(), data.axes(), Map.of(all.name(), last));
        axes.set(axes.size() - 2, new Axis(all.name(), parts));
        return with(
                new StackedBars(Alignment.onto(array, axes), wording, theme),
                data.withValues(Plot.run(cell -> data.value(cell) - baseline.value(cell), 0, data.size())),
                Map.of(),
                new LegendKey("data less " + last, Pen.line(theme.text(), 1.1)));
    }

    /** The companion, if it has all axes but the last but one. */
    private Optional<LabelledArray> lineOfPanels() {
        List<Axis> axes = new ArrayList<>(excerpt.source().axes());
        axes.remove(axes.size() - 2);
        return companion.filter(other -> other.axes().equals(axes));
    }

    /** One of the user's overlays. */
    Plot with(Plot plot, LabelledArray other, FigureOptions.Overlay overlay, String label) {
        requireSameFrequency(other);
        Plot overlaid = with(
                plot,
                overlay.bands() ? other : other.withBands(List.of()),
                overlay.select(),
                new LegendKey(label, nextPen(overlay.colour())));
        if (!Alignment.last(other).name().equals(Alignment.last(array).name())
                || Arrays.stream(Alignment.onto(other, axesOfLine(plot), overlay.select())
                                .toArray())
                        .allMatch(Double::isNaN)) {
            throw new InputException("it has no values in the figure's panels and window. Its axes are " + other
                    + "; if its labels differ, choose one with 'select'.");
        }
        return overlaid;
    }

    private void requireSameFrequency(LabelledArray other) {
        List<Axis> both = List.of(Alignment.last(other), Alignment.last(array));
        List<String> frequencies = both.stream()
                .filter(axis -> axis.name().equals("date"))
                .flatMap(axis -> Period.parse(axis.label(0)).stream())
                .map(date -> date.frequency().name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .distinct()
                .toList();
        if (frequencies.size() == 2) {
            throw new InputException("its dates are " + frequencies.get(0) + ", and the figure's are "
                    + frequencies.get(1) + ". Give both outputs the same \"frequency\", or draw them as two figures.");
        }
    }

    private Plot with(Plot plot, LabelledArray other, Map<String, Object> fixed, LegendKey key) {
        return new Overlaid(
                plot,
                Alignment.onto(other, axesOfLine(plot), fixed),
                excerpt.history()
                        .filter(past -> plot.panelAxes() == array.axes().size() - 1),
                key);
    }

    private List<Axis> axesOfLine(Plot plot) {
        return Alignment.withLast(array.axes().subList(0, plot.panelAxes() + 1), Alignment.last(array));
    }

    /** In greys, a thin line needs the darkest. */
    private Pen nextPen(Optional<String> colour) {
        overlays++;
        String own = theme.colour(overlays);
        boolean isGrey = own.regionMatches(1, own, 3, 4);
        return Pen.line(colour.orElse(isGrey ? theme.text() : own), 1.6).dashed(1 + (overlays - 1) % 3);
    }
}

package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.excerpt.ArraySelection;
import org.svarkit.common.excerpt.Captions;
import org.svarkit.common.excerpt.Excerpt;
import org.svarkit.common.excerpt.PeriodWindow;
import org.svarkit.common.text.Wording;

/** Lays out the panels of an array: as the user's figure, or unasked as one figure or several. */
public final class Charts {
    private static final int PAGE_WIDTH = 1020;
    private static final int MOST_COLUMNS = 6;
    private static final int MOST_ROWS = 8;
    private static final int PANELS_IN_A_FIGURE = 24;
    private static final int MOST_CHOSEN_PANELS = 96;
    /** These keep a report to a few megabytes for each array. */
    private static final int MOST_PANELS = 720;

    private static final int MOST_POINTS = 150_000;

    /** @param leftOut the number of panels that are not drawn */
    public record Drawn(List<Figure> figures, int leftOut) {
        public static final Drawn NOTHING = new Drawn(List.of(), 0);
    }

    private final FigureOptions options;
    private final Excerpt excerpt;
    private final Wording wording;
    private final Wording headings;
    private final Plot plot;
    private final Panel.Frame frame;
    private final List<Axis> leading;
    private final int panels;
    private final int rows;
    private final int across;

    private Charts(Results results, String path, FigureOptions options, Theme theme) {
        this.options = options;
        this.wording = Wording.of(results).at(path).titled(options.captions().titles());
        List<String> others = IntStream.range(0, options.overlays().size())
                .mapToObj(i -> ofOverlay(i, overlay -> locate(results, overlay)))
                .toList();
        this.excerpt = new Excerpt(
                results,
                path,
                options.selection(),
                others.stream()
                        .flatMap(other -> Alignment.last(results.array(other)).labels().stream())
                        .toList());
        this.headings = Captions.wording(excerpt, wording);
        Plots plots = new Plots(excerpt, wording, theme);
        Plot drawn = plots.plot(options);
        for (int i = 0; i < others.size(); i++) {
            Plot below = drawn;
            LabelledArray other = results.array(others.get(i));
            String summed = cumulation(wording.at(others.get(i)));
            drawn = ofOverlay(
                    i,
                    overlay -> plots.with(
                            below,
                            other,
                            overlay,
                            overlay.label()
                                            .orElse(
                                                    overlay.results().isPresent()
                                                            ? other.display().title()
                                                            : overlay.array().orElseThrow())
                                    + summed));
        }
        this.plot = drawn;
        LabelledArray array = excerpt.array();
        this.frame = new Panel.Frame(
                theme,
                Alignment.labels(Alignment.last(array)),
                wording.along(array),
                Alignment.last(array).name().equals("date"));
        this.leading = array.axes().subList(0, plot.panelAxes());
        this.panels = leading.stream().mapToInt(Axis::size).reduce(1, Math::multiplyExact);
        this.rows = leading.isEmpty() ? 1 : leading.get(0).size();
        this.across = panels / rows;
    }

    private String locate(Results results, FigureOptions.Overlay overlay) {
        String path = overlay.results().isPresent()
                ? overlay.copy(options.array())
                : Excerpt.locate(results, overlay.array().orElseThrow());
        if (results.findings().find(path).orElse(null) instanceof String problem) {
            throw new InputException("results", problem);
        }
        return path;
    }

    /** For the legend, if an overlay sums other series over the horizons than the main line does. */
    private String cumulation(Wording other) {
        List<String> theirs = other.cumulated().stream()
                .map(name -> wording.series(name.toString()))
                .toList();
        return Set.copyOf(other.cumulated()).equals(Set.copyOf(wording.cumulated()))
                ? ""
                : theirs.isEmpty() ? " (not cumulated)" : " (cumulated for " + Names.list(theirs) + ")";
    }

    private <T> T ofOverlay(int index, Function<FigureOptions.Overlay, T> work) {
        try {
            return work.apply(options.overlays().get(index));
        } catch (InputException refusal) {
            throw refusal.under("overlays." + index);
        }
    }

    /** No figures if the array is not one to chart. */
    public static Drawn draw(
            Results results, String path, ArraySelection selection, List<FigureOptions.Overlay> overlays, Theme theme) {
        LabelledArray array = results.array(path);
        Chart chart = array.display().chart();
        return array.size() == 0 || chart == Chart.TABLE || chart == Chart.NONE
                ? Drawn.NOTHING
                : new Charts(results, path, FigureOptions.plain(path, selection, overlays), theme).figures();
    }

    /** @throws InputException if the options do not fit the results */
    public static Figure chosen(Results results, FigureOptions options, Theme theme) {
        String path = Excerpt.locate(results, options.array());
        LabelledArray array = results.array(path);
        if (array.size() == 0) {
            throw new InputException("array", path + " is empty.");
        }
        Captions.requireLabels("titles", options.captions().titles().keySet(), array);
        Captions.requireLabels("units", options.captions().units().keySet(), array);
        Captions.requireLabels("ranges", options.ranges().keySet(), array);
        Charts charts = new Charts(results, path, options, theme);
        if (charts.panels > MOST_CHOSEN_PANELS) {
            throw new InputException("it would have " + charts.panels + " panels, and " + MOST_CHOSEN_PANELS
                    + " is the limit. Choose 'variables' or 'shocks'.");
        }
        if (!options.shade().isEmpty() && !charts.frame.isDated()) {
            throw new InputException("shade", path + " does not run over dates. Remove the key.");
        }
        int columns = options.columns()
                .orElse(Math.min(
                        columnsThatFit(options, theme),
                        charts.across > 1 && charts.rows > 1
                                ? charts.across
                                : charts.panels == 4 || charts.frame.isDated() && charts.panels != 3 ? 2 : 3));
        Figure figure = charts.figure(
                "",
                Math.min(columns, charts.panels),
                IntStream.range(0, charts.panels).boxed().toList(),
                true,
                true);
        figure.requireRoom();
        return figure;
    }

    private static int columnsThatFit(FigureOptions options, Theme theme) {
        return options.width()
                .map(width -> (int) Math.max(1, width * Theme.PLAIN_SIZE / theme.fontSize() / 4.5))
                .orElse(4);
    }

    /** Refuses, before there are results, a size that is too small even for so many panels without lettering. */
    public static void requireRoom(FigureOptions options, Theme theme, int panels) {
        int columns = Math.min(panels, options.columns().orElse(columnsThatFit(options, theme)));
        Panel.Frame frame = new Panel.Frame(theme, List.of("0", "1"), "", true);
        List<Panel> blank = Collections.nCopies(panels, new Panel(new Panel.Heading("", "", ""), frame));
        new Figure(
                        new Figure.Contents(options.captions().title().orElse(""), "", columns, blank, List.of(), ""),
                        frame,
                        options,
                        0,
                        usualWidth(columns))
                .requireRoom();
    }

    private static double usualWidth(int columns) {
        return Math.max(16 * Figure.PIXELS_IN_A_CENTIMETRE, 170 * columns);
    }

    private Drawn figures() {
        boolean isLong = frame.labels().size() > 70;
        if (across > 1 && across <= (isLong ? 3 : MOST_COLUMNS) && rows <= MOST_ROWS) {
            return new Drawn(
                    List.of(figure(
                            "", across, IntStream.range(0, panels).boxed().toList(), true, false)),
                    0);
        }
        // Otherwise each column of the grid, such as the responses to one shock, gets figures of its own.
        int pointsInPanel = Math.min(
                excerpt.array().size() / panels,
                Theme.SCREEN.colours().size() * frame.labels().size());
        int budget = Math.max(1, Math.min(MOST_PANELS, MOST_POINTS / pointsInPanel));
        int columns = Math.min(rows, isLong && rows != 3 ? 2 : rows == 4 || rows > 9 ? 4 : 3);
        int drawn = 0;
        List<Figure> figures = new ArrayList<>();
        for (int column = 0; column < across && drawn < budget; column++) {
            for (int from = 0; from < rows && drawn < budget; from += PANELS_IN_A_FIGURE) {
                int to = Math.min(rows, from + Math.min(PANELS_IN_A_FIGURE, budget));
                int offset = column;
                String span = to - from == rows
                        ? ""
                        : leading.get(0).label(from) + " to " + leading.get(0).label(to - 1);
                String name = Stream.of(subtitle(column), span)
                        .filter(text -> !text.isEmpty())
                        .collect(Collectors.joining(", "));
                List<Integer> moving = IntStream.range(from, to)
                        .map(row -> row * across + offset)
                        .filter(this::moves)
                        .boxed()
                        .toList();
                if (!moving.isEmpty()) {
                    figures.add(figure(
                            name + (moving.size() < to - from ? "; the other series do not respond" : ""),
                            columns,
                            moving,
                            false,
                            false));
                }
                drawn += to - from;
            }
        }
        return new Drawn(figures, panels - drawn);
    }

    /** In a panel of units, most responses are zero throughout. */
    private boolean moves(int panel) {
        LabelledArray array = excerpt.array();
        int cells = array.size() / panels;
        return rows <= MOST_ROWS
                || !Wording.isResponse(array)
                || IntStream.range(panel * cells, (panel + 1) * cells).anyMatch(cell -> array.value(cell) != 0);
    }

    private Figure figure(String part, int columns, List<Integer> indices, boolean subtitled, boolean isChosen) {
        List<LegendKey> legend = new ArrayList<>(plot.legend());
        options.shade().stream()
                .filter(shade -> shaded(shade).length > 0)
                .flatMap(shade -> shade.label().stream())
                .distinct()
                .forEach(label ->
                        legend.add(new LegendKey(label, Pen.fill(frame.theme().shade()))));
        String title = options.captions().title().orElse(wording.title(excerpt.path(), excerpt.source()));
        int width = Math.min(480, Math.max(190, PAGE_WIDTH / columns));
        return new Figure(
                new Figure.Contents(
                        title,
                        part,
                        columns,
                        indices.stream().map(index -> panel(index, subtitled)).toList(),
                        legend,
                        Wording.words(Alignment.last(excerpt.source()).name())),
                frame,
                options,
                width,
                isChosen ? usualWidth(columns) : Math.max(480, columns * width));
    }

    private Panel panel(int index, boolean subtitled) {
        String first = leading.isEmpty() ? "" : leading.get(0).label(index / across);
        Panel panel = new Panel(
                new Panel.Heading(
                        leading.isEmpty() ? "" : headings.phrase(leading.get(0), index / across),
                        subtitled || across == 1 ? subtitle(index % across) : "",
                        options.captions().unit(excerpt, wording, first)),
                frame);
        plot.draw(index, panel);
        Optional.ofNullable(options.ranges().get(first))
                .or(options::range)
                .ifPresent(ends -> panel.fix(new Scale(ends.get(0), ends.get(1))));
        if (!options.cutOutliers()) {
            panel.keepOutliers();
        }
        options.shade().stream()
                .map(this::shaded)
                .filter(slots -> slots.length > 0)
                .forEach(slots -> panel.shade(slots[0], slots[slots.length - 1]));
        return panel;
    }

    private int[] shaded(FigureOptions.Shade shade) {
        PeriodWindow span = new PeriodWindow(Optional.of(shade.from()), Optional.of(shade.to()));
        return IntStream.range(0, frame.labels().size())
                .filter(t -> span.holds(frame.labels().get(t)))
                .toArray();
    }

    /** Names a combination of the leading axes after the first. */
    private String subtitle(int column) {
        List<String> phrases = new ArrayList<>();
        for (int i = leading.size() - 1, rest = column;
                i > 0;
                rest /= leading.get(i).size(), i--) {
            phrases.add(0, wording.phrase(leading.get(i), rest % leading.get(i).size()));
        }
        return String.join(", ", phrases);
    }
}

package org.svarkit.report.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.report.text.Wording;

/** Draws a labelled array by its display hint, as one figure or, if it has many panels, as several. */
public final class Charts {
    private static final int PAGE_WIDTH = 1020;
    private static final int MOST_COLUMNS = 6;
    private static final int MOST_ROWS = 8;
    private static final int PANELS_IN_A_FIGURE = 24;

    /** These keep a report to a few megabytes for each array. */
    private static final int MOST_PANELS = 720;

    private static final int MOST_POINTS = 150_000;

    /** @param leftOut the number of panels that are not drawn */
    public record Drawn(List<Figure> figures, int leftOut) {}

    private final LabelledArray array;
    private final Plot plot;
    private final Wording wording;
    private final List<Axis> leading;
    private final Axis along;

    private Charts(LabelledArray array, Plot plot, Wording wording) {
        this.array = array;
        this.plot = plot;
        this.wording = wording;
        this.leading = array.axes().subList(0, plot.panelAxes());
        this.along = Plot.fromEnd(array, 0);
    }

    /** No figures if the array is not one to chart. An overlay whose axes do not fit is not drawn. */
    public static Drawn draw(LabelledArray array, Optional<LabelledArray> overlay, Wording wording) {
        Chart chart = array.display().chart();
        if (array.size() == 0 || chart == Chart.TABLE || chart == Chart.NONE) {
            return new Drawn(List.of(), 0);
        }
        List<Axis> axes = array.axes();
        int last = axes.size() - 1;
        Optional<LabelledArray> history = overlay.filter(other -> other.axes().size() == axes.size()
                && other.axes().subList(0, last).equals(axes.subList(0, last)));
        Optional<LabelledArray> line = overlay.filter(other -> other.axes()
                .equals(IntStream.rangeClosed(0, last)
                        .filter(i -> i != last - 1)
                        .mapToObj(axes::get)
                        .toList()));
        Plot plot = switch (last == 0 && chart != Chart.PROBABILITIES && chart != Chart.FAN ? Chart.LINES : chart) {
            case STACKED_SHARES, STACKED_BARS -> new StackedBars(array, line);
            case COMPARED_LINES, SHOTGUN, OVER_TIME -> new ManyLines(array, line, wording);
            case PROBABILITIES -> new Probabilities(array);
            case FAN -> new BandedLine(array, history, Optional.empty());
            case LINES, TABLE, NONE ->
                new BandedLine(
                        array,
                        Optional.empty(),
                        overlay.filter(other -> other.axes().equals(axes)));
        };
        return new Charts(array, plot, wording).figures();
    }

    private Drawn figures() {
        int panels = leading.stream().mapToInt(Axis::size).reduce(1, Math::multiplyExact);
        int rows = leading.isEmpty() ? 1 : leading.get(0).size();
        int across = panels / rows;
        boolean isLong = plot.labels().size() > 70;
        if (across > 1 && across <= (isLong ? 3 : MOST_COLUMNS) && rows <= MOST_ROWS) {
            return new Drawn(
                    List.of(figure(
                            "", across, IntStream.range(0, panels).boxed().toList(), true)),
                    0);
        }
        // Otherwise each column of the grid, such as the responses to one shock, gets figures of its own.
        int pointsInPanel = Math.min(array.size() / panels, Palette.CATEGORIES.size() * along.size());
        int budget = Math.max(1, Math.min(MOST_PANELS, MOST_POINTS / pointsInPanel));
        int columns = Math.min(
                rows, isLong && (rows != 3 || plot instanceof StackedBars) ? 2 : rows == 4 || rows > 9 ? 4 : 3);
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
                figures.add(figure(
                        name,
                        columns,
                        IntStream.range(from, to)
                                .mapToObj(row -> row * across + offset)
                                .toList(),
                        false));
                drawn += to - from;
            }
        }
        return new Drawn(figures, panels - drawn);
    }

    private Figure figure(String part, int columns, List<Integer> indices, boolean subtitled) {
        int width = Math.min(columns == 1 ? 560 : 480, Math.max(190, PAGE_WIDTH / columns));
        int height = Math.min(220, width * 11 / 20 + 45) + (subtitled ? 8 : 0);
        int across = leading.stream().skip(1).mapToInt(Axis::size).reduce(1, Math::multiplyExact);
        int slots = plot.labels().size();
        List<Panel> panels = new ArrayList<>();
        for (int index : indices) {
            Panel panel = new Panel(
                    width,
                    height,
                    slots,
                    leading.isEmpty() ? "" : wording.phrase(leading.get(0), index / across),
                    subtitled || across == 1 ? subtitle(index % across) : "");
            plot.draw(index, panel);
            panels.add(panel);
        }
        return new Figure(part, columns, panels, plot, Wording.words(along.name()));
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

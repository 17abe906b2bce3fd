package org.svarkit.workbench;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.common.chart.Figure;
import org.svarkit.common.chart.Panel;
import org.svarkit.common.chart.Svg;

/**
 * A figure as the page shows it: panels that fill a given width, each with the marks of an SVG element and its values.
 *
 * @param part which of an array's figures this is
 * @param plot the left, top, right and bottom of each panel's plot
 * @param labels along the horizontal axis, whose name is {@code axis}
 */
record PanelGrid(
        String part,
        int columns,
        double width,
        double height,
        List<Double> plot,
        String axis,
        List<String> labels,
        List<Tile> panels,
        List<Key> legend,
        List<String> notes,
        String font,
        String background) {
    private static final int NARROWEST = 175;
    private static final int PIXELS_FOR_A_DATE = 3;
    private static final int WIDE_ENOUGH = 420;
    private static final int WIDEST = 760;

    record Tile(String name, String marks, List<List<Object>> readings) {}

    record Key(String label, String marks) {}

    static PanelGrid of(Figure figure, int room) {
        Figure.Contents contents = figure.contents();
        int fit = Math.max(
                1,
                room
                        / Math.max(
                                NARROWEST,
                                Math.min(
                                        WIDE_ENOUGH,
                                        PIXELS_FOR_A_DATE * figure.labels().size())));
        int columns = Math.min(contents.columns(), fit);
        // Rows that wrap evenly keep a variable's panels together.
        while (columns > 2 && contents.columns() % columns != 0) {
            columns--;
        }
        Figure.Tiles tiles = figure.tiles(Math.min(WIDEST, Math.max(NARROWEST, room / columns)));
        return new PanelGrid(
                contents.part(),
                columns,
                tiles.width(),
                tiles.height(),
                List.of((double) Panel.LEFT, tiles.top(), tiles.width() - Panel.RIGHT, tiles.bottom()),
                contents.axis(),
                figure.labels(),
                IntStream.range(0, contents.panels().size())
                        .mapToObj(k -> new Tile(
                                contents.panels().get(k).name(),
                                Svg.elements(tiles.marks().get(k)),
                                contents.panels().get(k).readings()))
                        .toList(),
                contents.legend().stream()
                        .map(key -> new Key(key.label(), Svg.elements(key.swatch())))
                        .toList(),
                figure.notes(),
                figure.theme().font(),
                figure.theme().background());
    }
}

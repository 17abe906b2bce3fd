package org.svarkit.common.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.svarkit.api.InputException;

/** A grid of panels with a legend and notes: one drawing for a file, or panels one by one for a page, where they reflow. */
public final class Figure {
    static final double PIXELS_IN_A_CENTIMETRE = 96 / 2.54;
    private static final int MARGIN = 8;
    private static final int LEAST_PLOT_WIDTH = 50;
    private static final int LEAST_PLOT_HEIGHT = 32;
    private static final int MOST_CUTS_NAMED = 3;

    /**
     * @param part which of an array's figures this is; empty if it has one
     * @param axis the name of the horizontal axis
     */
    public record Contents(
            String title, String part, int columns, List<Panel> panels, List<LegendKey> legend, String axis) {}

    /** The marks of each panel, all of one size. The plots lie between {@code top} and {@code bottom}. */
    public record Tiles(double width, double height, double top, double bottom, List<List<Mark>> marks) {}

    private final Contents contents;
    private final Panel.Frame frame;
    private final Theme theme;
    private final FigureOptions options;
    private final int widthOnPage;
    private final double scale;
    private final double width;
    private final List<String> notes = new ArrayList<>();

    /** @param widthOnPage of one panel */
    Figure(Contents contents, Panel.Frame frame, FigureOptions options, int widthOnPage, double usualWidth) {
        this.contents = contents;
        this.frame = frame;
        this.theme = frame.theme();
        this.options = options;
        this.widthOnPage = widthOnPage;
        this.scale = theme.fontSize() / Theme.PLAIN_SIZE;
        this.width = options.width().map(this::units).orElse(usualWidth / Math.min(1, scale));
        List<String> cuts = contents.panels().stream()
                .map(Panel::cut)
                .filter(cut -> !cut.isEmpty())
                .toList();
        if (!cuts.isEmpty()) {
            notes.add("The axis is cut at the arrowheads"
                    + (cuts.size() > MOST_CUTS_NAMED
                            ? ", in " + cuts.size() + " panels."
                            : ": " + String.join("; ", cuts) + "."));
        }
        if (contents.panels().stream().anyMatch(Panel::isUnbounded)) {
            notes.add("An arrowhead marks a band that goes on without bound.");
        }
        notes.addAll(options.captions().footnotes());
    }

    public Contents contents() {
        return contents;
    }

    public FigureOptions options() {
        return options;
    }

    public Theme theme() {
        return theme;
    }

    /** The labels along the horizontal axis. */
    public List<String> labels() {
        return frame.labels();
    }

    public List<String> notes() {
        return notes;
    }

    /** The panels at a size that suits a screen. */
    public Tiles tiles() {
        return tiles(widthOnPage);
    }

    public Tiles tiles(int panelWidth) {
        return tiles(panelWidth, usualHeight(panelWidth));
    }

    public Drawing drawing() {
        Canvas head = new Canvas();
        Canvas foot = new Canvas();
        double above = heading(head);
        double below = footer(foot);
        Tiles tiles = tiles(width / contents.columns(), panelHeight(above + below));
        double height = above + rows() * tiles.height() + below;
        Canvas canvas = new Canvas();
        canvas.box(0, 0, width, height).paint(Pen.fill(theme.background()));
        canvas.group(0, 0, head.marks());
        for (int i = 0; i < tiles.marks().size(); i++) {
            int row = i / contents.columns();
            canvas.group(
                    i % contents.columns() * tiles.width(),
                    above + row * tiles.height(),
                    tiles.marks().get(i));
        }
        canvas.group(0, height - below, foot.marks());
        return new Drawing(title(), width, height, scale, theme, canvas.marks());
    }

    /** Refuses a size at which the lettering would overlap. */
    void requireRoom() {
        double panelWidth = width / contents.columns();
        if (panelWidth < Panel.LEFT + Panel.RIGHT + LEAST_PLOT_WIDTH) {
            throw new InputException(
                    "width",
                    "the panels do not fit. Give at least "
                            + centimetres(contents.columns() * (Panel.LEFT + Panel.RIGHT + LEAST_PLOT_WIDTH))
                            + " cm, fewer 'columns' or a smaller font.");
        }
        double text = heading(new Canvas()) + footer(new Canvas());
        double least = top(panelWidth) + LEAST_PLOT_HEIGHT + foot();
        if (panelHeight(text) < least) {
            throw new InputException(
                    "height",
                    "the panels do not fit. Give at least " + centimetres(text + rows() * least)
                            + " cm, fewer panels or a smaller font.");
        }
        double dots = options.dpi() * scale / 96;
        if (options.formats().contains(FigureOptions.Format.PNG)
                && width * (text + rows() * panelHeight(text)) * dots * dots > 1e8) {
            throw new InputException(
                    "dpi", "the picture would have more than 100 million pixels. Lower the resolution or the size.");
        }
    }

    private double units(double centimetres) {
        return centimetres * PIXELS_IN_A_CENTIMETRE / scale;
    }

    private int centimetres(double units) {
        return (int) Math.ceil(units * scale / PIXELS_IN_A_CENTIMETRE);
    }

    private int rows() {
        return (contents.panels().size() + contents.columns() - 1) / contents.columns();
    }

    private String title() {
        return contents.part().isEmpty() ? contents.title() : contents.title() + ": " + contents.part();
    }

    private double top(double panelWidth) {
        return contents.panels().stream()
                .mapToDouble(panel -> panel.top(panelWidth))
                .max()
                .orElseThrow();
    }

    private double foot() {
        return contents.panels().get(0).foot();
    }

    private double usualHeight(double panelWidth) {
        return Math.round(top(panelWidth) + Math.max(90, Math.min(rows() > 2 ? 125 : 190, 0.5 * panelWidth)) + foot());
    }

    private double panelHeight(double text) {
        return options.height()
                .map(height -> (units(height) - text) / rows())
                .orElseGet(() -> usualHeight(width / contents.columns()));
    }

    private Tiles tiles(double panelWidth, double height) {
        double top = top(panelWidth);
        double bottom = height - foot();
        Map<Integer, String> ticks = Ticks.of(frame.labels(), (int) panelWidth - Panel.LEFT - Panel.RIGHT);
        return new Tiles(
                panelWidth,
                height,
                top,
                bottom,
                contents.panels().stream()
                        .map(panel -> panel.draw(panelWidth, top, bottom, ticks))
                        .toList());
    }

    /** Returns its height. */
    private double heading(Canvas canvas) {
        return paragraph(canvas, title(), new Lettering(14, true, theme.text()), 2) + 2;
    }

    /** The legend and the notes; returns their height. */
    private double footer(Canvas canvas) {
        Lettering lettering = new Lettering(11, false, theme.text());
        double x = MARGIN;
        double y = 2;
        for (LegendKey key : contents.legend()) {
            String label = lettering.fitted(key.label(), width - 2 * MARGIN - 27);
            double length = 27 + lettering.width(label);
            if (x > MARGIN && x + length > width - MARGIN) {
                x = MARGIN;
                y += 17;
            }
            canvas.group(x, y, key.swatch());
            canvas.text(x + 27, y + 10, label, lettering, Mark.Anchor.START);
            x += length + 14;
        }
        y += contents.legend().isEmpty() ? 0 : 16;
        for (String note : notes) {
            y = paragraph(canvas, note, new Lettering(10, false, theme.muted()), y);
        }
        return y + 2;
    }

    /** Returns where it ends. */
    private double paragraph(Canvas canvas, String text, Lettering lettering, double from) {
        double y = from;
        for (String line : lettering.wrapped(text, width - 2 * MARGIN)) {
            y += 1.35 * lettering.size();
            canvas.text(MARGIN, y - 0.25 * lettering.size(), line, lettering, Mark.Anchor.START);
        }
        return y;
    }
}

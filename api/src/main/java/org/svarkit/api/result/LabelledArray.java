package org.svarkit.api.result;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;

/**
 * Immutable numbers that say enough about themselves to be exported and charted. Cells are numbered with the last
 * axis running fastest. A missing number is NaN.
 */
public final class LabelledArray {
    private final List<Axis> axes;
    private final double[] values;
    private final List<Band> bands;
    private final Display display;
    private final boolean uncertain;
    private final Notes notes;

    /** What is known of an array while its run lasts, and is not stored with it. */
    private record Notes(Optional<Measure> measure, Optional<PathErrors> errors, Optional<ArrayDraws> draws) {
        static final Notes NONE = new Notes(Optional.empty(), Optional.empty(), Optional.empty());
    }

    /**
     * How to show an array.
     *
     * @param chart the kind of chart
     * @param title empty to use the array's key
     * @param overlay the key of an array beside this one to draw with it, such as the data over their decomposition
     */
    public record Display(Chart chart, String title, Optional<String> overlay) {}

    /** The value at a position on each of four axes, all counted from 0. */
    @FunctionalInterface
    public interface Element {
        /** The value at this place. */
        double at(int first, int second, int third, int fourth);
    }

    private LabelledArray(
            List<Axis> axes, double[] values, List<Band> bands, Display display, boolean uncertain, Notes notes) {
        long cells = 1;
        for (Axis axis : axes) {
            cells *= axis.size();
        }
        if (axes.isEmpty() || cells != values.length) {
            throw new IllegalArgumentException(values.length + " values for axes with " + cells + " cells");
        }
        for (Band band : bands) {
            if (band.size() != cells) {
                throw new IllegalArgumentException("a band has " + band.size() + " cells, its array " + cells);
            }
        }
        this.axes = axes;
        this.values = values;
        this.bands = bands;
        this.display = display;
        this.uncertain = uncertain;
        this.notes = notes;
    }

    /** Copies values whose last axis runs fastest. */
    public static LabelledArray of(double[] values, Axis... axes) {
        return adopt(values.clone(), axes);
    }

    /** Takes over a large array without a copy. The caller must not write to it again. */
    public static LabelledArray adopt(double[] values, Axis... axes) {
        return new LabelledArray(
                List.of(axes), values, List.of(), new Display(Chart.TABLE, "", Optional.empty()), false, Notes.NONE);
    }

    /** A matrix with labels for its rows and columns. */
    public static LabelledArray of(Matrix values, Axis rows, Axis columns) {
        return of(values.toArray(), rows, columns);
    }

    /** A cube with labels for its three axes. */
    public static LabelledArray of(Cube values, Axis rows, Axis columns, Axis layers) {
        return of(rows, columns, layers, values::get);
    }

    /** Tabulates a function of the position on each axis: {@code of(variables, dates, (i, t) -> …)}. */
    public static LabelledArray of(Axis first, Axis second, Matrix.Element element) {
        return adopt(tabulate(1, 1, first.size(), second.size(), (a, b, i, j) -> element.at(i, j)), first, second);
    }

    /** Tabulates a function of the position on each axis: {@code of(variables, shocks, horizons, (i, j, h) -> …)}. */
    public static LabelledArray of(Axis first, Axis second, Axis third, Cube.Element element) {
        double[] values = tabulate(1, first.size(), second.size(), third.size(), (a, i, j, h) -> element.at(i, j, h));
        return adopt(values, first, second, third);
    }

    /** Tabulates a function of the position on each axis. */
    public static LabelledArray of(Axis first, Axis second, Axis third, Axis fourth, Element element) {
        double[] values = tabulate(first.size(), second.size(), third.size(), fourth.size(), element);
        return adopt(values, first, second, third, fourth);
    }

    private static double[] tabulate(int first, int second, int third, int fourth, Element element) {
        double[] values = new double[Math.toIntExact((long) first * second * third * fourth)];
        int cell = 0;
        for (int i = 0; i < first; i++) {
            for (int j = 0; j < second; j++) {
                for (int k = 0; k < third; k++) {
                    for (int h = 0; h < fourth; h++) {
                        values[cell++] = element.at(i, j, k, h);
                    }
                }
            }
        }
        return values;
    }

    /** The same array with a hint for the report. Without one it is a table. */
    public LabelledArray shownAs(Chart chart, String title) {
        return shownAs(new Display(chart, title, Optional.empty()));
    }

    /** The same array with a hint that may name an overlay. */
    public LabelledArray shownAs(Display newDisplay) {
        return new LabelledArray(axes, values, bands, newDisplay, uncertain, notes);
    }

    /** Asks inference for bands: the array is then computed again in every draw. */
    public LabelledArray uncertain() {
        return new LabelledArray(axes, values, bands, display, true, notes);
    }

    /** The same array with these bands in place of any others. */
    public LabelledArray withBands(List<Band> newBands) {
        return new LabelledArray(axes, values, List.copyOf(newBands), display, uncertain, notes);
    }

    /** The same axes and display with other values and no bands. */
    public LabelledArray withValues(double[] newValues) {
        return new LabelledArray(
                axes,
                newValues.clone(),
                List.of(),
                display,
                uncertain,
                new Notes(notes.measure, Optional.empty(), Optional.empty()));
    }

    /** Says what the numbers are. Without this the engine tells it from the axes and the chart. */
    public LabelledArray measuring(Measure measure) {
        return noting(new Notes(Optional.of(measure), notes.errors, notes.draws));
    }

    /** The same array with the distribution behind its own bands. */
    public LabelledArray withErrors(PathErrors errors) {
        return noting(new Notes(notes.measure, Optional.of(errors), notes.draws));
    }

    /** The same array with the draws behind its bands. */
    public LabelledArray withDraws(ArrayDraws draws) {
        return noting(new Notes(notes.measure, notes.errors, Optional.of(draws)));
    }

    private LabelledArray noting(Notes more) {
        return new LabelledArray(axes, values, bands, display, uncertain, more);
    }

    /** What {@link #measuring} said, if it was called. */
    public Optional<Measure> measure() {
        return notes.measure;
    }

    /** What {@link #withErrors} gave, if it was called. */
    public Optional<PathErrors> errors() {
        return notes.errors;
    }

    /** The draws behind its bands, if an exporter or its output asked for them. Stored results have none. */
    public Optional<ArrayDraws> draws() {
        return notes.draws;
    }

    /** The axes; the last runs fastest. */
    public List<Axis> axes() {
        return axes;
    }

    /** One for each level; empty if it has none. */
    public List<Band> bands() {
        return bands;
    }

    /** How to show it. */
    public Display display() {
        return display;
    }

    /** Whether it has asked inference for bands. */
    public boolean isUncertain() {
        return uncertain;
    }

    /** The number of cells. */
    public int size() {
        return values.length;
    }

    /** The number in a cell, counted from 0. */
    public double value(int cell) {
        return values[cell];
    }

    /** The value at one label of each axis: {@code get("growth", "monetary", 4)}. */
    public double get(Object... labels) {
        return values[cell(labels)];
    }

    /** The cell at one label of each axis. */
    public int cell(Object... labels) {
        if (labels.length != axes.size()) {
            throw new InputException("give one label for each of the axes "
                    + Names.list(axes.stream().map(Axis::name).toList()) + ".");
        }
        int cell = 0;
        for (int i = 0; i < labels.length; i++) {
            cell = cell * axes.get(i).size() + axes.get(i).indexOf(labels[i]);
        }
        return cell;
    }

    /** The value at one position on each axis, counted from 0: {@code at(variable, shock, horizon)}. */
    public double at(int... positions) {
        return values[cellAt(positions)];
    }

    /** The cell at one position on each axis, counted from 0. */
    public int cellAt(int... positions) {
        if (positions.length != axes.size()) {
            throw new IllegalArgumentException(positions.length + " positions for the axes " + this);
        }
        int cell = 0;
        for (int i = 0; i < positions.length; i++) {
            int size = axes.get(i).size();
            cell = cell * size + Objects.checkIndex(positions[i], size);
        }
        return cell;
    }

    /** The position of a cell on each axis: the inverse of {@link #cellAt}. */
    public int[] positions(int cell) {
        int[] positions = new int[axes.size()];
        int rest = Objects.checkIndex(cell, values.length);
        for (int i = positions.length - 1; i >= 0; i--) {
            positions[i] = rest % axes.get(i).size();
            rest /= axes.get(i).size();
        }
        return positions;
    }

    /**
     * The position of a cell on the first axis of a name.
     *
     * @throws InputException if there is no such axis
     */
    public int position(int cell, String axis) {
        return positions(cell)[
                Names.indexOf("", "axis", axis, axes.stream().map(Axis::name).toList())];
    }

    /** The label of a cell on each axis. */
    public List<String> labels(int cell) {
        int[] positions = positions(cell);
        String[] labels = new String[positions.length];
        Arrays.setAll(labels, i -> axes.get(i).label(positions[i]));
        return List.of(labels);
    }

    /** A copy of all cells. */
    public double[] toArray() {
        return values.clone();
    }

    /** A copy of the cells from one up to another. */
    public double[] cells(int from, int to) {
        return Arrays.copyOfRange(values, from, to);
    }

    /** Writes all cells into an array, from an offset on. */
    public void copyTo(double[] target, int offset) {
        System.arraycopy(values, 0, target, offset, values.length);
    }

    @Override
    public String toString() {
        return axes.stream()
                .map(axis -> axis.name() + " " + axis.size())
                .toList()
                .toString();
    }
}

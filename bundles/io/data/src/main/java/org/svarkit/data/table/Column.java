package org.svarkit.data.table;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;

/** The numbers of one column as they are read, and the first cell in it that is text. */
final class Column {
    private final int position;
    private final String name;
    private double[] values = new double[16];
    private boolean hasNumber;
    private @Nullable String fault;

    Column(int position, String name) {
        this.position = position;
        this.name = name;
    }

    int position() {
        return position;
    }

    String name() {
        return name;
    }

    boolean hasNumber() {
        return hasNumber;
    }

    Optional<String> fault() {
        return Optional.ofNullable(fault);
    }

    void read(int index, Row row, Numerals numerals) {
        if (index == values.length) {
            // Slow growth keeps a large table near its own size in memory.
            values = Arrays.copyOf(values, index + index / 4 + 16);
        }
        double value = numerals.read(row, position);
        values[index] = value;
        if (!Double.isNaN(value)) {
            hasNumber = true;
        } else if (fault == null && !numerals.isMissing(row.cell(position))) {
            fault = numerals.fault(row, position, name);
            hasNumber |= Cells.isNumber(row.cell(position));
        }
        if (fault != null && hasNumber) {
            throw new InputException(fault);
        }
    }

    /** Adds one value to another. A missing one adds nothing. */
    void add(int from, int to) {
        values[to] =
                Double.isNaN(values[to]) ? values[from] : values[to] + (Double.isNaN(values[from]) ? 0 : values[from]);
    }

    /** Hands over the numbers, so that a table is never in memory twice. */
    double[] take() {
        double[] taken = values;
        values = new double[0];
        return taken;
    }
}

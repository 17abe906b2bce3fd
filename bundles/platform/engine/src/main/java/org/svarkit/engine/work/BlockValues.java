package org.svarkit.engine.work;

import java.nio.DoubleBuffer;
import org.jspecify.annotations.Nullable;

/** The values of a block's draws, cell by cell, wherever they are kept. */
public sealed interface BlockValues {
    /** Fills the target with one row. */
    void copyRow(int row, double[] target);

    /** Copies one cell of {@code length} rows, from this one on, to the target. */
    void copyCell(int cell, int row, double[] target, int offset, int length);

    /** The first rows, cell by cell. */
    default double[] first(int rows, int width) {
        if (this instanceof InMemory whole && whole.count() == rows) {
            return whole.values();
        }
        double[] values = new double[rows * width];
        for (int cell = 0; cell < width; cell++) {
            copyCell(cell, 0, values, cell * rows, rows);
        }
        return values;
    }

    record InMemory(double[] values, int count) implements BlockValues {
        @Override
        public void copyRow(int row, double[] target) {
            for (int cell = 0; cell < target.length; cell++) {
                target[cell] = values[cell * count + row];
            }
        }

        @Override
        public void copyCell(int cell, int row, double[] target, int offset, int length) {
            System.arraycopy(values, cell * count + row, target, offset, length);
        }
    }

    final class OnDisk implements BlockValues {
        private final Journal journal;
        private final long position;
        private final int count;
        private volatile @Nullable DoubleBuffer window;

        OnDisk(Journal journal, long position, int count) {
            this.journal = journal;
            this.position = position;
            this.count = count;
        }

        private DoubleBuffer values() {
            DoubleBuffer known = window;
            if (known == null) {
                known = journal.valuesAt(position);
                window = known;
            }
            return known;
        }

        @Override
        public void copyRow(int row, double[] target) {
            DoubleBuffer values = values();
            for (int cell = 0; cell < target.length; cell++) {
                target[cell] = values.get(cell * count + row);
            }
        }

        @Override
        public void copyCell(int cell, int row, double[] target, int offset, int length) {
            values().get(cell * count + row, target, offset, length);
        }
    }
}

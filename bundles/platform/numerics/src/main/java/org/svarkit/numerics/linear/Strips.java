package org.svarkit.numerics.linear;

/**
 * A matrix cut into strips of {@link #WIDTH} columns, each stored with all its rows. A product then reads memory in order
 * and at a constant stride, which lets the JIT drop its checks of bounds.
 */
public final class Strips {
    /** The columns in a strip. */
    public static final int WIDTH = Products.PADDING;

    /** Columns and rows of one pass, which stay in the first-level cache. */
    static final int PAIR = 2 * WIDTH;

    static final int DEPTH = 128;

    private final double[] cells;
    private final int run;

    /** All cells start as zero. */
    public Strips(int rows, int columns) {
        // An odd number of rows spreads the strips over the sets of the cache.
        run = (rows | 1) * WIDTH;
        cells = new double[Math.multiplyExact(Products.padded(columns) / WIDTH, run)];
    }

    /** Adds to four target rows the products of four columns of one matrix with some columns of another. */
    interface Kernel {
        void addFour(
                Strips left,
                int first,
                Strips right,
                Products.Span columns,
                Products.Span depth,
                double[][] targets,
                int shift);
    }

    /** The storage itself. */
    public double[] cells() {
        return cells;
    }

    /** Where an element lies in {@link #cells}. */
    public int at(int row, int column) {
        return column / WIDTH * run + row * WIDTH + column % WIDTH;
    }

    /** Fills a row with {@code count} values from an offset on. */
    public void setRow(int row, double[] values, int from, int count) {
        int column = 0;
        int at = row * WIDTH;
        for (; column + WIDTH <= count; column += WIDTH, at += run) {
            System.arraycopy(values, from + column, cells, at, WIDTH);
        }
        if (column < count) {
            System.arraycopy(values, from + column, cells, at, count - column);
        }
    }

    void setRows(double[][] rows, int first, int count, Products.Span columns) {
        for (int row = 0; row < count; row++) {
            setRow(row, rows[first + row], columns.from(), columns.length());
        }
    }

    void setColumn(int column, double[] values, int from, int count) {
        int at = at(0, column);
        for (int row = 0; row < count; row++) {
            cells[at + row * WIDTH] = values[from + row];
        }
    }

    /**
     * Adds X'X over the first rows to the upper triangle of the targets, and to some cells near the diagonal below it.
     *
     * @param targets square, as wide as the padded columns
     * @param onVectors whether vector code is worth compiling; the result is the same
     */
    public void addSquare(int rows, double[][] targets, boolean onVectors) {
        Kernel kernel = onVectors ? Fastest.KERNEL : Strips::addPlainly;
        double[][] four = new double[4][];
        for (int from = 0; from < rows; from += DEPTH) {
            Products.Span depth = new Products.Span(from, Math.min(rows, from + DEPTH));
            for (int end = targets.length; end > 0; end -= PAIR) {
                Products.Span columns = new Products.Span(Math.max(0, end - PAIR), end);
                for (int first = 0; first < end; first += 4) {
                    System.arraycopy(targets, first, four, 0, 4);
                    kernel.addFour(this, first, this, columns, depth, four, 0);
                }
            }
        }
    }

    /** Adds this' · right to a block of the targets, whose rows are whole fours and whose columns are whole strips. */
    void addCrossProduct(Strips right, int depth, double[][] targets, Products.Span rows, Products.Span columns) {
        Products.Span steps = new Products.Span(0, depth);
        Products.Span all = new Products.Span(0, columns.length());
        double[][] four = new double[4][];
        for (int row = rows.from(); row < rows.to(); row += 4) {
            System.arraycopy(targets, row, four, 0, 4);
            Fastest.KERNEL.addFour(this, row - rows.from(), right, all, steps, four, columns.from());
        }
    }

    private static void addPlainly(
            Strips left,
            int first,
            Strips right,
            Products.Span columns,
            Products.Span depth,
            double[][] targets,
            int shift) {
        for (int j = columns.from(); j < columns.to(); j += 2) {
            tile(
                    left.cells,
                    left.at(depth.from(), first),
                    right.cells,
                    right.at(depth.from(), j),
                    depth.length(),
                    targets,
                    shift + j);
        }
    }

    private static void tile(double[] left, int a, double[] right, int b, int length, double[][] targets, int column) {
        double x0 = targets[0][column];
        double y0 = targets[0][column + 1];
        double x1 = targets[1][column];
        double y1 = targets[1][column + 1];
        double x2 = targets[2][column];
        double y2 = targets[2][column + 1];
        double x3 = targets[3][column];
        double y3 = targets[3][column + 1];
        for (int k = 0; k < length; k++) {
            double x = right[b + k * WIDTH];
            double y = right[b + k * WIDTH + 1];
            double factor = left[a + k * WIDTH];
            x0 = Fused.multiplyAdd(x, factor, x0);
            y0 = Fused.multiplyAdd(y, factor, y0);
            factor = left[a + k * WIDTH + 1];
            x1 = Fused.multiplyAdd(x, factor, x1);
            y1 = Fused.multiplyAdd(y, factor, y1);
            factor = left[a + k * WIDTH + 2];
            x2 = Fused.multiplyAdd(x, factor, x2);
            y2 = Fused.multiplyAdd(y, factor, y2);
            factor = left[a + k * WIDTH + 3];
            x3 = Fused.multiplyAdd(x, factor, x3);
            y3 = Fused.multiplyAdd(y, factor, y3);
        }
        targets[0][column] = x0;
        targets[0][column + 1] = y0;
        targets[1][column] = x1;
        targets[1][column + 1] = y1;
        targets[2][column] = x2;
        targets[2][column + 1] = y2;
        targets[3][column] = x3;
        targets[3][column + 1] = y3;
    }

    /** Loaded on first use. */
    private static final class Fastest {
        static final Kernel KERNEL = Products.onVectors() ? new VectorStrips() : Strips::addPlainly;
    }
}

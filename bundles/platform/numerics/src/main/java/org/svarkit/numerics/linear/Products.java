package org.svarkit.numerics.linear;

/**
 * Large matrix products on arrays of rows. The vector code and the plain loops add in the same order and round alike,
 * so the choice between them never shows in a result.
 */
public final class Products {
    /** Callers pad their rows to a multiple of this, since the last few columns take the plain loops. */
    public static final int PADDING = 8;

    /** Sources of one pass, whose strips stay in the first-level cache. */
    private static final int DEPTH = 96;

    /** From this size in each direction, copying the operands into {@link Strips} pays. */
    private static final int WORTH_PACKING = 48;

    /** Target rows of one pass, whose packed factors stay in the second-level cache. */
    private static final int PACKED_ROWS = 256;

    private Products() {}

    /**
     * A range of indices, without its end.
     *
     * @param from the first index
     * @param to one past the last
     */
    public record Span(int from, int to) {
        int length() {
            return to - from;
        }
    }

    /** Adds to four target rows what {@link #add} would. Returns the first column that it left out. */
    interface Kernel {
        int addFour(double[][] targets, double[][] factors, int row, double[][] sources, Span depth, Span columns);
    }

    /** targets[i][j] += Σ_k factors[i][k] · sources[k][j]. No target may be among the sources that are read. */
    public static void add(
            double[][] targets, double[][] factors, double[][] sources, Span rows, Span depth, Span columns) {
        if (Math.min(rows.length(), columns.length()) < WORTH_PACKING
                || depth.length() < WORTH_PACKING / 2
                || !onVectors()) {
            addInPlace(targets, factors, sources, rows, depth, columns);
            return;
        }
        Span fours = new Span(rows.from(), rows.to() - rows.length() % 4);
        Span strips = new Span(columns.from(), columns.to() - columns.length() % PADDING);
        addPacked(targets, factors, sources, fours, depth, strips);
        addInPlace(targets, factors, sources, fours, depth, new Span(strips.to(), columns.to()));
        addInPlace(targets, factors, sources, new Span(fours.to(), rows.to()), depth, columns);
    }

    private static void addPacked(
            double[][] targets, double[][] factors, double[][] sources, Span rows, Span depth, Span columns) {
        int most = Math.min(Strips.DEPTH, depth.length());
        Strips left = new Strips(most, Math.min(PACKED_ROWS, rows.length()));
        Strips right = new Strips(most, Strips.PAIR);
        for (int first = depth.from(); first < depth.to(); first += most) {
            int count = Math.min(most, depth.to() - first);
            for (int row = rows.from(); row < rows.to(); row += PACKED_ROWS) {
                Span band = new Span(row, Math.min(rows.to(), row + PACKED_ROWS));
                for (int i = row; i < band.to(); i++) {
                    left.setColumn(i - row, factors[i], first, count);
                }
                for (int column = columns.from(); column < columns.to(); column += Strips.PAIR) {
                    Span pair = new Span(column, Math.min(columns.to(), column + Strips.PAIR));
                    right.setRows(sources, first, count, pair);
                    left.addCrossProduct(right, count, targets, band, pair);
                }
            }
        }
    }

    private static void addInPlace(
            double[][] targets, double[][] factors, double[][] sources, Span rows, Span depth, Span columns) {
        for (int first = depth.from(); first < depth.to(); first += DEPTH) {
            Span part = new Span(first, Math.min(depth.to(), first + DEPTH));
            for (int row = rows.from(); row < rows.to(); row += 4) {
                int done = row + 4 <= rows.to()
                        ? Fastest.KERNEL.addFour(targets, factors, row, sources, part, columns)
                        : columns.from();
                for (int i = row; i < Math.min(rows.to(), row + 4) && done < columns.to(); i++) {
                    addPlainly(targets[i], factors[i], sources, part, done, columns.to());
                }
            }
        }
    }

    private static void addPlainly(
            double[] target, double[] factors, double[][] sources, Span depth, int from, int to) {
        int k = depth.from();
        for (; k + 3 < depth.to(); k += 4) {
            double a = factors[k];
            double b = factors[k + 1];
            double c = factors[k + 2];
            double d = factors[k + 3];
            double[] first = sources[k];
            double[] second = sources[k + 1];
            double[] third = sources[k + 2];
            double[] fourth = sources[k + 3];
            for (int j = from; j < to; j++) {
                double half = Fused.multiplyAdd(b, second[j], Fused.multiplyAdd(a, first[j], target[j]));
                target[j] = Fused.multiplyAdd(d, fourth[j], Fused.multiplyAdd(c, third[j], half));
            }
        }
        for (; k < depth.to(); k++) {
            double factor = factors[k];
            double[] source = sources[k];
            for (int j = from; j < to; j++) {
                target[j] = Fused.multiplyAdd(factor, source[j], target[j]);
            }
        }
    }

    /** The least width from this one on that fills whole vectors. */
    public static int padded(int columns) {
        return (columns + PADDING - 1) / PADDING * PADDING;
    }

    static boolean onVectors() {
        return Fastest.KERNEL != Fastest.NONE;
    }

    /** Loaded on first use. */
    private static final class Fastest {
        static final Kernel NONE = (targets, factors, row, sources, depth, columns) -> columns.from();
        static final Kernel KERNEL = load();

        private static Kernel load() {
            try {
                return System.getProperty("svarkit.vector", "").equals("false") || !Fused.IS_NATIVE
                        ? NONE
                        : new VectorProducts();
            } catch (LinkageError noVectorModule) {
                return NONE;
            }
        }
    }
}

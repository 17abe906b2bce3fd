package org.svarkit.numerics.linear;

import java.util.stream.IntStream;
import org.svarkit.api.Matrix;

/** The distinct elements of symmetric matrices. */
public final class Vech {
    private Vech() {}

    /** vech(w w') at each date. */
    public static Matrix products(Matrix series) {
        return Matrix.ofRows(IntStream.range(0, series.rows())
                .mapToObj(t -> of(series.columns(), (i, j) -> series.get(t, i) * series.get(t, j)))
                .toArray(double[][]::new));
    }

    /** The lower triangle, row by row. */
    public static double[] of(int size, Matrix.Element element) {
        double[] values = new double[size * (size + 1) / 2];
        for (int i = 0, cell = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                values[cell++] = element.at(i, j);
            }
        }
        return values;
    }
}

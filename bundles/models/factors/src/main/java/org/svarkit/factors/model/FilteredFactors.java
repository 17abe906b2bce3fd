package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;
import org.svarkit.factors.panel.Components;
import org.svarkit.factors.panel.Gaps;
import org.svarkit.factors.panel.Vectors;

/**
 * Principal components of series that are each cleared of their own lags, and the lags given the components, by turns
 * (Stock and Watson 2005; Kilian and Lütkepohl 2017, section 16.1.2). Before the sample a series stands at its mean.
 */
record FilteredFactors(int count, int ownLags) implements Factors.Extraction {
    private static final int MOST_ROUNDS = 1000;
    private static final double TOLERANCE = 1e-7;

    @Override
    public Factors of(double[][] rows) {
        int size = rows[0].length;
        double[][] filled = Gaps.filled(rows, size, count);
        double[][] series = Vectors.columns(filled, size);
        Matrix none = Matrix.zeros(rows.length, 0);
        Measurement measurement = Measurement.regress(series, none, ownLags);
        double before = Double.POSITIVE_INFINITY;
        for (int round = 1; ; round++) {
            double[][] filtered =
                    measurement.withLoadings(Matrix.zeros(size, 0)).residuals(filled, none);
            Components components = Components.of(Vectors.columns(filtered, rows.length), count);
            measurement = Measurement.regress(series, components.factors(), ownLags);
            double left =
                    components.total() - Arrays.stream(components.eigenvalues()).sum();
            if (before - left <= TOLERANCE * components.total() || round == MOST_ROUNDS) {
                return new Factors(
                        components.factors(),
                        measurement,
                        Optional.empty(),
                        Findings.EMPTY.with("iterations", round).with("converged", round < MOST_ROUNDS));
            }
            before = left;
        }
    }
}

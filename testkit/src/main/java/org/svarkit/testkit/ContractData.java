package org.svarkit.testkit;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;

/** The data of the contract tests. */
final class ContractData {
    private ContractData() {}

    /** 300 quarters of a stable VAR(1) in y1, y2 and y3, and an instrument z for its first shock. */
    static Dataset stable(long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        double[][] rows = new double[300][4];
        for (int t = 1; t < rows.length; t++) {
            double[] w = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
            double[] y = rows[t - 1];
            rows[t] = new double[] {
                0.5 * y[0] + 0.1 * y[2] + w[0] + 0.2 * w[1],
                0.2 * y[0] + 0.4 * y[1] + 0.5 * w[0] + w[1] - 0.3 * w[2],
                -0.2 * y[1] + 0.6 * y[2] - 0.4 * w[0] + 0.3 * w[1] + w[2],
                w[0] + random.nextGaussian()
            };
        }
        return Dataset.of(Period.quarter(1950, 1), List.of("y1", "y2", "y3", "z"), Matrix.ofRows(rows));
    }

    static Dataset rescaled(Dataset data, List<String> names, double[] units) {
        Dataset rescaled = data;
        for (int i = 0; i < units.length; i++) {
            Series series = data.get(names.get(i));
            double unit = units[i];
            rescaled = rescaled.with(Series.of(series.name(), series.dates(), row -> unit * series.get(row)));
        }
        return rescaled;
    }
}

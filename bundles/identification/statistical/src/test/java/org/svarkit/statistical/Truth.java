package org.svarkit.statistical;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;

/** A VAR(1) in y1, y2 and y3 with a known impact matrix, and shocks of any law. */
final class Truth {
    static final Matrix IMPACT =
            Matrix.ofRows(new double[] {1, 0.4, 0}, new double[] {-0.5, 1, 0.3}, new double[] {0.3, -0.4, 1});
    static final Matrix SLOPES =
            Matrix.ofRows(new double[] {0.5, 0.1, 0}, new double[] {0, 0.4, 0.1}, new double[] {0.2, 0, 0.3});
    static final double[] RELATIVE = {9, 3, 0.5};
    static final String MODEL = """
                "model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 1}""";

    /** The shocks at a date. Dates are asked for in order. */
    interface Law {
        double[] at(int date, Random random);
    }

    private Truth() {}

    /** Quarters from the year 1000. */
    static Dataset data(long seed, int dates, Law law) {
        Random random = new Random(seed * 7919 + 13);
        double[][] path = new double[dates][3];
        for (int t = 0; t < dates; t++) {
            double[] shocks = law.at(t, random);
            for (int i = 0; i < 3; i++) {
                for (int j = 0; j < 3; j++) {
                    path[t][i] += IMPACT.get(i, j) * shocks[j] + (t == 0 ? 0 : SLOPES.get(i, j) * path[t - 1][j]);
                }
            }
        }
        return Dataset.of(Period.quarter(1000, 1), Simulated.names("y", 3), Matrix.ofRows(path));
    }

    static String date(int row) {
        return "\"" + Period.quarter(1000, 1).plus(row) + "\"";
    }

    static double[] gaussian(Random random, IntToDoubleFunction variance) {
        return IntStream.range(0, 3)
                .mapToDouble(k -> Math.sqrt(variance.applyAsDouble(k)) * random.nextGaussian())
                .toArray();
    }

    /** Regimes of equal length; the first has unit variances. */
    static Dataset breaks(long seed, int length, double[]... later) {
        return data(
                seed,
                length * (1 + later.length),
                (t, random) -> gaussian(random, k -> t < length ? 1 : later[t / length - 1][k]));
    }

    static double student(Random random, int degrees) {
        return random.nextGaussian()
                * Math.sqrt((degrees - 2)
                        / IntStream.range(0, degrees)
                                .mapToDouble(i -> Math.pow(random.nextGaussian(), 2))
                                .sum());
    }

    static Dataset heavyTails(long seed, int dates) {
        return data(
                seed, dates, (t, random) -> new double[] {student(random, 4), student(random, 5), student(random, 6)});
    }

    static Dataset skewed(long seed, int dates) {
        return data(
                seed,
                dates,
                (t, random) -> IntStream.range(0, 3)
                        .mapToDouble(k -> random.nextExponential() - 1)
                        .toArray());
    }

    /** The first {@code rank} shocks have GARCH, with arch 0.3 − 0.08k and garch 0.6. */
    static Dataset garch(long seed, int dates, int rank) {
        double[] variances = {1, 1, 1};
        return data(seed, dates, (t, random) -> {
            double[] shocks = gaussian(random, k -> variances[k]);
            for (int k = 0; k < rank; k++) {
                double arch = 0.3 - 0.08 * k;
                variances[k] = 0.4 - arch + arch * shocks[k] * shocks[k] + 0.6 * variances[k];
            }
            return shocks;
        });
    }

    /** The chain stays in its calm regime and in its other with these probabilities. */
    static Dataset switching(long seed, int dates, double calm, double other) {
        boolean[] isCalm = {true};
        return data(seed, dates, (t, random) -> {
            isCalm[0] = random.nextDouble() < (isCalm[0] ? calm : 1 - other);
            return gaussian(random, k -> isCalm[0] ? 1 : RELATIVE[k]);
        });
    }

    static Results run(Dataset data, String scheme, String rest) {
        return Runs.run(data, MODEL + ", \"identification\": {\"method\": " + scheme + "}, " + rest);
    }

    static Results run(Dataset data, String scheme) {
        return run(data, scheme, "\"outputs\": []");
    }

    static Findings identify(Dataset data, String scheme) {
        return run(data, scheme).findings().group("identification");
    }

    static Matrix matrix(LabelledArray array) {
        int rows = array.axes().get(0).size();
        return Matrix.rowMajor(rows, array.size() / rows, array.toArray());
    }

    /** Each expected column is among those found, with either sign. */
    static void assertColumns(Matrix expected, LabelledArray impact, double tolerance) {
        Matrix found = matrix(impact);
        for (int k = 0; k < expected.columns(); k++) {
            double[] wanted = expected.column(k);
            double least = IntStream.range(0, 2 * found.columns())
                    .mapToDouble(j -> IntStream.range(0, wanted.length)
                            .mapToDouble(i -> Math.abs(wanted[i] - (j % 2 == 0 ? 1 : -1) * found.get(i, j / 2)))
                            .max()
                            .orElseThrow())
                    .min()
                    .orElseThrow();
            assertEquals(0, least, tolerance, "column " + k + " of " + expected + " in " + found);
        }
    }

    static double pValue(Findings findings, String table, Object test) {
        return findings.array(table).get(test, "p_value");
    }
}

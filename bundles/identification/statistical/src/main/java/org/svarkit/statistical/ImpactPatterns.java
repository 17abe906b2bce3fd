package org.svarkit.statistical;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.linear.Vech;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.statistical.distributions.RegimeSamples;

/**
 * The impact G in the first regime and G + C_m in each later one, with some elements given. A point holds the free
 * elements, each over its variable's standard deviation: those of G, then of each C_m.
 *
 * @param first NaN where free, as is {@code change}
 */
record ImpactPatterns(Matrix first, Matrix change, int regimes, double[] scales) {

    private static int free(Matrix pattern) {
        return (int) Arrays.stream(pattern.toArray()).filter(Double::isNaN).count();
    }

    int count() {
        return free(first) + (regimes - 1) * free(change);
    }

    /** The place in a point of each element of a regime's own pattern; −1 where it is given. */
    private int[] places(int regime) {
        int[] next = {regime == 0 ? 0 : free(first) + (regime - 1) * free(change)};
        return Arrays.stream((regime == 0 ? first : change).toArray())
                .mapToInt(value -> Double.isNaN(value) ? next[0]++ : -1)
                .toArray();
    }

    private Matrix own(double[] point, int regime) {
        int[] places = places(regime);
        int size = scales.length;
        return Matrix.of(
                size,
                size,
                (i, j) -> places[i * size + j] < 0
                        ? (regime == 0 ? first : change).get(i, j)
                        : scales[i] * point[places[i * size + j]]);
    }

    Matrix impact(double[] point, int regime) {
        return regime == 0 ? own(point, 0) : Algebra.plus(own(point, 0), own(point, regime));
    }

    /** The point whose free elements come from these impacts. */
    double[] near(List<Matrix> impacts) {
        double[] point = new double[count()];
        for (int m = 0; m < regimes; m++) {
            add(m == 0 ? impacts.get(0) : Algebra.minus(impacts.get(m), own(point, 0)), m, -1, point);
        }
        return point;
    }

    private void add(Matrix values, int regime, int scalePower, double[] point) {
        int[] places = places(regime);
        for (int i = 0, cell = 0; i < scales.length; i++) {
            for (int j = 0; j < scales.length; j++, cell++) {
                if (places[cell] >= 0) {
                    point[places[cell]] += values.get(i, j) * Math.pow(scales[i], scalePower);
                }
            }
        }
    }

    /** The rank condition, at generic values. */
    boolean identifies() {
        double[] generic = new SplittableRandom(1).doubles(count(), 0.5, 1.5).toArray();
        Matrix slopes = Curvature.jacobian(
                point -> IntStream.range(0, regimes)
                        .mapToObj(m -> impact(point, m))
                        .flatMapToDouble(impact -> Arrays.stream(
                                Vech.of(scales.length, (i, j) -> Subspaces.dot(impact.row(i), impact.row(j)))))
                        .toArray(),
                generic,
                count());
        return Subspaces.of(Subspaces.unitRows(slopes)).rank(1e-7) == count();
    }

    /** The Gaussian likelihood where the free diagonal elements are positive, which fixes the shocks' signs. */
    Objective likelihood(RegimeSamples known, Matrix residuals) {
        List<Matrix> covariances = known.covariances(residuals);
        int size = scales.length;
        return (point, gradient) -> {
            double value = 0;
            for (int m = 0; m < regimes; m++) {
                Matrix impact = impact(point, m);
                Optional<Cholesky> factor = Cholesky.of(Algebra.times(impact, impact.transpose()));
                if (factor.isEmpty()
                        || IntStream.range(0, size)
                                .anyMatch(k -> Double.isNaN(first.get(k, k)) && impact.get(k, k) <= 0)) {
                    return Double.NEGATIVE_INFINITY;
                }
                int dates = known.rows()[m].length;
                Matrix inverse = factor.get().inverse();
                Matrix ratio = Algebra.times(inverse, covariances.get(m));
                value -= dates
                        * (size * Math.log(2 * Math.PI)
                                + factor.get().logDeterminant()
                                + IntStream.range(0, size)
                                        .mapToDouble(i -> ratio.get(i, i))
                                        .sum())
                        / 2;
                Matrix byImpact = Algebra.scaled(
                        dates,
                        Algebra.times(Algebra.minus(ratio, Matrix.identity(size)), Algebra.times(inverse, impact)));
                add(byImpact, 0, 1, gradient);
                if (m > 0) {
                    add(byImpact, m, 1, gradient);
                }
            }
            return value;
        };
    }
}

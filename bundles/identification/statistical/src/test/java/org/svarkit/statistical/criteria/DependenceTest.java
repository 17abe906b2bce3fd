package org.svarkit.statistical.criteria;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

class DependenceTest {

    @Test
    void cramerVonMisesIsTheIntegralOverTheSquare() {
        double[][] shocks = {{0.1, 0.7, 0.3, 0.9}, {2, 1, 3, 4}};
        double[][] shares = {{0.2, 0.6, 0.4, 0.8}, {0.4, 0.2, 0.6, 0.8}};
        int cells = 500;
        double integral = IntStream.range(0, cells * cells)
                .mapToDouble(cell -> {
                    double u = (cell / cells + 0.5) / cells;
                    double v = (cell % cells + 0.5) / cells;
                    return Math.pow(
                            IntStream.range(0, 4)
                                                    .filter(t -> shares[0][t] <= u && shares[1][t] <= v)
                                                    .count()
                                            / 4.0
                                    - u * v,
                            2);
                })
                .average()
                .orElseThrow();
        assertEquals(integral, DependenceMeasure.CRAMER_VON_MISES.of(shocks), 1e-6);
    }

    /** E|x − x'||y − y'| + E|x − x'|·E|y − y'| − 2·E|x − x'||y − y''|, over distinct dates. */
    @Test
    void distanceCovarianceIsItsDefinition() {
        Random random = new Random(1);
        int dates = 9;
        double[][] shocks = Dense.rows(Matrix.of(3, dates, (k, t) -> random.nextInt(5)));
        double expected = 0;
        for (int k = 0; k < 3; k++) {
            double[] own = shocks[k];
            double[] next = shocks[(k + 1) % 3];
            double[] last = shocks[(k + 2) % 3];
            Matrix near = Matrix.of(dates, dates, (s, t) -> Math.abs(own[s] - own[t]));
            Matrix far = Matrix.of(dates, dates, (s, t) -> Math.hypot(next[s] - next[t], last[s] - last[t]));
            double pairs = dates * (dates - 1.0);
            double both = Subspaces.dot(near.toArray(), far.toArray());
            expected += both / pairs
                    + Arrays.stream(near.toArray()).sum()
                            * Arrays.stream(far.toArray()).sum()
                            / (pairs * pairs)
                    - 2 * (Arrays.stream(Algebra.times(near, far).toArray()).sum() - both) / (pairs * (dates - 2));
        }
        assertEquals(expected, DependenceMeasure.DISTANCE_COVARIANCE.of(shocks), 1e-12);
    }

    @Test
    void theSearchFindsTheBestAngleOfAGrid() {
        Random random = new Random(1);
        Matrix values = Algebra.times(
                Matrix.of(150, 2, (t, i) -> random.nextExponential()),
                Matrix.ofRows(new double[] {1, 0.5}, new double[] {-0.7, 1}));
        Dataset data = Dataset.of(Period.year(1800), List.of("a", "b"), values);
        LinearModel model = LagRegression.of(
                        new Design(data.names(), List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 0), 0)
                .model(150);
        Matrix white = Cholesky.ofResiduals(model.covariance())
                .whiten(model.residuals().transpose());
        double least = IntStream.range(0, 90)
                .mapToDouble(Math::toRadians)
                .map(angle -> DependenceMeasure.DISTANCE_COVARIANCE.of(Dense.rows(Algebra.times(
                        Matrix.ofRows(
                                new double[] {Math.cos(angle), -Math.sin(angle)},
                                new double[] {Math.sin(angle), Math.cos(angle)}),
                        white))))
                .min()
                .orElseThrow();
        assertEquals(
                least,
                new LeastDependent(DependenceMeasure.DISTANCE_COVARIANCE, 1)
                        .refine(model, Cholesky.ofResiduals(model.covariance()).lower())
                        .value(),
                1e-4);
    }
}

package org.svarkit.statistical.criteria;

import static org.junit.jupiter.api.Assertions.assertEquals;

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

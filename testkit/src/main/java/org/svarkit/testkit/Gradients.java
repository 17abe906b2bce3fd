package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

/** Compares an analytic gradient with differences, at a random point. */
public final class Gradients {

    private Gradients() {}

    /** A bivariate VAR(3) of noise, on which a likelihood can be built. */
    public static LinearModel model() {
        Random random = new Random(1);
        Dataset data = Dataset.of(
                Period.year(1900),
                List.of("a", "b"),
                Matrix.of(70, 2, (t, i) -> (1 + 3 * i) * random.nextGaussian() + t / 30));
        return LagRegression.of(
                        new Design(data.names(), List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 3), 3)
                .model(67);
    }

    /** Compares at a point of so many parameters, each within ±{@code spread}. */
    public static void assertExact(Objective objective, int count, double spread) {
        double[] point = new Random(2).doubles(count, -spread, spread).toArray();
        double[] gradient = new double[count];
        assertTrue(Double.isFinite(objective.at(point, gradient)));
        assertArrayEquals(
                Curvature.jacobian(at -> new double[] {objective.at(at, new double[count])}, point, count)
                        .toArray(),
                gradient,
                1e-4);
    }
}

package org.svarkit.timevarying;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.common.volatility.HiddenPath;
import org.svarkit.common.volatility.LogChiSquareMixture;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/** The steps that the chains with hidden paths share. */
class PathStepsTest {
    @Test
    void theLikelihoodOfAPathIsThatOfItsDenseCovariance() {
        Random random = new Random(1);
        int dates = 40;
        double[] values = Variates.normals(dates, random);
        // Precisions so large that the filter must rescale.
        double[] precisions = random.doubles(dates, -3, 20).map(Math::exp).toArray();
        HiddenPath path = new HiddenPath(dates);
        IntStream.range(0, dates).forEach(t -> path.observe(t, values[t], precisions[t]));
        for (double rho : new double[] {1, 0.8, -0.5}) {
            double[] variances = DoubleStream.iterate(2, before -> rho * rho * before + 0.7)
                    .limit(dates)
                    .toArray();
            Cholesky factor = Cholesky.ofResiduals(Matrix.of(
                    dates,
                    dates,
                    (s, t) -> Math.pow(rho, Math.abs(s - t)) * variances[Math.min(s, t)]
                            + (s == t ? 1 / precisions[t] : 0)));
            double length =
                    Subspaces.length(factor.whiten(Matrix.of(dates, 1, (t, j) -> values[t] - 0.4 * Math.pow(rho, t)))
                            .toArray());
            double halfLogDeterminant = IntStream.range(0, dates)
                    .mapToDouble(t -> Math.log(factor.lower().get(t, t) * Math.sqrt(precisions[t])))
                    .sum();
            assertEquals(
                    -halfLogDeterminant - length * length / 2,
                    path.logLikelihood(new HiddenPath.Law(0.4, 2, rho, 0.7)),
                    1e-8);
        }
    }

    /** Over gaps from log χ²(1), the components must have the weights of Kim, Shephard and Chib's Table 4. */
    @Test
    void componentsTakeTheirPublishedWeights() {
        RandomGenerator random = new SplittableRandom(1);
        double[] shares = new double[7];
        for (int draw = 0; draw < 500_000; draw++) {
            shares[LogChiSquareMixture.component(Math.log(Math.pow(random.nextGaussian(), 2)), random.nextDouble())] +=
                    2e-6;
        }
        assertArrayEquals(new double[] {0.0073, 0.10556, 0.00002, 0.04395, 0.34001, 0.24566, 0.2575}, shares, 0.003);
        assertEquals(0, LogChiSquareMixture.component(-700, 0.999));
        assertEquals(0, LogChiSquareMixture.component(700, 0.999));
    }

    /** Geweke's test without any other step: W⁻¹ keeps its Wishart mean νS⁻¹, and the path its law given W. */
    @Test
    void theCollapsedSmootherAloneKeepsThePrior() {
        Matrix scale = Matrix.rowMajor(3, 3, new double[] {2, 1, -0.6, 1, 3, 0.9, -0.6, 0.9, 1.5});
        Matrix first = Matrix.rowMajor(3, 3, new double[] {1, -0.4, 0.3, -0.4, 0.8, 0, 0.3, 0, 0.5});
        RandomWalk walk =
                new RandomWalk(0, 5, new double[] {1, -2, 0.5}, first, Optional.of(new RandomWalk.Steps(scale, 7)));
        SimulationSmoother smoother = SimulationSmoother.collapsed(walk, 2);
        RandomGenerator random = new SplittableRandom(2);
        double[] state = new double[walk.end()];
        walk.start(state, random);
        int sweeps = 60_000;
        double[][] means = new double[3][9];
        for (int sweep = 0; sweep < sweeps; sweep++) {
            for (int index = 0; index < 10; index++) {
                double[] design = Variates.normals(3, random);
                double target =
                        Subspaces.dot(design, Arrays.copyOfRange(state, walk.at(index / 2), walk.at(index / 2 + 1)))
                                + random.nextGaussian();
                System.arraycopy(design, 0, smoother.observe(index / 2, index % 2, target), 0, 3);
            }
            smoother.draw(state, random);
            Cholesky steps = Cholesky.ofResiduals(Matrix.ofRows(walk.stepCovariance(state)));
            Matrix step = steps.whiten(Matrix.of(3, 1, (i, j) -> state[walk.at(3) + i] - state[walk.at(2) + i]));
            Matrix start = Cholesky.ofResiduals(first).whiten(Matrix.of(3, 1, (i, j) -> state[i] - walk.mean()[i]));
            Dense.add(
                    means[0],
                    1.0 / sweeps / 7,
                    Algebra.times(steps.inverse(), scale).toArray(),
                    0,
                    9);
            Dense.add(
                    means[1],
                    1.0 / sweeps,
                    Algebra.times(step, step.transpose()).toArray(),
                    0,
                    9);
            Dense.add(
                    means[2],
                    1.0 / sweeps,
                    Algebra.times(start, start.transpose()).toArray(),
                    0,
                    9);
        }
        assertArrayEquals(Matrix.identity(3).toArray(), means[0], 0.02);
        assertArrayEquals(Matrix.identity(3).toArray(), means[1], 0.04);
        assertArrayEquals(Matrix.identity(3).toArray(), means[2], 0.06);
    }
}

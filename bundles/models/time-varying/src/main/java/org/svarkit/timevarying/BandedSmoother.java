package org.svarkit.timevarying;

import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.BandedNormal;

/** Draws a path from its joint precision, which links each date only to its neighbours. */
final class BandedSmoother implements SimulationSmoother {
    private final RandomWalk walk;
    private final int count;
    private final double[] firstPrecision;
    private final double[][] designs;
    private final double[] targets;
    private final BandedNormal normal;

    BandedSmoother(RandomWalk walk, int count) {
        this.walk = walk;
        this.count = count;
        firstPrecision =
                Cholesky.ofResiduals(walk.initialCovariance()).inverse().toArray();
        designs = new double[walk.dates() * count][walk.size()];
        targets = new double[designs.length];
        normal = new BandedNormal(walk.dates() * walk.size(), 2 * walk.size() - 1);
    }

    @Override
    public double[] observe(int date, int observation, double target) {
        targets[date * count + observation] = target;
        return designs[date * count + observation];
    }

    /** It draws the gap to the prior mean, which keeps its accuracy when the steps are tiny. */
    @Override
    public void draw(double[] state, RandomGenerator random) {
        int size = walk.size();
        int dates = walk.dates();
        double[] mean = walk.mean();
        double[] step = Cholesky.ofResiduals(Matrix.ofRows(walk.stepCovariance(state)))
                .inverse()
                .toArray();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                addPrecision(i, j, step[i * size + j]);
            }
        }
        for (int index = 0; index < targets.length; index++) {
            double[] design = designs[index];
            double gap = targets[index] - Subspaces.dot(design, mean);
            for (int i = 0, row = index / count * size; i < size; i++) {
                normal.addLinear(row + i, design[i] * gap);
            }
        }
        normal.draw(state, walk.at(0), random);
        for (int i = 0; i < size; i++) {
            for (int t = 0; t < dates; t++) {
                state[walk.at(t) + i] += mean[i];
            }
        }
    }

    /** For one pair of elements, at all dates. */
    private void addPrecision(int i, int j, double step) {
        int size = walk.size();
        int dates = walk.dates();
        for (int t = 1; t < dates; t++) {
            normal.addPrecision(t * size + i, (t - 1) * size + j, -step);
        }
        for (int t = 0; t < dates && j <= i; t++) {
            double sum = (t == 0 ? firstPrecision[i * size + j] : step) + (t < dates - 1 ? step : 0);
            for (int index = t * count; index < (t + 1) * count; index++) {
                sum += designs[index][i] * designs[index][j];
            }
            normal.addPrecision(t * size + i, t * size + j, sum);
        }
    }
}

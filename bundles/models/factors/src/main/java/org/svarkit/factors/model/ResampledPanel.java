package org.svarkit.factors.model;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.lanes.LanePanel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * The moments of an artificial panel x_t = Λy_t + e_s(t), whose errors are dates s drawn from a pool, without forming it.
 * The dates that share an error are merged into their mean; the cross products then lack only ΛWΛ', where W are those of
 * y_t around its means. That spares about a third of the rows. Holds working storage for one thread.
 */
final class ResampledPanel {
    private final double[][] pool;
    private final Matrix loadings;
    private final double[][] byVariable;
    private final LanePanel lanes;

    /**
     * @param pool [date][series]; series beyond its width have no error
     * @param loadings Λ, [series, variable]
     */
    ResampledPanel(double[][] pool, Matrix loadings) {
        this.pool = pool;
        this.loadings = loadings;
        byVariable = Dense.rows(loadings.transpose());
        lanes = new LanePanel(pool.length, loadings.rows());
    }

    /**
     * Valid until the next call.
     *
     * @param picks s(t)
     */
    ComponentFactors.Moments moments(Matrix variables, int[] picks) {
        int size = variables.columns();
        int[] times = new int[pool.length];
        double[] within = Algebra.centred(variables).toArray();
        double[] sums = new double[pool.length * size];
        for (int t = 0; t < picks.length; t++) {
            times[picks[t]]++;
            for (int k = 0; k < size; k++) {
                sums[picks[t] * size + k] += within[t * size + k];
            }
        }
        int[] places = merge(times, sums);
        for (int t = 0; t < picks.length; t++) {
            for (int k = 0; k < size; k++) {
                within[t * size + k] -= sums[picks[t] * size + k] / times[picks[t]];
            }
        }
        Matrix rest = Matrix.adopt(picks.length, size, within);
        int[] rows = new int[picks.length];
        Arrays.setAll(rows, t -> places[picks[t]]);
        return new ComponentFactors.Moments(
                covariance(rest),
                weights -> Algebra.centred(Algebra.plus(
                        lanes.combine(weights).selectRows(rows),
                        Algebra.times(
                                rest,
                                Algebra.times(Stacks.rows(Arrays.asList(weights), loadings.rows()), loadings)
                                        .transpose()))));
    }

    /** Loads one row for each date of the pool that was drawn, and returns the number of each date's row. */
    private int[] merge(int[] times, double[] sums) {
        int[] places = new int[pool.length];
        double[] row = new double[loadings.rows()];
        double[] mean = new double[byVariable.length];
        lanes.clear();
        for (int date = 0, place = 0; date < pool.length; date++) {
            if (times[date] > 0) {
                for (int k = 0; k < mean.length; k++) {
                    mean[k] = sums[date * mean.length + k] / times[date];
                }
                System.arraycopy(pool[date], 0, row, 0, pool[date].length);
                Arrays.fill(row, pool[date].length, row.length, 0);
                Dense.addAll(row, mean, byVariable, mean.length, 0, row.length);
                lanes.add(row, times[date]);
                places[date] = place++;
            }
        }
        return places;
    }

    private double[][] covariance(Matrix rest) {
        double[][] covariance = lanes.covariance();
        Matrix crossCovariance =
                Algebra.times(loadings, Algebra.scaled(1.0 / (rest.rows() - 1), Algebra.crossProduct(rest, rest)));
        for (int i = 0; i < covariance.length; i++) {
            Dense.addAll(covariance[i], crossCovariance.row(i), byVariable, byVariable.length, 0, covariance.length);
        }
        return covariance;
    }
}

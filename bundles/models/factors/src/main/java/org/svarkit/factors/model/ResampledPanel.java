package org.svarkit.factors.model;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.lanes.LanePanel;
import org.svarkit.numerics.linear.Dense;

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
        int[] times = new int[pool.length];
        for (int pick : picks) {
            times[pick]++;
        }
        double[][] within = Vectors.centredColumns(variables);
        double[][] means = new double[within.length][pool.length];
        for (int k = 0; k < within.length; k++) {
            split(within[k], means[k], picks, times);
        }
        int[] places = merge(times, means);
        int[] rows = new int[picks.length];
        Arrays.setAll(rows, t -> places[picks[t]]);
        return new ComponentFactors.Moments(covariance(within), weights -> sums(weights, rows, within));
    }

    /** Moves a variable's mean over the dates that share an error out of it. */
    private static void split(double[] within, double[] means, int[] picks, int[] times) {
        for (int t = 0; t < picks.length; t++) {
            means[picks[t]] += within[t];
        }
        for (int date = 0; date < means.length; date++) {
            means[date] /= Math.max(1, times[date]);
        }
        for (int t = 0; t < picks.length; t++) {
            within[t] -= means[picks[t]];
        }
    }

    private double[][] sums(double[][] weights, int[] rows, double[][] within) {
        Matrix merged = lanes.combine(weights);
        double[][] sums = new double[weights.length][rows.length];
        double[] onVariables = new double[within.length];
        for (int k = 0; k < weights.length; k++) {
            for (int t = 0; t < rows.length; t++) {
                sums[k][t] = merged.get(rows[t], k);
            }
            for (int j = 0; j < within.length; j++) {
                onVariables[j] = Vectors.dot(weights[k], byVariable[j]);
            }
            Dense.addAll(sums[k], onVariables, within, within.length, 0, rows.length);
            Vectors.centre(sums[k]);
        }
        return sums;
    }

    /** Loads one row for each date of the pool that was drawn, and returns the number of each date's row. */
    private int[] merge(int[] times, double[][] means) {
        int[] places = new int[pool.length];
        double[] row = new double[loadings.rows()];
        double[] mean = new double[byVariable.length];
        lanes.clear();
        for (int date = 0, place = 0; date < pool.length; date++) {
            if (times[date] > 0) {
                for (int k = 0; k < mean.length; k++) {
                    mean[k] = means[k][date];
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

    private double[][] covariance(double[][] within) {
        double[][] covariance = lanes.covariance();
        double[][] cross = new double[within.length][];
        double[] weights = new double[within.length];
        for (int k = 0; k < within.length; k++) {
            for (int j = 0; j < within.length; j++) {
                weights[j] = Vectors.dot(within[k], within[j]) / (within[k].length - 1);
            }
            cross[k] = Vectors.weightedSum(byVariable, weights);
        }
        for (int i = 0; i < covariance.length; i++) {
            for (int k = 0; k < weights.length; k++) {
                weights[k] = cross[k][i];
            }
            Dense.addAll(covariance[i], weights, byVariable, byVariable.length, 0, covariance.length);
        }
        return covariance;
    }
}

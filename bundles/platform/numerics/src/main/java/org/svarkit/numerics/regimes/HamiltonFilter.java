package org.svarkit.numerics.regimes;

import java.util.Arrays;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/**
 * The likelihood of a hidden Markov chain by Hamilton's (1989) filter, and its states by Kim's (1994) smoother.
 *
 * @param logLikelihood of all dates
 * @param filtered [state][date], given the data up to that date
 * @param smoothed [state][date], given all data; also the derivative of the log-likelihood in each log density
 * @param moves [from][to], the expected number of transitions
 */
public record HamiltonFilter(double logLikelihood, double[][] filtered, double[][] smoothed, double[][] moves) {

    /**
     * Filters and smooths.
     *
     * @param logDensities [state][date]
     * @param transition [from, to]
     * @param initial the probabilities of the states at the first date
     */
    public static HamiltonFilter of(double[][] logDensities, Matrix transition, double[] initial) {
        int states = logDensities.length;
        int dates = logDensities[0].length;
        double[] chances = transition.toArray();
        double[][] predicted = new double[states][dates];
        double[][] filtered = new double[states][dates];
        double logLikelihood = 0;
        for (int t = 0; t < dates; t++) {
            double top = Double.NEGATIVE_INFINITY;
            for (int j = 0; j < states; j++) {
                double prior = t == 0 ? initial[j] : 0;
                for (int i = 0; t > 0 && i < states; i++) {
                    prior += filtered[i][t - 1] * chances[i * states + j];
                }
                predicted[j][t] = prior;
                top = prior > 0 && logDensities[j][t] > top ? logDensities[j][t] : top;
            }
            double sum = 0;
            for (int j = 0; j < states; j++) {
                filtered[j][t] = predicted[j][t] > 0 ? predicted[j][t] * Math.exp(logDensities[j][t] - top) : 0;
                sum += filtered[j][t];
            }
            for (int j = 0; j < states; j++) {
                filtered[j][t] /= sum;
            }
            logLikelihood += top + Math.log(sum);
        }
        double[][] smoothed = new double[states][dates];
        double[][] moves = new double[states][states];
        for (int j = 0; j < states; j++) {
            smoothed[j][dates - 1] = filtered[j][dates - 1];
        }
        for (int t = dates - 2; t >= 0; t--) {
            for (int j = 0; j < states; j++) {
                double revision = predicted[j][t + 1] > 1e-300 ? smoothed[j][t + 1] / predicted[j][t + 1] : 0;
                for (int i = 0; i < states; i++) {
                    double both = filtered[i][t] * chances[i * states + j] * revision;
                    smoothed[i][t] += both;
                    moves[i][j] += both;
                }
            }
        }
        return new HamiltonFilter(logLikelihood, filtered, smoothed, moves);
    }

    /** The expected number of dates in a state. */
    public double dates(int state) {
        return Arrays.stream(smoothed[state]).sum();
    }

    /** The entries {@code smoothed_probabilities} and {@code filtered_probabilities}. */
    public Findings report(Axis regimes, Timeline dates) {
        return report(regimes, Axis.dates(dates));
    }

    /** The smoothed and filtered probabilities, as arrays for the results. */
    public Findings report(Axis regimes, Axis dates) {
        return Findings.of(
                        "smoothed_probabilities",
                        LabelledArray.of(Matrix.ofRows(smoothed), regimes, dates)
                                .shownAs(Chart.PROBABILITIES, "Probability of each regime, given all data"))
                .with(
                        "filtered_probabilities",
                        LabelledArray.of(Matrix.ofRows(filtered), regimes, dates)
                                .shownAs(Chart.NONE, "Probability of each regime, given the data so far"));
    }
}

package org.svarkit.signs.confidence;

import java.util.ArrayList;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.signs.constraints.RotationConstraints;

/**
 * The tests of Granziera, Moon and Schorfheide (2018) for one direction q. The restrictions' t-values give
 * G = Σ min(0, t)²; its critical value comes from the bootstrap, leaving out restrictions that clearly hold.
 */
final class MomentInequalities {
    /**
     * A linear function row·q of the reduced form.
     *
     * @param deviations of the row in the bootstrap, [element, draw]
     * @param covariance of the row
     */
    record Moment(double[] row, double[][] deviations, double[][] covariance) {
        static Moment of(int place, RotationConstraints estimate, List<RotationConstraints> replicates) {
            return of(
                    estimate.row(place),
                    replicates.stream()
                            .map(constraints -> constraints.row(place))
                            .toList());
        }

        static Moment of(double[] row, List<double[]> replicates) {
            Matrix centred = Algebra.centred(Stacks.rows(replicates, row.length));
            return new Moment(
                    row,
                    Dense.rows(centred.transpose()),
                    Dense.rows(Algebra.scaled(1.0 / (centred.rows() - 1), Algebra.crossProduct(centred, centred))));
        }

        double error(double[] direction) {
            double variance = 0;
            for (int i = 0; i < direction.length; i++) {
                variance += direction[i] * Subspaces.dot(covariance[i], direction);
            }
            return Math.sqrt(Math.max(0, variance));
        }

        /** The deviations over the standard error. */
        double[] scores(double[] direction) {
            double error = error(direction);
            double[] scores = new double[deviations[0].length];
            for (int i = 0; i < direction.length && error > 0; i++) {
                Dense.add(scores, direction[i] / error, deviations[i], 0, scores.length);
            }
            return scores;
        }
    }

    private final List<Moment> binding = new ArrayList<>();
    private final double[] direction;
    private final int draws;
    private double[] simulated = {};
    private double statistic;

    MomentInequalities(List<Moment> restrictions, double[] constants, double[] direction, int observations, int draws) {
        this.direction = direction;
        this.draws = draws;
        double clearlyHolds = 1.96 * Math.log(Math.log(observations));
        for (int j = 0; j < constants.length; j++) {
            double margin = Subspaces.dot(restrictions.get(j).row(), direction) + constants[j];
            double error = restrictions.get(j).error(direction);
            statistic += margin < 0 ? Math.pow(margin / error, 2) : 0;
            if (margin < clearlyHolds * error) {
                binding.add(restrictions.get(j));
            }
        }
    }

    /** G in each bootstrap sample. */
    private double[] simulated() {
        if (simulated.length == 0) {
            simulated = new double[draws];
            for (Moment restriction : binding) {
                double[] scores = restriction.scores(direction);
                for (int draw = 0; draw < draws; draw++) {
                    double shortfall = (scores[draw] - Math.abs(scores[draw])) / 2;
                    simulated[draw] += shortfall * shortfall;
                }
            }
        }
        return simulated;
    }

    double statistic() {
        return statistic;
    }

    double criticalValue(double level) {
        return new Quantiles(draws, level).of(simulated())[0];
    }

    /** How many standard errors a response may lie from its estimate before it and q are jointly rejected; NaN if q alone is. */
    double jointHalfWidth(double[] scores, double level) {
        double[] joint = simulated().clone();
        for (int draw = 0; draw < draws; draw++) {
            joint[draw] += scores[draw] * scores[draw];
        }
        return Math.sqrt(new Quantiles(draws, level).of(joint)[0] - statistic);
    }
}

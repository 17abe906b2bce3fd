package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.statistical.likelihood.StartingRotations;

/** Hyvärinen's (1999) symmetric fixed-point iteration on the whitened residuals. */
public record FastIca(Contrast contrast, int starts) implements ShockCriterion {
    private static final int ROUNDS = 2000;

    /** Steps that have not settled after this many rounds are halved, which ends the cycles that full steps can fall into. */
    private static final int FULL_STEPS = 30;

    /** The function G whose mean is taken as far as possible from that of a Gaussian shock. */
    public enum Contrast {
        LOG_COSH(0.374_567_207_491_438),
        EXPONENTIAL(-Math.sqrt(0.5)),
        KURTOSIS(0.75),
        SKEWNESS(0);

        private final double ifGaussian;

        Contrast(double ifGaussian) {
            this.ifGaussian = ifGaussian;
        }

        double at(double w) {
            return switch (this) {
                case LOG_COSH -> Math.abs(w) + Math.log1p(Math.exp(-2 * Math.abs(w))) - Math.log(2);
                case EXPONENTIAL -> -Math.exp(-w * w / 2);
                case KURTOSIS -> w * w * w * w / 4;
                case SKEWNESS -> w * w * w / 3;
            };
        }

        double slope(double w) {
            return switch (this) {
                case LOG_COSH -> 1 - 2 / (1 + Math.exp(2 * w));
                case EXPONENTIAL -> w * Math.exp(-w * w / 2);
                case KURTOSIS -> w * w * w;
                case SKEWNESS -> w * w;
            };
        }

        double curvature(double w, double slope) {
            return switch (this) {
                case LOG_COSH -> 1 - slope * slope;
                case EXPONENTIAL -> (1 - w * w) * Math.exp(-w * w / 2);
                case KURTOSIS -> 3 * w * w;
                case SKEWNESS -> 2 * w;
            };
        }
    }

    /** [variable, date], with mean 0 and covariance I exactly. */
    private static Matrix white(LinearModel model) {
        Matrix centred = Algebra.centred(model.regression().residuals());
        return Cholesky.ofResiduals(LongRunCovariance.autocovariance(centred, 0))
                .whiten(centred.transpose());
    }

    @Override
    public Best search(LinearModel model, RunContext context) {
        Matrix white = white(model);
        Starts found = Starts.run(
                starts,
                context,
                "The residuals may be Gaussian. Try another contrast.",
                (start, random) -> iterate(white, StartingRotations.random(model.size(), random), 1e-10));
        return new Best(found(model, found.best()), found);
    }

    @Override
    public Found refine(LinearModel model, Matrix impact) {
        Matrix start = StartingRotations.nearest(
                        Cholesky.ofResiduals(model.covariance()).whiten(impact))
                .transpose();
        return found(model, ShockCriterion.converged(iterate(white(model), start, 1e-5)));
    }

    /** The iteration's fixed points are stationary for Σ_k |E G(w_k) − E G(Gaussian)|, so that is what a restricted search maximises. */
    @Override
    public LocalCriterion around(LinearModel model, Matrix impact) {
        Matrix white = white(model);
        Function<double[], Matrix> rotations = LocalCriterion.rotations(model, impact);
        Objective objective = (angles, gradient) -> {
            Matrix shocks = Algebra.times(rotations.apply(angles), white);
            double[] gaps = IntStream.range(0, white.rows())
                    .mapToDouble(k -> Arrays.stream(shocks.row(k))
                            .map(w -> contrast.at(w) - contrast.ifGaussian)
                            .sum())
                    .toArray();
            Matrix byRows = Algebra.times(
                    Matrix.of(
                            white.rows(),
                            white.columns(),
                            (k, t) -> Math.signum(gaps[k]) * contrast.slope(shocks.get(k, t))),
                    white.transpose());
            Matrix slopes = Curvature.jacobian(moved -> rotations.apply(moved).toArray(), angles, angles.length);
            Arrays.setAll(gradient, j -> Subspaces.dot(slopes.column(j), byRows.toArray()));
            return Arrays.stream(gaps).map(Math::abs).sum();
        };
        return LocalCriterion.ofRotations(LocalCriterion.Kind.SMOOTH, model, rotations, objective, value -> value);
    }

    private static Found found(LinearModel model, Optimum end) {
        Matrix rotation =
                Matrix.rowMajor(model.size(), model.size(), end.point()).transpose();
        return Found.independent(
                model, Algebra.times(Cholesky.ofResiduals(model.covariance()).lower(), rotation), end.value());
    }

    /** @param start [shock, variable] */
    private Optimum iterate(Matrix white, Matrix start, double tolerance) {
        int size = white.rows();
        int dates = white.columns();
        Matrix rows = start;
        for (int round = 0; round < ROUNDS; round++) {
            Matrix old = rows;
            Matrix shocks = Algebra.times(old, white);
            Matrix slopes = Matrix.of(size, dates, (k, t) -> contrast.slope(shocks.get(k, t)));
            Matrix products = Algebra.times(slopes, white.transpose());
            double[] curvatures = IntStream.range(0, size)
                    .mapToDouble(k -> IntStream.range(0, dates)
                            .mapToDouble(t -> contrast.curvature(shocks.get(k, t), slopes.get(k, t)))
                            .sum())
                    .toArray();
            Matrix next = StartingRotations.nearest(
                    Matrix.of(size, size, (k, i) -> products.get(k, i) - curvatures[k] * old.get(k, i)));
            Matrix aligned = Matrix.of(
                    size, size, (k, i) -> Math.signum(Subspaces.dot(next.row(k), old.row(k))) * next.get(k, i));
            if (Algebra.maxAbs(Algebra.minus(aligned, old)) < tolerance) {
                return new Optimum(
                        aligned.toArray(),
                        dates
                                * IntStream.range(0, size)
                                        .mapToDouble(k -> Math.pow(
                                                Arrays.stream(shocks.row(k))
                                                                .map(contrast::at)
                                                                .average()
                                                                .orElseThrow()
                                                        - contrast.ifGaussian,
                                                2))
                                        .sum(),
                        true);
            }
            rows = round < FULL_STEPS ? aligned : StartingRotations.nearest(Algebra.plus(aligned, old));
        }
        return Optimum.failed(rows.toArray());
    }

    @Override
    public Findings report(Found found, List<String> shocks, RunContext context) {
        return ShockCriterion.independence(found, shocks, context)
                .with("contrast", found.value() / found.model().regression().observations());
    }
}

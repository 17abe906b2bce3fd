package org.svarkit.timevarying.drifting;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.optimise.Peaks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.simulation.LocalShocks;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * Estimates the amount of drift. Smoothed coefficients belong to the actual data, so an artificial sample gives a draw
 * only its λ and Σ; with those it smooths the actual data, and adds a random smoothing error.
 *
 * @param constant the linear VAR with its shocks
 * @param root R with Q = λRR', [regressor, drifting regressor]
 */
record DriftFit(DriftingVar.Options options, LocalShocks<?> scheme, Regime constant, Matrix root)
        implements NonlinearRefit {
    private static final double LEAST_LOG = -16;
    private static final double MOST_LOG = 2;
    private static final List<Double> LEVELS = List.of(0.68, 0.9);

    static Matrix unitRoot(DriftingVar.Options options, Sample sample) {
        Matrix all = LagRegression.rawRegressors(sample, options.dynamics().lags());
        int[] drifting = options.drifting(sample);
        return Algebra.times(
                Stacks.columns(Matrix.identity(all.columns()), drifting),
                LeastSquares.orthonormalising(Stacks.columns(all, drifting)));
    }

    DriftFilter filter(Sample sample, double drift) {
        return new DriftFilter(
                LagRegression.rawRegressors(sample, options.dynamics().lags()),
                LagRegression.rawTargets(sample),
                Algebra.scaled(drift, Algebra.times(root, root.transpose())),
                options.persistence());
    }

    private double bestDrift(Sample sample) {
        double log = Peaks.onInterval(value -> filter(sample, Math.exp(value)).logLikelihood(), LEAST_LOG, MOST_LOG);
        return filter(sample, Math.exp(log)).logLikelihood() > filter(sample, 0).logLikelihood() + 1e-6
                ? Math.exp(log)
                : 0;
    }

    @Override
    public NonlinearModel fit(Sample sample, RunContext context) {
        double drift = options.drift().orElseGet(() -> bestDrift(sample));
        Matrix covariance = filter(sample, drift).covariance();
        Matrix errors = Algebra.times(
                Cholesky.ofResiduals(covariance).lower(),
                Matrix.of(
                        covariance.rows(),
                        root.rows(),
                        (i, j) -> context.random().nextGaussian()));
        return new DriftingModel(
                this, drift, covariance, Optional.of(errors), context.random().nextLong(), Findings.EMPTY);
    }

    NonlinearModel estimate(Sample sample, RunContext context) {
        double drift = options.drift().orElseGet(() -> bestDrift(sample));
        DriftFilter filter = filter(sample, drift);
        if (options.drift().isEmpty() && (drift == 0 || Math.log(drift) > MOST_LOG - 0.1)) {
            context.warn(
                    "drift-at-edge",
                    drift == 0
                            ? "The likelihood is largest with constant coefficients, so the model is the linear VAR. Small true drifts often give this estimate; set 'drift' to explore one."
                            : "The drift is as large as allowed, and absorbs the residuals. Let fewer coefficients vary.");
        }
        Findings details = Findings.EMPTY
                .with("lags", options.dynamics().lags())
                .with("drift", drift)
                .with("diffuse_log_likelihood", filter.logLikelihood())
                .with("assumptions", scheme.assumptions())
                .with(
                        "covariance",
                        LabelledArray.of(
                                        filter.covariance(),
                                        new Axis("equation", sample.variables()),
                                        new Axis("variable", sample.variables()))
                                .shownAs(Chart.TABLE, "Residual covariance"))
                .with("coefficients", paths(sample, filter));
        if (options.testDraws() > 0) {
            details = details.with(
                    "linearity_tests",
                    TestStatistic.table(
                            "Test that the coefficients are constant",
                            Map.of("bootstrap LR", constancy(sample, context))));
        }
        return new DriftingModel(
                this,
                drift,
                filter.covariance(),
                Optional.empty(),
                context.random().nextLong(),
                details);
    }

    /** λ = 0 is on the boundary, so the statistic is not χ². */
    private TestStatistic constancy(Sample sample, RunContext context) {
        ToDoubleFunction<Sample> ratio = data -> 2
                * (filter(data, bestDrift(data)).logLikelihood()
                        - filter(data, 0).logLikelihood());
        LinearModel generator = constant.model();
        double[] simulated = context
                .resampler()
                .samples(
                        generator,
                        ErrorDraws.independent(generator, true).startingAs(generator.sample()),
                        options.testDraws(),
                        ratio::applyAsDouble)
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
        double statistic = ratio.applyAsDouble(sample);
        return new TestStatistic(statistic, Double.NaN, PValues.simulated(statistic, simulated));
    }

    private LabelledArray paths(Sample sample, DriftFilter filter) {
        List<DriftFilter.Smoothed> smoothed = filter.smoothed();
        Matrix covariance = filter.covariance();
        int count = root.rows();

        return DeltaMethod.withBands(
                LabelledArray.of(
                                new Axis("equation", sample.variables()),
                                new Axis(
                                        "regressor",
                                        Coefficients.names(
                                                sample, options.dynamics().lags())),
                                Axis.dates(sample.fittedDates()),
                                (i, j, t) -> smoothed.get(t).coefficients().get(i, j))
                        .shownAs(Chart.LINES, "Smoothed coefficients, with bands given the drift"),
                Cube.of(
                                covariance.rows(),
                                count,
                                smoothed.size(),
                                (i, j, t) -> Math.sqrt(covariance.get(i, i)
                                        * smoothed.get(t).variance().get(j, j)))
                        .toArray(),
                LEVELS);
    }
}

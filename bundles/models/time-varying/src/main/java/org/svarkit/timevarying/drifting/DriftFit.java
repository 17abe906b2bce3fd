package org.svarkit.timevarying.drifting;

import java.util.Arrays;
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
import org.svarkit.numerics.regression.Coefficients;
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
 */
record DriftFit(DriftingVar.Options options, LocalShocks<?> scheme, Regime constant, DriftSearch search)
        implements NonlinearRefit {

    private static final List<Double> LEVELS = List.of(0.68, 0.9);

    @Override
    public NonlinearModel fit(Sample sample, RunContext context) {
        double[] drift = search.chosen(sample);
        Matrix covariance = search.filter(sample, drift).covariance();
        Matrix errors = Algebra.times(
                Cholesky.ofResiduals(covariance).lower(),
                Matrix.of(
                        covariance.rows(),
                        Coefficients.count(sample, options.dynamics().lags()),
                        (i, j) -> context.random().nextGaussian()));
        return new DriftingModel(
                this, drift, covariance, Optional.of(errors), context.random().nextLong(), Findings.EMPTY);
    }

    NonlinearModel estimate(Sample sample, RunContext context) {
        double[] drift = search.chosen(sample);
        DriftFilter filter = search.filter(sample, drift);
        warnIfAtEdge(drift, context);
        Findings details = Findings.EMPTY
                .with("lags", options.dynamics().lags())
                .withAll(report(drift))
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

    private void warnIfAtEdge(double[] drift, RunContext context) {
        double[] estimated = search.parts().stream()
                .filter(part -> options.drift().isEmpty()
                        || options.byPart()
                                .filter(given -> given.of(part).isEmpty())
                                .isPresent())
                .mapToDouble(part -> drift[part.ordinal()])
                .toArray();
        if (estimated.length > 0 && search.parts().stream().allMatch(part -> drift[part.ordinal()] == 0)) {
            context.warn(
                    "drift-at-edge",
                    "The likelihood is largest with constant coefficients, so the model is the linear VAR. Small true drifts often give this estimate; set 'drift' to explore one.");
        } else if (Arrays.stream(estimated).anyMatch(own -> Math.log(own) > DriftSearch.MOST_LOG - 0.1)) {
            context.warn(
                    "drift-at-edge",
                    "The drift is as large as allowed, and absorbs the residuals. Let fewer coefficients vary.");
        }
    }

    private Findings report(double[] drift) {
        return options.byPart().isEmpty()
                ? Findings.EMPTY.with("drift", drift[0])
                : Findings.of(
                        "drifts",
                        LabelledArray.of(
                                        search.parts().stream()
                                                .mapToDouble(part -> drift[part.ordinal()])
                                                .toArray(),
                                        new Axis(
                                                "part",
                                                search.parts().stream()
                                                        .map(DriftingVar.Part::label)
                                                        .toList()))
                                .shownAs(Chart.TABLE, "The drift λ of each part"));
    }

    /** λ = 0 is on the boundary, so the statistic is not χ². */
    private TestStatistic constancy(Sample sample, RunContext context) {
        ToDoubleFunction<Sample> ratio = data -> 2
                * (search.filter(data, search.best(data)).logLikelihood()
                        - search.filter(data, DriftSearch.common(0)).logLikelihood());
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
        int count = Coefficients.count(sample, options.dynamics().lags());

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

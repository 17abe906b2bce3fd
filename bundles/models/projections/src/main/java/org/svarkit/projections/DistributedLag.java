package org.svarkit.projections;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.TestStatistic;

/** β(L)y_t = c + γ(L)x_t + e_t for an observed shock x (Kilian and Lütkepohl 2017, sections 7.5.1 and 7.5.3). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=distributed-lag", Method.FORMER_PROVIDER + "=org.svarkit.regressions"})
public final class DistributedLag implements Output<DistributedLag.Options> {

    public record Options(
            @Option(value = "The series that responds.", refers = Option.Refers.SERIES)
            String series,

            @Option(value = "The exogenous shock series.", refers = Option.Refers.SERIES)
            String shock,

            @Option(value = "Lags of the shock, beside its current value.", min = 0, max = 1000)
            int lags,

            @Option(value = "Lags of the series itself.", byDefault = "0", min = 0, max = 1000)
            int ownLags,

            @Option(
                    value = "The last horizon. Default: the shock's lags, or at least 20 with own lags.",
                    min = 0,
                    max = 10_000)
            Optional<Integer> horizon,

            @Option(value = "Sum the responses over the horizons.", byDefault = "false")
            boolean cumulate,

            @Option(value = "Use only the dates on which the shock is not zero.", byDefault = "false")
            boolean eventsOnly,

            @Option(value = "What the standard errors allow for.", byDefault = "hac")
            StandardErrors standardErrors,

            @Option(
                    value = "The lags of the HAC covariance. Default: 4(T/100)^(2/9), rounded down.",
                    min = 0,
                    max = 10_000,
                    onlyWith = "standard_errors=hac")
            Optional<Integer> hacLags,

            @Option(
                    value = "The coverage of the delta-method bands.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The response of one series to an observed shock, from a distributed-lag or ARDL regression.",
                "Kilian and Lütkepohl (2017), sections 7.5.1 and 7.5.3",
                "{\"method\": \"distributed-lag\", \"series\": \"growth\", \"shock\": \"surprise\", \"lags\": 12, \"own_lags\": 4, \"cumulate\": true}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Series shock = context.data().get(options.shock());
        if (Arrays.stream(shock.toArray()).noneMatch(value -> value == 0)) {
            context.ignores("events_only", "'" + options.shock() + "' is not zero at any date");
        }
        EquationSample rows = EquationSample.of(
                        context.data(),
                        List.of(options.series(), options.shock()),
                        Math.max(options.lags(), options.ownLags()))
                .where(row -> !options.eventsOnly() || shock.get(row) != 0);
        List<EquationSample.Lags> blocks = List.of(
                new EquationSample.Lags(options.shock(), 0, options.lags()),
                new EquationSample.Lags(options.series(), 1, options.ownLags()));
        SingleEquation fit = SingleEquation.leastSquares(rows.values(options.series()), rows.regressors(blocks));
        int bandwidth = rows.bandwidth(options.hacLags());
        Matrix covariance = fit.covariance(options.standardErrors(), bandwidth);
        double[] coefficients = fit.coefficients();
        int steps =
                1 + options.horizon().orElse(options.ownLags() == 0 ? options.lags() : Math.max(20, options.lags()));
        Matrix own = Matrix.of(1, options.ownLags(), (i, j) -> coefficients[2 + options.lags() + j]);
        UnaryOperator<double[]> divide =
                input -> Paths.after(own, Matrix.zeros(options.ownLags(), 1), Matrix.rowMajor(steps, 1, input))
                        .toArray();
        double[] responses =
                divide.apply(Arrays.copyOf(Arrays.copyOfRange(coefficients, 1, 2 + options.lags()), steps));
        // The derivatives of γ(L)/β(L): Lʲ/β(L) for γ_j, and Lʲγ(L)/β(L)² for β_j.
        double[] once = divide.apply(Arrays.copyOf(new double[] {1}, steps));
        double[] twice = divide.apply(responses);
        if (options.cumulate()) {
            Stream.of(responses, once, twice).forEach(path -> Paths.cumulate(path, 0, steps));
        }
        Matrix slopes = Matrix.of(coefficients.length, steps, (j, h) -> {
            boolean ofShock = j <= options.lags() + 1;
            int lag = ofShock ? j - 1 : j - 1 - options.lags();
            return j == 0 || h < lag ? 0 : (ofShock ? once : twice)[h - lag];
        });
        Matrix weighted = Algebra.times(covariance, slopes);
        double[] errors = IntStream.range(0, steps)
                .mapToDouble(h -> Math.sqrt(IntStream.range(0, slopes.rows())
                        .mapToDouble(j -> slopes.get(j, h) * weighted.get(j, h))
                        .sum()))
                .toArray();
        LabelledArray estimate = LabelledArray.of(responses, Axis.range("horizon", 0, steps - 1))
                .shownAs(
                        Chart.LINES,
                        (options.cumulate() ? "Cumulated response of " : "Response of ") + options.series()
                                + " to a unit of " + options.shock());
        return Findings.of("estimate", DeltaMethod.withBands(estimate, errors, options.levels()))
                .with("estimate_standard_error", estimate.withValues(errors).shownAs(Chart.NONE, "Standard errors"))
                .with("observations", rows.indices().length)
                .with(
                        "tests",
                        TestStatistic.table(
                                "Wald test that the shock has no effect",
                                Map.of("wald", fit.zeros(1, options.lags() + 1, options.standardErrors(), bandwidth))))
                .with("coefficients", EquationSample.table(EquationSample.names(blocks), coefficients, covariance));
    }
}

package org.svarkit.projections.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;

/** Tests whether a supposedly exogenous shock series can be predicted (Kilian and Lütkepohl 2017, section 7.5.1). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=predictability-test", Method.FORMER_PROVIDER + "=org.svarkit.regressions"})
public final class Predictability implements Output<Predictability.Options> {
    private static final int MOST_ITERATIONS = 100;

    public enum Link {
        LINEAR,
        LOGIT,
        PROBIT
    }

    public record Options(
            @Option(value = "The shock series.", refers = Option.Refers.SERIES)
            String shock,

            @Option(
                    value = "The series whose lags might predict it; it may be among them.",
                    refers = Option.Refers.SERIES)
            List<String> predictors,

            @Option(value = "The lags of each predictor.", byDefault = "4", min = 1, max = 1000)
            int lags,

            @Option(
                    value =
                            "A linear regression with White's covariance, or a model of whether the shock is other than zero.",
                    byDefault = "linear")
            Link regression) {
        public Options {
            if (predictors.isEmpty()) {
                throw new InputException("predictors", "list at least one series.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests that lags of other series do not predict a shock series, by a linear, logit or probit model.",
                "Shapiro (1994); Leeper (1997); Kilian and Lütkepohl (2017), section 7.5.1",
                "{\"method\": \"predictability-test\", \"shock\": \"episodes\", \"predictors\": [\"growth\", \"inflation\"], \"regression\": \"logit\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Origins dates = Origins.of(
                context.data(),
                Stream.concat(Stream.of(options.shock()), options.predictors().stream())
                        .toList(),
                options.lags());
        Columns columns = options.predictors().stream()
                .map(name -> Columns.of(context.data(), List.of(name)).lags(1, options.lags()))
                .reduce(Columns.CONSTANT, Columns::and);
        Matrix regressors = columns.at(dates.rows());
        double[] shock = Columns.of(context.data(), List.of(options.shock()))
                .at(dates.rows())
                .toArray();
        SingleEquation linear = SingleEquation.leastSquares(shock, regressors);
        return (options.regression() == Link.LINEAR
                        ? findings(
                                Map.of("wald", linear.zeros(1, regressors.columns() - 1, StandardErrors.WHITE, 0)),
                                columns,
                                linear.coefficients(),
                                linear.covariance(StandardErrors.WHITE, 0))
                        : binary(shock, regressors, columns, options))
                .with("observations", shock.length);
    }

    /** Maximum likelihood by the method of scoring, as reweighted least squares. */
    private static Findings binary(double[] shock, Matrix regressors, Columns columns, Options options) {
        int dates = shock.length;
        double share = Arrays.stream(shock).filter(value -> value != 0).count() / (double) dates;
        if (share == 0 || share == 1) {
            throw new InputException(
                    "shock",
                    "'" + options.shock() + "' must be zero on some dates and not on others. Use the linear model.");
        }
        boolean logit = options.regression() == Link.LOGIT;
        DoubleUnaryOperator chance =
                z -> logit ? 1 / (1 + Math.exp(-z)) : z < 0 ? PValues.normal(z) / 2 : 1 - PValues.normal(z) / 2;
        DoubleUnaryOperator density = z -> logit
                ? chance.applyAsDouble(z) * chance.applyAsDouble(-z)
                : Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
        int count = regressors.columns();
        Matrix coefficients = Matrix.zeros(count, 1);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            double[] index = Algebra.times(regressors, coefficients).toArray();
            double[] spread = Arrays.stream(index)
                    .map(z -> Math.sqrt(chance.applyAsDouble(z) * chance.applyAsDouble(-z)))
                    .toArray();
            LeastSquares step = LeastSquares.of(
                    Matrix.of(
                            dates, count, (t, j) -> regressors.get(t, j) * density.applyAsDouble(index[t]) / spread[t]),
                    Matrix.of(
                            dates,
                            1,
                            (t, j) ->
                                    (shock[t] != 0 ? chance.applyAsDouble(-index[t]) : -chance.applyAsDouble(index[t]))
                                            / spread[t]));
            if (!step.factor().isFinite() || !step.hasFullRank()) {
                break;
            }
            if (Algebra.maxAbs(Algebra.times(regressors, step.coefficients())) < 1e-9) {
                double gain = IntStream.range(0, dates)
                        .mapToDouble(t -> Math.log(
                                shock[t] != 0
                                        ? chance.applyAsDouble(index[t]) / share
                                        : chance.applyAsDouble(-index[t]) / (1 - share)))
                        .sum();
                return findings(
                        Map.of("lr", TestStatistic.chiSquare(2 * gain, count - 1)),
                        columns,
                        coefficients.toArray(),
                        step.inverseGram());
            }
            coefficients = Algebra.plus(coefficients, step.coefficients());
        }
        throw new NoSolutionException(
                "The predictors separate the events from the other dates perfectly, or nearly so. Use fewer lags or predictors.");
    }

    private static Findings findings(
            Map<String, TestStatistic> tests, Columns columns, double[] coefficients, Matrix covariance) {
        return Findings.of("tests", TestStatistic.table("Test that the shock cannot be predicted", tests))
                .with("coefficients", CoefficientTable.of(columns, coefficients, covariance));
    }
}

package org.svarkit.transforms;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.SingleEquation;

/** Transforms that keep what a regression leaves unexplained. Each fits on all the dates that the series have. */
public final class RegressionFilters {

    private RegressionFilters() {}

    public record Input(@Option("The series.") Series x) {}

    public record Polynomial(
            @Option("The series.") Series x,

            @Option(value = "The degree of the trend; 0 removes only the mean.", byDefault = "1", min = 0, max = 10)
            int degree) {}

    public record Ahead(
            @Option("The series.") Series x,

            @Option(value = "How far back the regressors start. Default: two years.", min = 1, max = 10_000)
            Optional<Integer> horizon,

            @Option(value = "How many values serve as regressors. Default: one year's.", min = 1, max = 1000)
            Optional<Integer> lags,

            @Option(
                    value = "Average the cycles from 'horizon' to this one, as Quast and Wolters do from 4 to 12.",
                    min = 1,
                    max = 10_000)
            Optional<Integer> lastHorizon) {}

    public record Predictors(
            @Option("The series.") Series x,
            @Option("A predictor, such as a forecast.") Series first,
            @Option("Another predictor.") Optional<Series> second,
            @Option("Another predictor.") Optional<Series> third,
            @Option("Another predictor.") Optional<Series> fourth,

            @Option(
                    value = "Lags of the predictors, beside their current values.",
                    byDefault = "0",
                    min = 0,
                    max = 1000)
            int lags) {}

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=detrend", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class Detrend extends Filter<Polynomial> {
        public Detrend() {
            super(
                    Polynomial.class,
                    "The series less its least-squares polynomial trend.",
                    "Kilian and Lütkepohl (2017), section 19.1",
                    "detrend(log(gdp), 2)");
        }

        @Override
        public double[] apply(Polynomial options, RunContext context) {
            int size = options.x().size();
            return residuals(
                    options.x(), Matrix.of(size, options.degree(), (t, j) -> Math.pow(2.0 * t / size - 1, j + 1)));
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=standardise", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class Standardise extends Filter<Input> {
        public Standardise() {
            super(
                    Input.class,
                    "The series less its mean, over its standard deviation with divisor T − 1.",
                    "Kilian and Lütkepohl (2017), section 7.5.4",
                    "standardise(release - expected)");
        }

        @Override
        public double[] apply(Input options, RunContext context) {
            double[] centred = residuals(options.x(), Matrix.zeros(options.x().size(), 0));
            double[] known = Arrays.stream(centred).filter(Double::isFinite).toArray();
            if (Arrays.stream(options.x().toArray())
                            .filter(Double::isFinite)
                            .distinct()
                            .count()
                    < 2) {
                throw new InputException("'" + options.x().name() + "' does not vary, so it cannot be standardised.");
            }
            double deviation = Math.sqrt(Arrays.stream(known).map(x -> x * x).sum() / (known.length - 1));
            return Arrays.stream(centred).map(x -> x / deviation).toArray();
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=deseasonalise", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class Deseasonalise extends Filter<Input> {
        public Deseasonalise() {
            super(
                    Input.class,
                    "The series less the mean of its season.",
                    "Kilian and Lütkepohl (2017), section 19.2.1",
                    "deseasonalise(dlog(sales))");
        }

        @Override
        public double[] apply(Input options, RunContext context) {
            return residuals(options.x(), Seasons.dummies(options.x().dates()));
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=hamilton-cycle", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class Hamilton extends Filter<Ahead> {
        public Hamilton() {
            super(
                    Ahead.class,
                    "The part of a series that its values of two years earlier do not predict.",
                    "Hamilton (2018); Quast and Wolters (2022)",
                    "hamilton_cycle(100 * log(gdp))");
        }

        @Override
        public double[] apply(Ahead options, RunContext context) {
            Series x = options.x();
            int seasons = x.dates().frequency().seasons();
            if (seasons == 1
                    && x.dates().frequency() != Frequency.ANNUAL
                    && (options.horizon().isEmpty() || options.lags().isEmpty())) {
                throw new InputException(
                        "these data have no years to take the defaults from. Give the horizon and the lags.");
            }
            int first = options.horizon().orElse(2 * seasons);
            int last = options.lastHorizon().orElse(first);
            if (last < first) {
                throw new InputException(
                        "last_horizon", "it is below the horizon, " + first + ". Give both, the shorter first.");
            }
            return Algebra.columnMeans(Matrix.ofRows(IntStream.rangeClosed(first, last)
                    .mapToObj(h -> residuals(
                            x, Matrix.of(x.size(), options.lags().orElse(seasons), (t, j) -> x.get(t - h - j))))
                    .toArray(double[][]::new)));
        }
    }

    @Component(
            service = Transform.class,
            property = {Method.NAME + "=residual", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
    public static final class Residual extends Filter<Predictors> {
        public Residual() {
            super(
                    Predictors.class,
                    "The residual of a series on a constant and its predictors, such as a policy change net of forecasts.",
                    "Romer and Romer (2004); Kilian and Lütkepohl (2017), section 7.5.1",
                    "residual(change, growth_forecast, inflation_forecast)");
        }

        @Override
        public double[] apply(Predictors options, RunContext context) {
            List<Series> given = Stream.of(
                            Optional.of(options.first()), options.second(), options.third(), options.fourth())
                    .flatMap(Optional::stream)
                    .toList();
            return residuals(
                    options.x(),
                    Cube.of(
                                    options.x().size(),
                                    options.lags() + 1,
                                    given.size(),
                                    (t, lag, j) -> given.get(j).get(t - lag))
                            .unfolded());
        }
    }

    /** On a constant and the regressors; missing where any of them is. */
    private static double[] residuals(Series x, Matrix regressors) {
        int[] rows = IntStream.range(0, x.size())
                .filter(t -> Double.isFinite(
                        x.get(t) + Arrays.stream(regressors.row(t)).sum()))
                .toArray();
        double[] result = new double[x.size()];
        Arrays.fill(result, Double.NaN);
        try {
            double[] left = SingleEquation.leastSquares(
                            Arrays.stream(rows).mapToDouble(x::get).toArray(),
                            Matrix.of(
                                    rows.length,
                                    1 + regressors.columns(),
                                    (t, j) -> j == 0 ? 1 : regressors.get(rows[t], j - 1)))
                    .residuals();
            IntStream.range(0, rows.length).forEach(k -> result[rows[k]] = left[k]);
        } catch (NoSolutionException impossible) {
            throw new InputException("'" + x.name() + "' cannot be fitted. " + impossible.getMessage());
        }
        return result;
    }
}

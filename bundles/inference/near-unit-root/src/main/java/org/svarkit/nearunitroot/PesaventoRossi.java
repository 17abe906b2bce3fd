package org.svarkit.nearunitroot;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/**
 * Bands for the recursive responses of series whose largest roots are all near 1 (Pesavento and Rossi 2006; Kilian and
 * Lütkepohl 2017, sections 12.7.1 and 12.7.4). A response is e^(hλ/T) times the cumulated response of a VAR in
 * differences; λ gets its interval from inverting the ADF test (Stock 1991).
 */
@Component(
        service = Output.class,
        property = {Method.NAME + "=pesavento-rossi", Method.FORMER_PROVIDER + "=org.svarkit.persistence"})
public final class PesaventoRossi implements Output<PesaventoRossi.Options> {
    /** Below this λ a series is plainly stationary, and inverting the ADF test is no longer valid (Phillips 2014). */
    private static final double LEAST_ROOT = -40;

    private static final double GREATEST_ROOT = 8;
    private static final int GRID = 49;

    public enum Approximation {
        LONG_HORIZON,
        HYBRID
    }

    record Options(
            @Option(
                    value = "The series, in levels and in recursive order. They must not be cointegrated.",
                    refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The order of their VAR in levels.", byDefault = "2", min = 1, max = 100)
            int lags,

            @Option(value = "Whether the series have linear trends.", byDefault = "false")
            boolean trend,

            @Option(value = "The last horizon.", byDefault = "40", min = 1, max = 1000)
            int horizon,

            @Option(
                    value = "Bands for horizons beyond a tenth of the sample only, or conservative ones for all.",
                    byDefault = "hybrid")
            Approximation approximation,

            @Option(value = "The coverage of each root's interval, 1 − γ1.", byDefault = "0.95", min = 0.5, max = 0.999)
            double rootLevel,

            @Option(
                    value = "For hybrid, the coverage of the short-run dynamics' interval, 1 − γ2.",
                    byDefault = "0.95",
                    min = 0.51,
                    max = 0.999)
            double dynamicsLevel,

            @Option(
                    value = "The simulations behind the ADF test's quantiles.",
                    byDefault = "2000",
                    min = 99,
                    max = 100_000)
            int draws) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Recursive responses of highly persistent series, with bands that hold at long horizons.",
                "Pesavento and Rossi (2006); Stock (1991); Kilian and Lütkepohl (2017), sections 12.7.1 and 12.7.4",
                "{\"method\": \"pesavento-rossi\", \"variables\": [\"unemp\", \"tbilrate\"], \"lags\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Sample levels = new Design(options.variables(), List.of(Deterministic.CONSTANT), List.of(), 0)
                .regressionSample(context.data(), options.lags());
        Dependence.check(LagRegression.of(levels, options.lags()), context);
        int size = options.variables().size();
        int dates = levels.fittedRows();
        int steps = options.horizon() + 1;
        Matrix roots = roots(levels, options, context);
        LabelledArray cumulated = cumulated(levels, options, context);
        Band dynamics = cumulated.bands().get(0);
        boolean hybrid = options.approximation() == Approximation.HYBRID;
        double[][] cells = new double[3][cumulated.size()];
        for (int cell = 0; cell < cumulated.size(); cell++) {
            int variable = cell / (size * steps);
            double share = (double) (cell % steps) / dates;
            double[] sums = hybrid
                    ? new double[] {dynamics.lower(cell), dynamics.upper(cell)}
                    : new double[] {cumulated.value(cell / steps * steps + steps - 1)};
            double[] products = Arrays.stream(sums)
                    .flatMap(sum -> IntStream.of(1, 2)
                            .mapToDouble(end -> sum == 0 ? 0 : sum * Math.exp(share * roots.get(variable, end))))
                    .sorted()
                    .toArray();
            boolean valid = hybrid || share >= 0.1;
            cells[0][cell] = (hybrid ? cumulated.value(cell) : sums[0]) * Math.exp(share * roots.get(variable, 0));
            cells[1][cell] = valid ? products[0] : Double.NaN;
            cells[2][cell] = valid ? products[products.length - 1] : Double.NaN;
        }
        double level = hybrid
                ? Math.round(1e6 * (options.rootLevel() + options.dynamicsLevel() - 1)) / 1e6
                : options.rootLevel();
        return Findings.of(
                        "estimate",
                        cumulated
                                .withValues(cells[0])
                                .withBands(List.of(new Band(level, cells[1], cells[2])))
                                .shownAs(Chart.LINES, "Responses with roots near 1"))
                .with(
                        "roots",
                        LabelledArray.of(
                                        Matrix.of(size, 3, (i, j) -> 1 + roots.get(i, j) / dates),
                                        new Axis("variable", options.variables()),
                                        new Axis("quantity", List.of("median", "lower", "upper")))
                                .shownAs(Chart.TABLE, "Largest roots"));
    }

    /** [variable, (median-unbiased λ, lower, upper)]. */
    private static Matrix roots(Sample levels, Options options, RunContext context) {
        GridInversion grid = GridInversion.between(LEAST_ROOT, GREATEST_ROOT, GRID);
        double[][] statistics = new double[GRID][];
        context.inParallel(
                GRID,
                point -> statistics[point] = AdfDistribution.simulate(
                        grid.points()[point], options.trend(), options.draws(), context.random(0)));
        Dataset data =
                context.data().withSample(levels.dates().first(), levels.dates().last());
        return Matrix.ofRows(options.variables().stream()
                .map(name -> {
                    Autoregression fit = new Autoregression(
                            new Autoregression.Spec(name, options.lags(), options.trend()).sample(data),
                            options.lags());
                    double observed = (fit.sum() - 1) / fit.errorOfSum();
                    double[] ends = grid.hull(point -> Math.min(
                            observed - Quantiles.ofSorted(statistics[point], (1 - options.rootLevel()) / 2),
                            Quantiles.ofSorted(statistics[point], (1 + options.rootLevel()) / 2) - observed));
                    if (Double.isNaN(ends[0])) {
                        throw new NoSolutionException(
                                "'" + name
                                        + "' has no root near 1, so these bands do not apply to it. Use a bootstrap with bias adjustment.");
                    }
                    if (Double.isInfinite(ends[0])) {
                        context.warn(
                                "root-not-near-one",
                                "'" + name
                                        + "' may be far from a unit root, so its bands reach zero and are doubtful. Consider a bootstrap with bias adjustment.");
                    }
                    double median = grid.hull(point -> observed - Quantiles.ofSorted(statistics[point], 0.5))[1];
                    return new double[] {
                        Double.isNaN(median) ? LEAST_ROOT : Math.min(GREATEST_ROOT, median), ends[0], ends[1]
                    };
                })
                .toArray(double[][]::new));
    }

    /** The cumulated recursive responses of the VAR in differences, with a delta-method band. */
    private static LabelledArray cumulated(Sample levels, Options options, RunContext context) {
        int lags = options.lags() - 1;
        int size = options.variables().size();
        int steps = options.horizon() + 1;
        Matrix values = levels.values();
        Sample differences = new Sample(
                options.variables(),
                levels.dates().slice(1, values.rows()),
                Matrix.of(values.rows() - 1, size, (t, i) -> values.get(t + 1, i) - values.get(t, i)),
                lags,
                levels.terms());
        LagRegression regression = LagRegression.of(differences, lags);
        LinearModel model = regression.model(differences.fittedRows() - regression.count());
        Function<LinearModel, double[]> responses = moved -> {
            double[] paths = Paths.responses(
                    moved.slopes(), Cholesky.ofResiduals(moved.covariance()).lower(), options.horizon());
            IntStream.range(0, size * size).forEach(path -> Paths.cumulate(paths, path * steps, steps));
            return paths;
        };
        Perturbation estimate = NormalPerturbation.of(
                model.with(CoefficientCovariance.class, new KroneckerCovariance(regression.fit(), model.covariance())));
        return DeltaMethod.withBands(
                LabelledArray.of(
                        responses.apply(model),
                        new Axis("variable", options.variables()),
                        new Axis("shock", options.variables()),
                        Axis.range("horizon", 0, options.horizon())),
                DeltaMethod.standardErrors(estimate, size * size * steps, responses, context),
                List.of(options.dynamicsLevel()));
    }
}

package org.svarkit.projections.quantiles;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;

/** The distribution of mean growth over the coming dates, from quantile regressions (Adrian, Boyarchenko and Giannone 2019). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=growth-at-risk", Method.KNOWN_AS + "=quantile-projections"})
public final class GrowthAtRisk implements Output<GrowthAtRisk.Options> {
    /** Independent observations beyond a quantile, below which its standard errors are far too small. */
    private static final double FEWEST_IN_A_TAIL = 2;

    private static final int GRID = 101;

    public record Options(
            @Option(
                    value = "The series whose mean over the coming dates is predicted, such as annualised growth.",
                    refers = Option.Refers.SERIES)
            String target,

            @Option(
                    value =
                            "The series that predict it, at their current values. The slopes on a shock are its quantile responses.",
                    refers = Option.Refers.SERIES)
            List<String> predictors,

            @Option(value = "The number of coming dates.", byDefault = "4", min = 1, max = 200)
            int horizon,

            @Option(value = "The quantiles, rising.", byDefault = "[0.05, 0.25, 0.5, 0.75, 0.95]")
            List<Double> quantiles,

            @Option(
                    value = "The probability of the lower tail whose mean is the shortfall.",
                    byDefault = "0.05",
                    min = 0.001,
                    max = 0.5)
            double tail,

            @Option(value = "The coverage of the slopes' bands.", byDefault = "[0.68, 0.9]", followsInference = true)
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            Names.requireDistinct("predictors", predictors);
            if (quantiles.isEmpty()
                    || IntStream.range(0, quantiles.size())
                            .anyMatch(k -> !(quantiles.get(k) > (k == 0 ? 0 : quantiles.get(k - 1))
                                    && quantiles.get(k) < 1))) {
                throw new InputException(
                        "quantiles", "list rising numbers between 0 and 1, such as [0.05, 0.5, 0.95].");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Quantiles of future growth given today's conditions, a skewed density through them, and its expected shortfall at each date.",
                "Adrian, Boyarchenko and Giannone (2019); Koenker and Bassett (1978); Azzalini and Capitanio (2003)",
                "{\"method\": \"growth-at-risk\", \"target\": \"growth\", \"predictors\": [\"growth\", \"rate\"], \"horizon\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        int observations = origins(outline.data(), options).observations() - options.horizon();
        if (observations <= options.predictors().size() + 4) {
            throw new InputException(
                    "horizon",
                    "it leaves " + Math.max(0, observations) + " observations for "
                            + (options.predictors().size() + 1)
                            + " coefficients. Use a shorter one, or a longer sample.");
        }
        return options;
    }

    private static Origins origins(Dataset data, Options options) {
        return Origins.of(
                data,
                Stream.concat(Stream.of(options.target()), options.predictors().stream())
                        .distinct()
                        .toList(),
                0);
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Dataset data = context.data();
        int[] rows = origins(data, options).rows();
        Columns predictors = Columns.CONSTANT.and(Columns.of(data, options.predictors()));
        Matrix regressors = predictors.at(rows);
        Series target = data.get(options.target());
        Axis quantiles = new Axis(
                "quantile", options.quantiles().stream().map(String::valueOf).toList());
        Axis terms = new Axis("term", predictors.names());
        List<Matrix> slopes = new ArrayList<>();
        List<Matrix> errors = new ArrayList<>();
        for (int horizon = 1; horizon <= options.horizon(); horizon++) {
            QuantileRegression regression = regression(target, rows, regressors, horizon);
            Matrix own = Stacks.rows(
                    options.quantiles().stream().map(regression::slopes).toList(), terms.size());
            int overlap = horizon - 1;
            context.progress("horizons", horizon, options.horizon());
            slopes.add(own);
            errors.add(Stacks.rows(
                    IntStream.range(0, own.rows())
                            .mapToObj(k -> regression.standardErrors(
                                    own.row(k), options.quantiles().get(k), overlap))
                            .toList(),
                    terms.size()));
        }
        warnIfThin(rows.length - options.horizon(), options, context);
        Matrix last = slopes.get(options.horizon() - 1);
        LabelledArray table = LabelledArray.of(last, quantiles, terms)
                .shownAs(
                        Chart.TABLE,
                        "Slopes of the quantiles of mean " + options.target() + " over the next " + options.horizon()
                                + " periods");
        Axis horizons = Axis.range("horizon", 1, options.horizon());
        Function<List<Matrix>, LabelledArray> paths = all -> LabelledArray.of(
                terms, quantiles, horizons, (j, k, h) -> all.get(h).get(k, j));
        Matrix fitted = sortedFits(regressors, last);
        Axis dates = Axis.dates(data.dates().slice(rows[0], rows[rows.length - 1] + 1));
        return Findings.of(
                        "estimate",
                        LabelledArray.of(fitted.transpose(), quantiles, dates)
                                .shownAs(
                                        Chart.COMPARED_LINES,
                                        "Quantiles of mean " + options.target() + " over the " + options.horizon()
                                                + " periods after each date")
                                .measuring(Measure.OTHER))
                .with(
                        "slopes",
                        DeltaMethod.withBands(
                                table, errors.get(options.horizon() - 1).toArray(), options.levels()))
                .with(
                        "slopes_standard_error",
                        table.withValues(errors.get(options.horizon() - 1).toArray())
                                .shownAs(Chart.NONE, "Standard errors"))
                .with(
                        "slopes_by_horizon",
                        DeltaMethod.withBands(
                                paths.apply(slopes)
                                        .shownAs(Chart.COMPARED_LINES, "Slopes at each horizon")
                                        .measuring(Measure.OTHER),
                                paths.apply(errors).toArray(),
                                options.levels()))
                .withAll(
                        densities(regression(target, rows, regressors, options.horizon()), regressors, dates, options));
    }

    private static QuantileRegression regression(Series target, int[] rows, Matrix regressors, int horizon) {
        int count = rows.length - horizon;
        return new QuantileRegression(
                Arrays.stream(rows, 0, count)
                        .mapToDouble(row -> IntStream.rangeClosed(row + 1, row + horizon)
                                        .mapToDouble(target::get)
                                        .sum()
                                / horizon)
                        .toArray(),
                regressors.block(0, 0, count, regressors.columns()));
    }

    /** [date, quantile]. Separate regressions may cross, so each date's are sorted. */
    private static Matrix sortedFits(Matrix regressors, Matrix slopes) {
        double[][] fits = Dense.rows(Algebra.times(regressors, slopes.transpose()));
        Arrays.stream(fits).forEach(Arrays::sort);
        return Matrix.ofRows(fits);
    }

    private static void warnIfThin(int observations, Options options, RunContext context) {
        double thinnest = Math.min(
                options.quantiles().get(0),
                1 - options.quantiles().get(options.quantiles().size() - 1));
        if (observations * thinnest / options.horizon() < FEWEST_IN_A_TAIL) {
            context.warn(
                    "thin-tail",
                    "The outer quantiles rest on fewer than two spans of " + options.horizon()
                            + " periods that do not overlap, so their bands are too narrow. Use a shorter horizon, or quantiles nearer the middle.");
        }
    }

    private static Findings densities(QuantileRegression regression, Matrix regressors, Axis dates, Options options) {
        Matrix matched = sortedFits(
                regressors,
                Stacks.rows(
                        FittedDensity.MATCHED.stream().map(regression::slopes).toList(), regressors.columns()));
        if (IntStream.range(0, matched.rows()).anyMatch(t -> !(matched.get(t, 3) > matched.get(t, 0)))) {
            throw new InputException(
                    "target",
                    "its quantiles do not differ at some dates, so it has no density. Use a series that varies continuously.");
        }
        List<FittedDensity> fits = IntStream.range(0, matched.rows())
                .mapToObj(t -> FittedDensity.of(matched.row(t)))
                .toList();
        FittedDensity latest = fits.get(fits.size() - 1);
        double low = latest.quantile(0.01);
        double step = (latest.quantile(0.99) - low) / (GRID - 1);
        int decimals = 1 - (int) Math.floor(Math.log10(step));
        List<BigDecimal> values = IntStream.range(0, GRID)
                .mapToObj(point -> BigDecimal.valueOf(low + point * step).setScale(decimals, RoundingMode.HALF_EVEN))
                .toList();
        return Findings.of(
                        "shortfall",
                        LabelledArray.of(
                                        fits.stream()
                                                .mapToDouble(fit -> fit.shortfall(options.tail()))
                                                .toArray(),
                                        dates)
                                .shownAs(Chart.LINES, "Expected shortfall: the mean of the lower tail")
                                .measuring(Measure.OTHER))
                .with(
                        "skew_t",
                        LabelledArray.of(
                                        new Axis(
                                                "parameter",
                                                List.of("location", "scale", "shape", "degrees of freedom")),
                                        dates,
                                        (k, t) -> {
                                            FittedDensity fit = fits.get(t);
                                            return new double[] {
                                                        fit.location(),
                                                        fit.scale(),
                                                        fit.standard().shape(),
                                                        fit.standard().freedom()
                                                    }
                                                    [k];
                                        })
                                .shownAs(Chart.NONE, "Parameters of each date's skew t")
                                .measuring(Measure.OTHER))
                .with(
                        "density",
                        LabelledArray.of(
                                        values.stream()
                                                .mapToDouble(value -> latest.density(value.doubleValue()))
                                                .toArray(),
                                        new Axis(
                                                "value",
                                                values.stream()
                                                        .map(BigDecimal::toPlainString)
                                                        .toList()))
                                .shownAs(Chart.LINES, "The density at " + dates.label(dates.size() - 1)));
    }
}

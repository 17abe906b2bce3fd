package org.svarkit.diagnostics.breaks;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.numerics.statistics.ResidualCusum;
import org.svarkit.numerics.statistics.TestStatistic;

/** Recursive residuals and their cumulated sums and squares (Brown, Durbin and Evans 1975). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=cusum-test", Method.FORMER_PROVIDER + "=org.svarkit.breaks"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Cusum implements Output<Cusum.Options> {
    private static final int DRAWS_FOR_SQUARES = 5000;

    public record Options(
            @Option("The date of the first recursive residual. Default: the earliest possible.")
            Optional<Period> from,

            @Option(
                    value = "The chance that a path of a stable model leaves its bounds.",
                    byDefault = "0.05",
                    min = 0.001,
                    max = 0.3)
            double level) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Each equation's recursive residuals, with the CUSUM and CUSUM-of-squares paths and their bounds.",
                "Brown, Durbin and Evans (1975); Ploberger and Krämer (1992); Kilian and Lütkepohl (2017), section 2.7.4",
                "{\"method\": \"cusum-test\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it tests that one set of coefficients holds at all dates, which a nonlinear model already denies. Use subsamples, or test the model 'var'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        BreakDates.warnIfNotLeastSquares(model, context);
        Timeline fitted = model.sample().fittedDates();
        Regression regression = model.regression();
        int[] rows = regression.rows();
        Matrix regressors = regression.regressors();
        int count = regressors.columns();
        int first = options.from()
                .map(date -> fitted.require("from", date))
                .map(start ->
                        (int) Arrays.stream(rows).filter(row -> row < start).count())
                .orElse(count);
        int length = rows.length - first;
        if (first < count
                || length < 3
                || !LeastSquares.of(regressors.block(0, 0, first, count), Matrix.zeros(first, 0))
                        .hasFullRank()) {
            throw new InputException(
                    "from",
                    "the " + count + " coefficients must be estimable from the dates before it, every dummy"
                            + " included, and three dates must be left. Choose another date.");
        }
        Matrix residuals = recursive(regressors, regression.targets())
                .block(first, 0, length, model.size())
                .transpose();
        Matrix sums = byRow(residuals, Cusum::sums);
        Matrix squares = byRow(residuals, Cusum::squares);
        double slope = new BrentSolver()
                .solve(
                        200,
                        a -> PValues.normal(3 * a) + Math.exp(-4 * a * a) * (2 - PValues.normal(a)) - options.level(),
                        0.3,
                        3);
        double halfWidth = halfWidthOfSquares(length, options.level(), context.random());
        Axis equations = new Axis("equation", model.variables());
        Axis dates = new Axis(
                "date",
                Arrays.stream(rows)
                        .skip(first)
                        .mapToObj(Axis.dates(fitted).labels()::get)
                        .toList());
        return Findings.of(
                        "recursive_residuals",
                        LabelledArray.of(residuals, equations, dates)
                                .shownAs(Chart.LINES, "Standardised recursive residuals"))
                .with(
                        "cusum",
                        LabelledArray.of(sums, equations, dates)
                                .shownAs(Chart.LINES, "CUSUM")
                                .withBands(bounds(
                                        sums,
                                        options,
                                        t -> 0,
                                        t -> slope * Math.sqrt(length) * (1 + 2.0 * (t + 1) / length))))
                .with(
                        "cusum_of_squares",
                        LabelledArray.of(squares, equations, dates)
                                .shownAs(Chart.LINES, "CUSUM of squares")
                                .withBands(bounds(squares, options, t -> (t + 1.0) / length, t -> halfWidth)))
                .with(
                        "tests",
                        TestStatistic.table(
                                "CUSUM tests of the model's own residuals", ResidualCusum.of(model), equations));
    }

    /** Rotating a new row into the triangular factor of the earlier ones leaves its standardised recursive residual. */
    private static Matrix recursive(Matrix regressors, Matrix targets) {
        int count = regressors.columns();
        double[][] factor = new double[count][count + targets.columns()];
        double[][] left = new double[regressors.rows()][];
        for (int t = 0; t < left.length; t++) {
            double[] row = Arrays.copyOf(regressors.row(t), count + targets.columns());
            System.arraycopy(targets.row(t), 0, row, count, targets.columns());
            for (int j = 0; j < count; j++) {
                double radius = Math.hypot(factor[j][j], row[j]);
                double cosine = radius == 0 ? 1 : factor[j][j] / radius;
                double sine = radius == 0 ? 0 : row[j] / radius;
                for (int k = j; k < row.length; k++) {
                    double kept = factor[j][k];
                    factor[j][k] = cosine * kept + sine * row[k];
                    row[k] = cosine * row[k] - sine * kept;
                }
            }
            left[t] = Arrays.copyOfRange(row, count, row.length);
        }
        return Matrix.ofRows(left);
    }

    private static double[] sums(double[] residuals) {
        double mean = Arrays.stream(residuals).average().orElseThrow();
        double deviation = Math.sqrt(
                Arrays.stream(residuals).map(w -> (w - mean) * (w - mean)).sum() / (residuals.length - 1));
        double[] sums = Arrays.stream(residuals).map(w -> w / deviation).toArray();
        Paths.cumulate(sums, 0, sums.length);
        return sums;
    }

    private static double[] squares(double[] residuals) {
        double[] sums = Arrays.stream(residuals).map(w -> w * w).toArray();
        Paths.cumulate(sums, 0, sums.length);
        return Arrays.stream(sums).map(sum -> sum / sums[sums.length - 1]).toArray();
    }

    /** The critical distance from the diagonal, simulated from independent normal residuals. */
    private static double halfWidthOfSquares(int length, double level, RandomGenerator random) {
        double[] distances = new double[DRAWS_FOR_SQUARES];
        Arrays.setAll(distances, draw -> {
            double[] path = squares(
                    Matrix.of(1, length, (i, t) -> random.nextGaussian()).toArray());
            return IntStream.range(0, length)
                    .mapToDouble(t -> Math.abs(path[t] - (t + 1.0) / length))
                    .max()
                    .orElseThrow();
        });
        return new Quantiles(distances.length, 1 - level).of(distances)[0];
    }

    private static Matrix byRow(Matrix rows, UnaryOperator<double[]> function) {
        return Matrix.ofRows(IntStream.range(0, rows.rows())
                .mapToObj(rows::row)
                .map(function)
                .toArray(double[][]::new));
    }

    private static List<Band> bounds(
            Matrix paths, Options options, IntToDoubleFunction centre, IntToDoubleFunction halfWidth) {
        IntFunction<double[]> side = sign -> Matrix.of(
                        paths.rows(),
                        paths.columns(),
                        (i, t) -> centre.applyAsDouble(t) + sign * halfWidth.applyAsDouble(t))
                .toArray();
        return List.of(new Band(1 - options.level(), side.apply(-1), side.apply(1)));
    }
}

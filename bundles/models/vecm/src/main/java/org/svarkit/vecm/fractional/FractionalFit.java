package org.svarkit.vecm.fractional;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;

/**
 * Δ^d y = αβ'Δ^(d-b) L_b y + Σ Γ_i Δ^d L_b^i y + u, with L_b = 1 − Δ^b, by Gaussian ML (Kilian and Lütkepohl 2017,
 * equation 3.2.20). Given d and b this is a reduced-rank regression, so only they are searched.
 */
record FractionalFit(
        FractionalOptions options,
        Presample presample,
        Sample sample,
        double d,
        double b,
        Estimates estimates,
        double logLikelihood) {
    static final double LEAST = 0.01;
    static final double MOST = 2;
    private static final int GRID = 10;

    /** Beyond so many dates a Fourier transform beats the plain sums. */
    private static final int LONG_SERIES = 300;

    /** The fit to the actual data, which are first checked for collinearity. */
    static FractionalFit of(Dataset data, FractionalOptions options, Presample presample, RunContext context) {
        Sample sample = options.sample(data);
        Dependence.check(LagRegression.of(sample, options.lags()), context);
        return of(sample, options, presample, context);
    }

    static FractionalFit of(Sample sample, FractionalOptions options, Presample presample, RunContext context) {
        double[] level = presample.level(sample.values());
        Sample centred = sample.withValues(Matrix.of(
                sample.dates().size(), level.length, (t, i) -> sample.values().get(t, i) - level[i]));
        double[] orders = orders(centred, options, context);
        ReducedRank data = regression(centred, options, orders);
        Estimates estimates = data.given(data.canonical().leading(options.rank()))
                .normalised(IntStream.range(0, options.rank()).boxed().toList())
                .orElseThrow(() -> new NoSolutionException(
                        "The relations cannot be normalised on the leading variables. Reorder them."));

        return new FractionalFit(
                options, presample, sample, orders[0], orders[1], estimates, data.logLikelihood(estimates));
    }

    Findings report(RunContext context) {
        if ((options.d().isEmpty() && d > MOST - 1e-4) || (options.b().isEmpty() && b < LEAST + 1e-4)) {
            context.warn(
                    "fractional-order-at-limit",
                    "An estimated order lies at the end of its range, 0.01 to 2. The rank or the lags may be wrong: try others, or fix 'd' and 'b'.");
        }
        Axis variables = new Axis("variable", options.variables());
        Axis relations = Axis.range("relation", 1, options.rank());
        Axis terms = new Axis(
                "term",
                Stream.concat(
                                options.variables().stream(),
                                Stream.of("constant").filter(term -> options.constant()))
                        .toList());
        return Findings.EMPTY
                .with("d", d)
                .with("b", b)
                .with("observations", sample.fittedRows())
                .with("log_likelihood", logLikelihood)
                .with(
                        "beta",
                        LabelledArray.of(estimates.beta(), terms, relations)
                                .shownAs(Chart.TABLE, "Cofractional relations, beta"))
                .with(
                        "alpha",
                        LabelledArray.of(estimates.alpha(), variables, relations)
                                .shownAs(Chart.TABLE, "Loadings, alpha"))
                .with(
                        "gamma",
                        Coefficients.ofLags(options.variables(), estimates.gamma())
                                .shownAs(Chart.TABLE, "Short-run coefficients, gamma"))
                .with(
                        "covariance",
                        LabelledArray.of(estimates.covariance(), new Axis("equation", options.variables()), variables)
                                .shownAs(Chart.TABLE, "Residual covariance"));
    }

    /** A grid first, since the likelihood often has several peaks, and then a simplex search. */
    private static double[] orders(Sample sample, FractionalOptions options, RunContext context) {
        UnaryOperator<double[]> allowed = point -> {
            double d = options.d().orElse(Math.min(MOST, Math.max(options.b().orElse(LEAST), point[0])));
            return new double[] {d, options.b().orElse(Math.min(d, Math.max(LEAST, point[1])))};
        };
        ToDoubleFunction<double[]> height = point -> {
            context.checkCancelled();
            double[] orders = allowed.apply(point);
            try {
                return regression(sample, options, orders).logLikelihood(options.rank())
                        - Math.pow(point[0] - orders[0], 2)
                        - Math.pow(point[1] - orders[1], 2);
            } catch (NoSolutionException collinear) {
                return -Double.MAX_VALUE;
            }
        };
        double[] start = IntStream.rangeClosed(1, GRID)
                .boxed()
                .flatMap(i -> IntStream.rangeClosed(1, GRID)
                        .mapToObj(j -> allowed.apply(new double[] {i * MOST / GRID, j * MOST / GRID})))
                .map(point -> List.of(point[0], point[1]))
                .distinct()
                .map(point -> new double[] {point.get(0), point.get(1)})
                .map(point -> Map.entry(point, height.applyAsDouble(point)))
                .max(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
        if (options.d().isPresent() && options.b().isPresent()) {
            return start;
        }
        return allowed.apply(new SimplexOptimizer(new SimpleValueChecker(-1, 1e-9, 500))
                .optimize(
                        MaxEval.unlimited(),
                        new ObjectiveFunction(height::applyAsDouble),
                        GoalType.MAXIMIZE,
                        new InitialGuess(start),
                        new NelderMeadSimplex(2, 0.05))
                .getPoint());
    }

    private static ReducedRank regression(Sample sample, FractionalOptions options, double[] orders) {
        Matrix values = sample.values();
        Matrix levels = Stacks.beside(values, Matrix.of(values.rows(), options.constant() ? 1 : 0, (t, j) -> 1));
        Matrix differences = difference(levels, orders[0]);
        Matrix changes = differences.block(0, 0, values.rows(), values.columns());
        Matrix others = Matrix.zeros(values.rows(), 0);
        Matrix lagged = changes;
        for (int lag = 1; lag < options.lags(); lag++) {
            lagged = Algebra.minus(lagged, difference(lagged, orders[1]));
            others = Stacks.beside(others, lagged);
        }
        int[] fitted = IntStream.range(sample.initialRows(), values.rows()).toArray();
        return ReducedRank.of(
                others.selectRows(fitted),
                Algebra.minus(difference(levels, orders[0] - orders[1]), differences)
                        .selectRows(fitted),
                changes.selectRows(fitted),
                fitted.length);
    }

    /** (1 − L)^order of each column, cut off at the first row. */
    static Matrix difference(Matrix series, double order) {
        if (series.rows() > LONG_SERIES && order != Math.rint(order)) {
            double[] weights = new double[series.rows()];
            Arrays.setAll(weights, lag -> lag == 0 ? 1 : weights[lag - 1] * (lag - 1 - order) / lag);
            return Convolution.of(weights, series);
        }
        double[] source = series.toArray();
        double[] result = new double[source.length];
        double weight = 1;
        for (int lag = 0; lag < series.rows() && weight != 0; weight *= (lag - order) / (lag + 1), lag++) {
            for (int shift = lag * series.columns(), cell = shift; cell < result.length; cell++) {
                result[cell] += weight * source[cell - shift];
            }
        }
        return Matrix.adopt(series.rows(), series.columns(), result);
    }
}

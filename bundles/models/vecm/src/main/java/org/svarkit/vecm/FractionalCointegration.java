package org.svarkit.vecm;

import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;

/**
 * Δ^d y = αβ'Δ^(d-b) L_b y + Σ Γ_i Δ^d L_b^i y + u, with L_b = 1 − Δ^b (Kilian and Lütkepohl 2017, equation 3.2.20).
 * Given d and b this is a reduced-rank regression, so only they are searched. It has no finite VAR form, so it is an output.
 */
@Component(service = Output.class, property = Method.NAME + "=fractional-cointegration")
public final class FractionalCointegration implements Output<FractionalCointegration.Options> {
    private static final double LEAST = 0.01;
    private static final double MOST = 2;
    private static final int GRID = 10;

    public record Options(
            @Option(
                    value = "The series to model, in levels. Values before the sample are taken as zero.",
                    refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The number of cofractional relations.", min = 0, max = 1000)
            int rank,

            @Option(
                    value = "One more than the short-run terms, as the order in levels of a VECM.",
                    byDefault = "1",
                    min = 1,
                    max = 100)
            int lags,

            @Option(value = "The order of integration. Default: estimated.", min = LEAST, max = MOST)
            Optional<Double> d,

            @Option(
                    value = "The order that the relations remove, at most d. Default: estimated.",
                    min = LEAST,
                    max = MOST)
            Optional<Double> b,

            @Option(value = "Whether the relations have a constant.", byDefault = "true")
            boolean constant,

            @Option(value = "The rows that serve only as initial values. Default: lags.", min = 1, max = 100_000)
            Optional<Integer> initialRows) {
        public Options {
            if (rank > variables.size()) {
                throw new InputException("rank", "it cannot exceed the number of variables.");
            }
            if (b.orElse(LEAST) > d.orElse(MOST)) {
                throw new InputException("b", "it cannot exceed d.");
            }
            if (rank == 0 && lags == 1 && b.isEmpty()) {
                throw new InputException(
                        "b",
                        "without relations or short-run terms it has no effect on the model. Fix it, or raise the rank or the lags.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Estimates a fractionally cointegrated VAR by maximum likelihood, with its orders d and b free or fixed.",
                "Johansen and Nielsen (2012); Kilian and Lütkepohl (2017), section 3.2.3",
                "{\"method\": \"fractional-cointegration\", \"variables\": [\"short\", \"long\"], \"rank\": 1, \"lags\": 2}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Sample sample = new Design(options.variables(), List.of(), List.of(), 0)
                .regressionSample(
                        context.data(),
                        Math.max(options.lags(), options.initialRows().orElse(1)));
        Dependence.check(LagRegression.of(sample, options.lags()), context);
        double[] orders = orders(sample, options, context);
        ReducedRank data = regression(sample, options, orders);
        Estimates estimates = data.given(data.canonical().leading(options.rank()))
                .normalised(IntStream.range(0, options.rank()).boxed().toList())
                .orElseThrow(() -> new NoSolutionException(
                        "The relations cannot be normalised on the leading variables. Reorder them."));
        if ((options.d().isEmpty() && orders[0] > MOST - 1e-4) || (options.b().isEmpty() && orders[1] < LEAST + 1e-4)) {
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
                .with("d", orders[0])
                .with("b", orders[1])
                .with("observations", sample.fittedRows())
                .with("log_likelihood", data.logLikelihood(estimates))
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
    private static double[] orders(Sample sample, Options options, RunContext context) {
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
        double[] start = IntStream.range(0, GRID * GRID)
                .mapToObj(cell ->
                        allowed.apply(new double[] {(cell / GRID + 1) * MOST / GRID, (cell % GRID + 1) * MOST / GRID}))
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

    private static ReducedRank regression(Sample sample, Options options, double[] orders) {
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
    private static Matrix difference(Matrix series, double order) {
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

package org.svarkit.bayes.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Autocovariances;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.BandedNormal;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/**
 * Draws the trends and the gaps in the data by their banded precision, and then the two sets of parameters. A state holds the cycles' slopes,
 * their Σ, the covariance of the trends' steps, and then date by date the trends and the missing values.
 */
final class TrendChain implements Posterior.Gibbs {
    private final Sample sample;
    private final Matrix data;
    private final NormalWishart prior;
    private final TrendCycleVar.Options options;
    private final Matrix loadings;
    private final int size;
    private final int count;
    private final int lags;
    private final int dates;
    private final int firstUnknown;
    /** Where each date's unknowns start, and the end of the last. */
    private final int[] starts;
    /** [variable, unknown of the date]: what each adds to the date's cycles. */
    private final List<Matrix> onCycles = new ArrayList<>();

    private final double[] firstMeans;
    private final double[] firstDeviations;

    /** @param data with NaN in the gaps */
    TrendChain(Sample sample, Matrix data, NormalWishart prior, TrendCycleVar.Options options) {
        this.sample = sample;
        this.prior = prior;
        this.options = options;
        this.data = Matrix.of(data.rows(), data.columns(), (t, i) -> Double.isNaN(data.get(t, i)) ? 0 : data.get(t, i));
        loadings = TrendCycleVar.Options.loadings(options.variables(), options.trends());
        size = loadings.rows();
        count = loadings.columns();
        lags = options.lags();
        dates = data.rows();
        firstUnknown = size * size * (lags + 1) + count * count;
        starts = new int[dates + 1];
        for (int t = 0; t < dates; t++) {
            double[] row = data.row(t);
            onCycles.add(Stacks.beside(
                    Algebra.scaled(-1, loadings),
                    Stacks.columns(
                            Matrix.identity(size),
                            IntStream.range(0, size)
                                    .filter(i -> Double.isNaN(row[i]))
                                    .toArray())));
            starts[t + 1] = starts[t] + onCycles.get(t).columns();
        }
        Matrix fitted = Algebra.times(
                sample.values(),
                LeastSquares.of(loadings, Matrix.identity(size)).coefficients().transpose());
        firstMeans = IntStream.range(0, count)
                .mapToDouble(k -> options.trends().get(k).start().orElse(Algebra.columnMeans(fitted)[k]))
                .toArray();
        firstDeviations = IntStream.range(0, count)
                .mapToDouble(k -> options.trends()
                        .get(k)
                        .startSd()
                        .orElse(Subspaces.length(Algebra.centred(fitted).column(k)) / Math.sqrt(dates)))
                .toArray();
    }

    List<String> names() {
        return options.trends().stream().map(TrendCycleVar.Trend::name).toList();
    }

    Matrix loadings() {
        return loadings;
    }

    /** [date, trend]. */
    Matrix trends(double[] state) {
        return Matrix.of(dates, count, (t, k) -> state[firstUnknown + starts[t] + k]);
    }

    Matrix stepCovariance(double[] state) {
        return Matrix.adopt(count, count, Arrays.copyOfRange(state, firstUnknown - count * count, firstUnknown));
    }

    /** Their VAR, on their values. */
    LinearModel cycles(double[] state) {
        Matrix values = Matrix.of(
                dates,
                size,
                (t, i) -> data.get(t, i)
                        + Subspaces.dot(
                                onCycles.get(t).row(i),
                                Arrays.copyOfRange(state, firstUnknown + starts[t], firstUnknown + starts[t + 1])));
        int slopes = size * size * lags;
        return Coefficients.model(
                sample.withValues(values),
                Dense.rows(state, 0, size, size * lags),
                new LinearModel.Covariance(
                        Matrix.adopt(size, size, Arrays.copyOfRange(state, slopes, slopes + size * size)),
                        sample.fittedRows(),
                        size * lags));
    }

    private Matrix priorSteps() {
        return Matrix.of(
                count,
                count,
                (i, j) -> i == j ? Math.pow(options.trends().get(i).stepSd(), 2) : 0);
    }

    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double[firstUnknown + starts[dates]];
        store(
                state,
                Algebra.scaled(
                        random.nextDouble(0.3, 0.9),
                        Matrix.identity(size * lags).block(0, 0, size, size * lags)),
                Algebra.scaled(1 / prior.degreesOfFreedom(), prior.scale()));
        System.arraycopy(priorSteps().toArray(), 0, state, firstUnknown - count * count, count * count);
        return state;
    }

    private static void store(double[] state, Matrix slopes, Matrix covariance) {
        double[] cells = DoubleStream.concat(Arrays.stream(slopes.toArray()), Arrays.stream(covariance.toArray()))
                .toArray();
        System.arraycopy(cells, 0, state, 0, cells.length);
    }

    /** The stationary density of the first p cycles depends on the VAR, so its conjugate draw is only a proposal. */
    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            drawPaths(state, random);
            LinearModel current = cycles(state);
            LinearModel proposed = prior.updated(current.sample(), lags).draw(current.sample(), random);
            if (Companion.roots(proposed).get(0).modulus() < 1
                    && -random.nextExponential() < logInitialDensity(proposed) - logInitialDensity(current)) {
                store(state, proposed.slopes(), proposed.covariance());
            }
            Matrix trends = trends(state);
            Matrix steps = Algebra.minus(trends.block(1, 0, dates - 1, count), trends.block(0, 0, dates - 1, count));
            Matrix drawn = Variates.inverseWishart(
                    Algebra.plus(
                            Algebra.scaled(options.trendWeight() + count + 1, priorSteps()),
                            Algebra.crossProduct(steps, steps)),
                    options.trendWeight() + dates - 1,
                    random);
            System.arraycopy(drawn.toArray(), 0, state, firstUnknown - count * count, count * count);
        };
    }

    private static Cholesky stationary(LinearModel var) {
        return Cholesky.ofResiduals(Autocovariances.ofState(var.slopes(), var.covariance()));
    }

    private double logInitialDensity(LinearModel var) {
        Cholesky root = stationary(var);
        double[] white = root.whiten(Stacks.column(Matrix.of(
                                lags, size, (lag, i) -> var.sample().values().get(lags - 1 - lag, i))
                        .toArray()))
                .toArray();
        return -(root.logDeterminant() + Subspaces.dot(white, white)) / 2;
    }

    private void drawPaths(double[] state, RandomGenerator random) {
        LinearModel var = cycles(state);
        BandedNormal normal = new BandedNormal(
                starts[dates],
                IntStream.range(lags, dates)
                        .map(t -> starts[t + 1] - starts[t - lags] - 1)
                        .max()
                        .orElseThrow());
        addCycles(normal, stationary(var).whiten(Matrix.identity(size * lags)), lags - 1);
        Matrix errors = Cholesky.ofResiduals(var.covariance())
                .whiten(Stacks.beside(Matrix.identity(size), Algebra.scaled(-1, var.slopes())));
        IntStream.range(lags, dates).forEach(t -> addCycles(normal, errors, t));
        Matrix steps = Cholesky.ofResiduals(stepCovariance(state)).inverse();
        for (int k = 0; k < count; k++) {
            normal.addPrecision(k, k, Math.pow(firstDeviations[k], -2));
            normal.addLinear(k, firstMeans[k] * Math.pow(firstDeviations[k], -2));
            for (int t = 1; t < dates; t++) {
                for (int j = 0; j < count; j++) {
                    normal.addPrecision(starts[t] + k, starts[t - 1] + j, -steps.get(k, j));
                    if (j <= k) {
                        normal.addPrecision(starts[t] + k, starts[t] + j, steps.get(k, j));
                        normal.addPrecision(starts[t - 1] + k, starts[t - 1] + j, steps.get(k, j));
                    }
                }
            }
        }
        normal.draw(state, firstUnknown, random);
    }

    /** @param weights of standard normal errors on the cycles of a date and of those before it, the latest first */
    private void addCycles(BandedNormal normal, Matrix weights, int date) {
        int first = date + 1 - weights.columns() / size;
        Matrix known = Algebra.times(
                weights,
                Stacks.column(Matrix.of(date + 1 - first, size, (lag, i) -> data.get(date - lag, i))
                        .toArray()));
        Matrix rows = Stacks.beside(IntStream.rangeClosed(first, date)
                .mapToObj(
                        t -> Algebra.times(weights.block(0, (date - t) * size, weights.rows(), size), onCycles.get(t)))
                .toArray(Matrix[]::new));
        Matrix products = Algebra.crossProduct(rows, Stacks.beside(rows, known));
        for (int i = 0; i < rows.columns(); i++) {
            normal.addLinear(starts[first] + i, -products.get(i, rows.columns()));
            for (int j = 0; j <= i; j++) {
                normal.addPrecision(starts[first] + i, starts[first] + j, products.get(i, j));
            }
        }
    }

    @Override
    public int usualThinning() {
        return 3;
    }

    @Override
    public String name(int cell) {
        List<String> variables = sample.variables();
        int slopes = size * size * lags;
        int step = cell - (firstUnknown - count * count);
        if (cell < slopes) {
            return Coefficients.names(sample, lags).get(cell % (size * lags)) + " in the cycle of "
                    + variables.get(cell / (size * lags));
        }
        if (step < 0) {
            return "covariance of " + variables.get((cell - slopes) / size) + " and "
                    + variables.get((cell - slopes) % size);
        }
        if (cell < firstUnknown) {
            return "step covariance of " + names().get(step / count) + " and " + names().get(step % count);
        }
        int found = Arrays.binarySearch(starts, cell - firstUnknown);
        int date = found >= 0 ? found : -found - 2;
        int unknown = cell - firstUnknown - starts[date];
        return (unknown < count ? names().get(unknown) : "a missing value") + " in "
                + sample.dates().get(date);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        BiFunction<Function<double[], Matrix>, Axis, LabelledArray> paths = (part, rows) -> Summaries.medians(
                states.stream()
                        .map(part)
                        .map(values -> values.transpose().toArray())
                        .toList(),
                (row, k) -> row[k],
                levels,
                rows,
                Axis.dates(sample.dates()));
        Axis trends = new Axis("trend", names());
        return Findings.of("trends", paths.apply(this::trends, trends).shownAs(Chart.LINES, "The trends"))
                .with(
                        "cycles",
                        paths.apply(state -> cycles(state).sample().values(), new Axis("variable", sample.variables()))
                                .shownAs(Chart.LINES, "The cycles"))
                .with(
                        "step_sd",
                        Summaries.medians(
                                        states,
                                        (state, k) ->
                                                Math.sqrt(stepCovariance(state).get(k, k)),
                                        levels,
                                        trends)
                                .shownAs(Chart.TABLE, "The size of each trend's steps"));
    }
}
